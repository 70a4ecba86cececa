import numpy as np
import pytest

from statecons.errors import InputError
from statecons.prepare.mrts import mrts_changes, overlap_correlations
from support.tables import growth_by_year, reasons_by_year, table

SALES = 100 * np.exp(np.random.default_rng(0).normal(0.005, 0.05, 72).cumsum())  # from 1966
TRUE_GROWTH = dict(
    zip(range(1967, 1972), np.exp(np.diff(np.log(SALES.reshape(6, 12).sum(1)))), strict=True)
)


def months(vintage, first, last, level, sales=SALES):
    return [
        f"OH,{vintage},{1966 + k // 12},{k % 12 + 1},{level * sales[k]}" for k in range(first, last)
    ]


def test_vintages_are_chained_by_growth_across_a_one_month_overlap():
    lines = months(1, 48, 72, 1.0) + months(2, 20, 60, 0.8) + months(3, 0, 21, 1.3)
    assert growth_by_year(mrts_changes(table("mrts", *lines))) == pytest.approx(TRUE_GROWTH)


def test_the_newest_vintage_wins_and_annual_rows_link_to_monthly_ones():
    year_1968 = f"OH,1,1968,,{2 * SALES[24:36].sum()}"
    lines = [year_1968, f"OH,1,1969,,{3 * SALES[24:36].sum()}", *months(2, 0, 72, 1.0)]
    assert growth_by_year(mrts_changes(table("mrts", *lines))) == pytest.approx(
        TRUE_GROWTH | {1969: 1.5}
    )


def test_a_part_year_is_never_summed_as_whole():
    changes = mrts_changes(table("mrts", *months(1, 3, 40, 1.0), *months(1, 41, 72, 1.0)))
    assert set(reasons_by_year(changes)) == {1967, 1969, 1970}
    assert growth_by_year(changes) == pytest.approx({y: TRUE_GROWTH[y] for y in (1968, 1971)})


def test_faults():
    with pytest.raises(InputError, match="vintages 1 and 2 of OH do not overlap"):
        mrts_changes(table("mrts", *months(1, 24, 48, 1.0), *months(2, 0, 24, 1.0)))
    with pytest.raises(InputError, match="months of OH, 1966, vintage 1 do not add up"):
        mrts_changes(table("mrts", "OH,1,1966,,5", *months(1, 0, 24, 1.0)))


def test_a_typing_error_lowers_the_overlap_correlation_and_draws_a_warning(caplog):
    mistyped = SALES * np.where(np.arange(72) == 30, 1.1, 1)
    lines = months(1, 48, 72, 1.0) + months(2, 24, 60, 0.8) + months(3, 0, 36, 1.3, mistyped)
    found = overlap_correlations(table("mrts", *lines))
    expected = np.corrcoef(np.diff(np.log([SALES[24:36], mistyped[24:36]])))[0, 1]
    assert list(found["correlation"]) == pytest.approx([1, expected])
    assert list(found["periods"]) == [12, 12]
    assert [record.message[:38] for record in caplog.records] == [
        "mrts: growth in vintages 2 and 3 of OH"
    ]

import numpy as np
import pytest

from statecons.errors import InputError
from statecons.geography import STATES
from statecons.prepare.census import census_changes, fill_withheld
from statecons.prepare.census_1972 import charge_shares
from statecons.prepare.durables import durable_totals
from statecons.prepare.industries import contains, overlaps
from support.tables import table

NO_1972_TABLES = table("census_1972_ratios"), table("census_1972_taxes")


def census(editions, state="OH"):
    lines = [
        f"{state},{year},{vintage},{system},{code},payroll,{dollars}"
        for (year, vintage, system), cells in editions.items()
        for code, dollars in cells.items()
    ]
    return table("retail_census", *lines)


def intervals(editions):
    found = census_changes(census(editions), *NO_1972_TABLES)
    return [
        (series, c.year, c.span, c.reason or round(c.end / c.start, 6))
        for series, changes in found.items()
        for c in changes
    ]


def test_growth_stays_within_a_vintage_and_leaves_out_nonstore_sales():
    assert intervals(
        {
            (1963, 1967, "SIC"): {"52-59": 105, "596": 5},
            (1967, 1967, "SIC"): {"52-59": 140, "596": 20},
            (1967, 1972, "SIC"): {"52-59": 110, "596": 10},
            (1972, 1972, "SIC"): {"52-59": 160, "596": 10},
        }
    ) == [("census", 1967, 4, 1.2), ("census", 1972, 5, 1.5)]


def test_totals_and_parts_count_once_and_parts_must_be_complete():
    parts = dict.fromkeys(["52", "53", "54", "56", "57", "58", "59", "55 ex 554", "554"], 10)
    start = {(1982, 1987, "SIC"): parts | {"596": 10}}
    both = parts | {"52-59": 90, "55": 20, "596": 2}
    assert intervals(start | {(1987, 1987, "SIC"): both}) == [("census", 1987, 5, 1.1)]
    lacking = {code: dollars for code, dollars in parts.items() if code != "53"}
    assert "lacks parts" in intervals(start | {(1987, 1987, "SIC"): lacking})[0][-1]
    with pytest.raises(InputError, match=r"parts of SIC 52-59 add up to more .* OH, 1987"):
        intervals(start | {(1987, 1987, "SIC"): both | {"52-59": 80}})


def test_an_interval_is_exact_only_where_both_ends_cover_the_basket():
    assert intervals(
        {
            (2002, 1997, "NAICS"): {"44-45": 100, "454": 10, "722": 10},
            (2007, 1997, "NAICS"): {"44-45": 130, "454": 20, "722": 20, "72": 30},
            (2012, 1997, "NAICS"): {"44-45": 160, "72": 40},
        }
    ) == [("census", 2007, 5, 1.3), ("census_partial", 2012, 5, 1.25)]


def test_all_establishments_are_not_used_and_that_is_said():
    rows = census({(year, 1972, "SIC"): {"52-59": 100, "596": 1} for year in (1967, 1972)})
    found = census_changes(rows.assign(establishments="all"), *NO_1972_TABLES)["census_partial"]
    assert ["with payroll" in change.reason for change in found] == [True, True]


def test_exact_figures_must_agree():
    def editions(last):
        sales = {(1982, 1987): 100, (1987, 1987): 120, (1987, 1992): 60, (1992, 1992): 90}
        sales |= {(1982, 1997): 200, (1992, 1997): last}
        return {(*key, "SIC"): {"52-59": dollars, "596": 0} for key, dollars in sales.items()}

    assert intervals(editions(360))[-1] == (
        "census",
        1992,
        10,
        "exact figures already cover the interval",
    )
    with pytest.raises(InputError, match=r"contradict each other for OH, 1982-1992.*1987 and 1992"):
        intervals(editions(370))


def test_1972_is_not_exact_without_its_adjustment():
    editions = {(year, 1977, "SIC"): {"52-59": year - 1970, "596": 0} for year in (1972, 1977)}
    assert intervals(editions) == [("census_partial", 1977, 5, 3.5)]


def test_the_1972_adjustment_by_hand():
    ratios = table("census_1972_ratios", "52-59,1,4", "54,0,2")
    cells = {"52-59": 9e9, "54": 4e9}
    # In hundredths of a billion: finance 5, tax by industry 28, and tax by law 45, 30 or 0.
    estimates = {"AL": 5 + (28 + 45) / 2, "CT": 5 + (28 + 30) / 2} | dict.fromkeys(
        set(STATES) - {"AL", "CT"}, 5 + 28 / 2
    )
    lines = [f"{state},0,0" for state in STATES if state not in ("AL", "CT")]
    taxes = table("census_1972_taxes", "AL,5,5", "CT,5,0", *lines)
    shares = charge_shares(dict.fromkeys(STATES, cells), ratios, taxes)
    assert shares == pytest.approx(
        {state: 10 / 9 * value / sum(estimates.values()) for state, value in estimates.items()}
    )
    assert charge_shares({"AL": cells}, ratios, taxes) == pytest.approx({"AL": 10 / 457.4})
    with pytest.raises(InputError, match="Are they in thousands"):
        charge_shares({state: {"52-59": 9e6, "54": 4e6} for state in STATES}, ratios, taxes)


def test_withheld_cells_come_from_the_narrowest_naics_figure_and_are_flagged():
    sic = dict.fromkeys(["52", "53", "54", "55", "56", "58", "59"], 100)
    rows = census(
        {
            (1997, 1997, "SIC"): sic | {"52-59": "", "57": "", "571": "", "572": 30},
            (1997, 1997, "NAICS"): {"442": 90, "442110": 40, "442210": ""},
        }
    )
    bridge = ["5712,44211010,752", "5713,44221010,300", "5722,44311110,999"]
    bridge += [",442110,1000", ",442210,300", ",442,1800"]
    filled = fill_withheld(rows, table("sic_naics_bridge", *bridge)).query("imputed")
    furniture = 40 * 0.752 + 90 * 300 / 1800
    assert dict(zip(filled["industry"], filled["dollars"], strict=True)) == pytest.approx(
        {"571": furniture, "57": furniture + 30, "52-59": furniture + 730}
    )
    assert not fill_withheld(rows, table("sic_naics_bridge"))["imputed"].any()


def test_durables_follow_appendix_f1():
    sic = {"52-59": 100, "52": 5, "55": 30, "554": 8, "57": 6, "596": 2}
    naics = {"44-45": 100, "722": 10, "454": 4, "441": 20, "442": 3, "443": 2, "444": 7}
    rows = census(
        {
            (1992, 1992, "SIC"): sic,
            (2002, 1997, "NAICS"): naics,
            (2007, 1997, "NAICS"): {"44-45": 1},
        }
    )
    totals = durable_totals(rows, table("sales_tax_industry"))["census"]
    np.testing.assert_array_equal(totals[["durable", "nondurable"]], [[33, 65], [32, 74]])


def test_containment_matches_sets_of_four_digit_codes():
    def members(code):
        whole, _, left_out = code.partition(" ex ")
        first, last = whole.split("-") if "-" in whole else (whole, whole)
        inside = set(range(int(first.ljust(4, "0")), int(last.ljust(4, "9")) + 1))
        return inside - (members(left_out) if left_out else set())

    codes = ["52-59", "44-45", "55", "554", "5541", "551", "55 ex 554", "55 ex 5541", "59", "445"]
    for outer in codes:
        for inner in codes:
            assert contains(outer, inner) == (members(inner) <= members(outer)), (outer, inner)
            assert overlaps(outer, inner) == bool(members(inner) & members(outer)), (outer, inner)

import pandas as pd
import pytest

from statecons.prepare.sales_tax import TAX_TABLES, tax_changes
from statecons.prepare.tax_rates import reconcile
from support.tables import growth_by_year, reasons_by_year, table

YEARS = range(1976, 1992)
FLAT_RATE = [f"WA,{year},own,5" for year in range(1974, 1994)]


def changes(**lines):
    lines = {"sales_tax_rates": FLAT_RATE} | lines
    return tax_changes({name: table(name, *lines.get(name, [])) for name in TAX_TABLES}, 1, 1)


def revenue(dollars, end_month=6):
    return [f"WA,{year},{end_month},{dollars.get(year, 100)}" for year in YEARS]


@pytest.mark.parametrize("end_month", [3, 6, 8, 12])
def test_fiscal_years_are_split_by_their_own_end(end_month):
    growth = growth_by_year(changes(sales_tax_revenue=revenue({1984: 220}, end_month)))
    before, during = 100 + 10 * (12 - end_month), 100 + 10 * end_month
    assert [growth[year] for year in (1982, 1983, 1984, 1985)] == pytest.approx(
        [1, before / 100, during / before, 100 / during]
    )


def test_a_moved_year_end_or_a_missing_year_is_dropped_with_its_reason():
    lines = [f"WA,{year},{6 if year < 1980 else 9},100" for year in YEARS if year != 1987]
    reasons = reasons_by_year(changes(sales_tax_revenue=lines))
    assert set(reasons) == {1976, 1979, 1980, 1986, 1987, 1988, 1991}
    assert "every month" in reasons[1979]


def test_years_next_to_a_change_in_any_source_are_dropped_and_rounding_is_no_change():
    def source(name, rate_of):
        return [f"WA,{year},{name},{rate_of(year)}" for year in range(1974, 1994)]

    rates = source("correlates", lambda y: 5 if y >= 1984 else (4.125, 4.13)[y % 2])
    rates += source("giroud_rauh", lambda y: 5 if y >= 1985 else 4.125)
    found = changes(
        sales_tax_revenue=revenue({}), sales_tax_rates=rates, tax_base_changes=["WA,1979,,,"]
    )
    reasons = reasons_by_year(found)
    assert [year for year in reasons if "rate change" in reasons[year]] == [1983, 1984, 1985, 1986]
    assert [year for year in reasons if "base change" in reasons[year]] == [1978, 1979, 1980]
    assert set(growth_by_year(found).values()) == {1.0}


def test_revenue_without_a_general_sales_tax_is_not_a_base():
    found = changes(
        sales_tax_revenue=revenue({}), sales_tax_rates=[r[:-1] + "0" for r in FLAT_RATE]
    )
    assert all("no general sales tax" in change.reason for change in found)


def test_dated_rates_are_weighted_by_time_and_lose_no_year():
    found = changes(
        sales_tax_revenue=revenue({1984: 105} | dict.fromkeys(range(1985, 1992), 120)),
        sales_tax_rates=[f"WA,{y},correlates,{5 + (y > 1983)}" for y in range(1974, 1994)],
        sales_tax_rate_changes=["WA,1970-01-01,5", "WA,1984-04-01,6"],
    )
    assert growth_by_year(found) == pytest.approx(dict.fromkeys(range(1977, 1991), 1))


def test_dated_rates_do_not_hide_a_later_change_that_they_lack():
    annual = table("sales_tax_rates", *(f"WA,{y},correlates,{5 + (y >= 1988)}" for y in YEARS))
    dated = table("sales_tax_rate_changes", "WA,1970-01-01,4", "WA,1974-06-11,5")
    rates = reconcile(annual, dated, pd.RangeIndex(1972, 1995))
    assert rates.monthly.loc[1974, 6] == pytest.approx((10 * 4 + 20 * 5) / 30)
    assert rates.undated_changes == {1988}
    assert rates.monthly.loc[1991, 1] == 6
    assert rates.monthly.loc[1993].isna().all()


def test_quarters_give_the_timing_and_annual_figures_the_total():
    # Fiscal 1984's quarters add up to 200, twice its annual figure, and three quarters fall in 1983.
    unusual = {(1983, 3): 70, (1983, 4): 80}
    quarters = [f"WA,{y},{q},{unusual.get((y, q), 25)}" for y in YEARS for q in (1, 2, 3, 4)]
    growth = growth_by_year(changes(sales_tax_revenue=revenue({}), sales_tax_quarterly=quarters))
    assert [growth[year] for year in (1983, 1984, 1985)] == pytest.approx([1.25, 0.6, 100 / 75])


def washington(measure, codes, rate=1.0):
    """Sales grow 5% a year. Groceries are taxed for parts of 1982 and 1983."""
    lines = []
    for year in YEARS:
        food = 30 if measure == "gross sales" else {1982: 22, 1983: 15}.get(year, 5)
        cells = {"54": food, "53": 70, "52-59": food + 70, "531": 9, "20-39": 7 * (year % 3)}
        lines += [
            f"WA,{year},{measure},SIC,{c},{rate * cells[c] * 1.05 ** (year - 1976)}" for c in codes
        ]
    return lines


GROCERY_LAW = ["WA,1982,SIC,54,taxed", "WA,1983,SIC,54,exempt"]


@pytest.mark.parametrize("measure", ["gross sales", "taxable sales", "revenue"])
@pytest.mark.parametrize("codes", [["52-59", "54", "531", "20-39"], ["53", "54", "531"]])
def test_washingtons_grocery_tax_leaves_growth_alone(measure, codes):
    found = changes(
        sales_tax_industry=washington(measure, codes, 0.05 if measure == "revenue" else 1),
        sales_tax_revenue=revenue({1983: 130}),
        tax_base_changes=GROCERY_LAW,
    )
    assert growth_by_year(found) == pytest.approx(dict.fromkeys(YEARS[1:], 1.05))
    assert sum(change.reason is None for change in found) == len(YEARS) - 1
    assert "gives way to records by industry" in reasons_by_year(found)[1983]


@pytest.mark.parametrize(
    ("codes", "law"), [(["52-59"], GROCERY_LAW), (["53", "54"], ["WA,1982,,,", "WA,1983,,,"])]
)
def test_a_change_that_cannot_be_isolated_drops_its_years(codes, law):
    found = changes(sales_tax_industry=washington("taxable sales", codes), tax_base_changes=law)
    assert set(reasons_by_year(found)) == {1982, 1983, 1984}

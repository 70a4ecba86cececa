"""The studies: the tables that each reads, and how to read its figure.

A study is the function of its name in the module of its name.
"""

from typing import NamedTuple


class Study(NamedTuple):
    title: str
    tables: tuple[str, ...]
    reading: str
    extra_outputs: tuple[str, ...] = ()


STUDIES = {
    "banking": Study(
        "Interstate banking and risk sharing",
        (
            "output",
            "employment",
            "comparison",
            "interstate_banking",
            "banking_pairs",
            "banking_integration",
        ),
        "A point above zero means that two states' growth rates drew closer after they allowed banking "
        "between them. Risk sharing would show as consumption rising by more than output.",
    ),
    "fiscal": Study(
        "Fiscal multipliers",
        ("output", "military", "cpi"),
        "Each point is the dollars of output or consumption that a dollar of military contracts adds. "
        "The instruments are weak, so read the bands, which can be very wide.",
    ),
    "risk_sharing": Study(
        "Asymmetric shocks and risk sharing",
        ("output", "real_output", "gdp_deflator", "cpi", "income", "wages", "comparison"),
        "With full risk sharing, consumption would be more correlated across states than output, and "
        "its asymmetric shocks smaller. Either puts points above the diagonal.",
        ("points",),
    ),
    "propensities": Study(
        "The propensity to consume",
        ("income", "employment", "cpi"),
        "The coefficient on income is the percent by which consumption moves with one percent of a "
        "state's own income. The permanent income hypothesis puts it near 1, and at 0 for lagged income.",
    ),
    "partisan": Study(
        "Partisan pass-through of federal aid",
        (
            "state_budgets",
            "governors",
            "governor_elections",
            "national_quarterly",
            "gdp_deflator",
            "output",
            "employment",
        ),
        "A negative Republican term on aid increases means that narrowly elected Republicans spend less "
        "of new federal aid than narrowly elected Democrats.",
    ),
    "housing": Study(
        "House prices and consumption",
        ("house_prices", "housing_stock", "house_sales", "cpi"),
        "Each point is the percent by which consumption moves with one percent of house prices. An "
        "instrumented estimate means little where its first-stage F is under 10.",
    ),
}

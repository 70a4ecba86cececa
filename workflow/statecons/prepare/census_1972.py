"""Finance charges and sales taxes, which the 1972 census counted and that of 1977 did not.

The four steps are those of Breach and Gupta, appendix F.2, as are the constants.
"""

import logging
from collections.abc import Mapping

import numpy as np
import pandas as pd

from statecons.errors import InputError
from statecons.geography import STATES
from statecons.prepare.industries import RETAIL, Cells, contains, sales_of

log = logging.getLogger(__name__)

NATIONAL_CHARGES = 10e9
NATIONAL_SALES = 457.4e9
_FOOD_STORES = "54"
_NOT_GROCERIES = 0.25  # of food stores' sales, and so taxed at the general rate
(_TOTAL,) = RETAIL["SIC"]


def charge_shares(
    cells: Mapping[str, Cells], ratios: pd.DataFrame, taxes: pd.DataFrame
) -> dict[str, float]:
    """The share of each state's 1972 sales to subtract, for the states that have all it takes."""
    ratios = ratios.dropna().set_index("industry")
    taxes = taxes.dropna().set_index("state")
    estimate = pd.Series(
        {s: _estimate(cells[s], ratios, taxes.loc[s]) for s in cells if s in taxes.index},
        dtype=float,
    ).dropna()
    if estimate.empty:
        return {}
    sales = pd.Series({state: sales_of(cells[state], _TOTAL) for state in estimate.index})
    if len(estimate) == len(STATES):
        if not 0.5 < sales.sum() / NATIONAL_SALES < 2:
            raise InputError(
                f"retail_census: the states' 1972 sales add up to ${sales.sum():,.0f}, far from "
                f"the nation's ${NATIONAL_SALES:,.0f}. Are they in thousands?"
            )
        target = NATIONAL_CHARGES
    else:
        target = sales.sum() * NATIONAL_CHARGES / NATIONAL_SALES
        log.warning(
            "The 1972 adjustment has %d states, so it is scaled to the nation's share of sales "
            "and not to $10 billion.",
            len(estimate),
        )
    return dict(estimate * target / estimate.sum() / sales)


def _estimate(cells: Cells, ratios: pd.DataFrame, rates: pd.Series) -> float:
    """Steps 1 and 2, in dollars. NaN unless the ratios' industries cover the state's sales."""
    total = sales_of(cells, _TOTAL)
    own: dict[str, float] = {}
    for code in sorted(
        ratios.index, key=lambda c: sum(contains(c, other) for other in ratios.index)
    ):
        whole, _, left_out = code.partition(" ex ")
        sales = cells.get(
            code, sales_of(cells, whole) - (sales_of(cells, left_out) if left_out else 0)
        )
        sales = sales_of(cells, code) if np.isnan(sales) else sales
        # An industry's ratio applies to what its narrower ones leave.
        if not np.isnan(sales):
            own[code] = sales - sum(value for part, value in own.items() if contains(code, part))
    if not abs(sum(own.values()) / total - 1) < 0.005:
        return np.nan
    finance, by_industry = (pd.Series(own) @ ratios.loc[list(own)])[
        ["finance_percent", "tax_percent"]
    ]
    groceries = (1 - _NOT_GROCERIES) * sales_of(cells, _FOOD_STORES)
    by_law = rates["rate"] * (total - groceries) + rates["grocery_rate"] * groceries
    return (finance + (by_industry + by_law) / 2) / 100

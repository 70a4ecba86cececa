"""Growth of retail wages, weighted as spending is, and linked across SIC and NAICS."""

import numpy as np
import pandas as pd

from statecons.prepare.changes import Change
from statecons.prepare.linking import linked_ends, retail_totals

# One employer recoded from one kind of store to another moves both far more than sales move.
_FARTHEST_FROM_MEDIAN = 0.05
_WEIGHT_NEEDED = 0.8


def wage_changes(wages: pd.DataFrame, weights: pd.DataFrame) -> list[Change]:
    """By kind of business where the detail exists, else from the retail total."""
    totals = retail_totals(wages, "dollars")
    if totals.empty:
        return []
    start, end = (wide.iloc[1:].stack() for wide in linked_ends(totals, "dollars"))
    # SIC last, so that it rules where both have detail: NAICS before 2001 is BEA's conversion.
    for system in ("NAICS", "SIC"):
        shares = weights[weights["system"] == system].set_index("industry")["dollars"].dropna()
        growth = _weighted_growth(wages[wages["system"] == system], shares / shares.sum())
        end = (start * np.exp(growth.reindex(start.index))).fillna(end)
    pairs = zip(start.index, start, end, strict=True)
    return [Change(state, year, 1, before, after) for (year, state), before, after in pairs]


def _weighted_growth(wages: pd.DataFrame, shares: pd.Series) -> pd.Series:
    """By year and state. Restaurants pay several times the wages of car dealers per dollar sold."""
    wages = wages[wages["industry"].isin(shares.index) & (wages["dollars"] > 0)]
    if wages.empty:
        return pd.Series(index=pd.MultiIndex.from_arrays([[], []]), dtype=float)
    end = wages.pivot(index=["year", "state"], columns="industry", values="dollars")
    start = end.rename(index=lambda year: year + 1, level="year").reindex(end.index)
    both = end.notna() & start.notna()
    by_year = [table.where(both).groupby("year").transform("sum") for table in (start, end)]
    national = np.log(by_year[1] / by_year[0]).where(both)
    relative = np.log(end / start) - national
    median = relative.median(axis=1)
    kept = relative.clip(median - _FARTHEST_FROM_MEDIAN, median + _FARTHEST_FROM_MEDIAN, axis=0)

    def mean(growth: pd.DataFrame) -> pd.Series:
        weight = growth.notna().mul(shares).sum(axis=1)
        return growth.mul(shares).sum(axis=1) / weight.where(weight >= _WEIGHT_NEEDED)

    return mean(kept) + mean(national.groupby("year").transform("max"))

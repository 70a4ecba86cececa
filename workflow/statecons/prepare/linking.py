"""Series that changed from SIC to NAICS, linked by growth."""

import numpy as np
import pandas as pd

from statecons.prepare.industries import RETAIL


def retail_totals(table: pd.DataFrame, value: str) -> pd.DataFrame:
    """Retail trade with restaurants, which SIC includes and NAICS lists apart."""
    parts = [
        table[(table["system"] == system) & table["industry"].isin(codes)]
        .groupby(["state", "year", "system"], as_index=False)[value]
        .sum(min_count=len(codes))
        for system, codes in RETAIL.items()
    ]
    return pd.concat(parts)


def linked_ends(totals: pd.DataFrame, value: str) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Year by state: the figures for last year and this, both NAICS if possible, else both SIC."""
    years = pd.RangeIndex(totals["year"].min(), totals["year"].max() + 1, name="year")
    newer, older = (
        totals[totals["system"] == system]
        .pivot(index="year", columns="state", values=value)
        .reindex(index=years, columns=pd.Index(sorted(set(totals["state"])), name="state"))
        for system in ("NAICS", "SIC")
    )
    is_newer = (newer > 0) & (newer.shift() > 0)
    return newer.shift().where(is_newer, older.shift()), newer.where(is_newer, older)


def linked_levels(totals: pd.DataFrame, value: str) -> pd.DataFrame:
    """Year by state, at the newest figure's level. Years before a gap cannot be linked."""
    start, end = linked_ends(totals, value)
    level = end.to_numpy(float, copy=True)
    step = (start / end).to_numpy()
    has_begun = ~np.isnan(level[-1])
    for at in range(len(level) - 2, -1, -1):
        level[at] = np.where(has_begun, level[at + 1] * step[at + 1], level[at])
        has_begun |= ~np.isnan(level[at])
    return pd.DataFrame(level, end.index, end.columns)

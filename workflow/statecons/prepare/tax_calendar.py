"""The crude sales tax base by calendar year: revenue over the rate."""

import numpy as np
import pandas as pd


def calendar_base(annual: pd.DataFrame, quarterly: pd.DataFrame, rates: pd.DataFrame) -> pd.Series:
    """One state's base, for the years of `rates`. NaN where a month has no base, or has two.

    A fiscal year's base is spread evenly over its months, unless quarterly revenue covers them
    all. Then the quarters give the timing, and the annual figure gives the total.
    """
    first_year = rates.index[0]
    rate = rates.to_numpy().ravel() / 100
    # The base that each month would have if the quarterly figures were right.
    by_quarter = np.full(len(rate) // 3, np.nan)
    quarter = 4 * (quarterly["year"] - first_year) + quarterly["quarter"] - 1
    by_quarter[quarter.to_numpy(int)] = quarterly["dollars"]
    with np.errstate(divide="ignore", invalid="ignore"):
        timing = np.repeat(by_quarter / rate.reshape(-1, 3).sum(axis=1), 3)
    timing[~np.isfinite(timing) | (timing <= 0)] = np.nan
    if annual["dollars"].isna().all():
        return pd.Series(timing.reshape(-1, 12).sum(axis=1), rates.index)

    base, covered = np.zeros((2, len(rate)))
    for row in annual.itertuples():
        end = 12 * (row.year - first_year) + row.end_month
        months = slice(end - 12, end)
        shape = np.ones(12) if np.isnan(timing[months]).any() else timing[months]
        is_taxed = row.dollars > 0 and (rate[months] > 0).all()
        base[months] = shape * row.dollars / (shape @ rate[months]) if is_taxed else np.nan
        covered[months] += 1
    return pd.Series(np.where(covered == 1, base, np.nan).reshape(-1, 12).sum(axis=1), rates.index)

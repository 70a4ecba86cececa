"""Prices of characteristics by period, each area's from the other areas of its region."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

CONSTANT = "constant"


def leave_out_prices(
    sales: pd.DataFrame,
    characteristics: Sequence[str],
    controls: Sequence[str],
    region_of: pd.Series,
) -> pd.DataFrame:
    """Coefficients by area and period, for the constant and each characteristic.

    `sales` has area, period, log_price and the named columns. Each regression has an effect for every
    area, so only changes in the constant mean anything. A price that no other area's sales
    identify is NaN.
    """
    periods = np.sort(sales["period"].unique())
    names = [CONSTANT, *characteristics]
    width = len(periods) * len(names)
    moments, seen = {}, {}
    for area, rows in sales.assign(**{CONSTANT: 1.0}).groupby("area"):
        by_period = (rows[["period"]].to_numpy() == periods)[:, :, None] * rows[names].to_numpy(
            float
        )[:, None]
        columns = np.column_stack(
            [by_period.reshape(len(rows), width), rows[[*controls, "log_price"]]]
        )
        within = columns - columns.mean(axis=0)
        moments[area] = within.T @ within
        seen[area] = (columns[:, :width] != 0).any(axis=0)
    found = {}
    for area, region in region_of.items():
        others = [other for other in moments if other != area and region_of.get(other) == region]
        prices = np.full(width, np.nan)
        if others:
            total = np.sum([moments[other] for other in others], axis=0)
            solved = np.linalg.pinv(total[:-1, :-1], 1e-10, hermitian=True) @ total[:-1, -1]
            prices = np.where(
                np.any([seen[other] for other in others], axis=0), solved[:width], np.nan
            )
        found[area] = pd.DataFrame(prices.reshape(len(periods), -1), periods, names)
    return pd.concat(found, names=["area", "period"])

"""One monthly path of each state's sales tax rate, from sources that disagree."""

from typing import NamedTuple

import numpy as np
import pandas as pd

# Any other source is the user's own, and comes first. The longest series leads the rest.
_PUBLIC_SOURCES = ["correlates", "policy_center", "giroud_rauh"]
_ROUNDING = 0.011  # sources print 4.125 as 4.12 or 4.13


class Rates(NamedTuple):
    """One state's general sales tax rate, and where its timing is in doubt."""

    monthly: pd.DataFrame  # year by month, in percent; NaN where unknown
    undated_changes: set[int]  # first years of new rates whose dates are unknown


def reconcile(annual: pd.DataFrame, dated: pd.DataFrame, years: pd.RangeIndex) -> Rates:
    """One state's rates. Dated rates rule wherever the annual ones do not contradict them."""
    by_source = annual.pivot(index="year", columns="source", values="rate").reindex(years)
    own = by_source.drop(columns=_PUBLIC_SOURCES, errors="ignore")
    public = by_source.reindex(columns=_PUBLIC_SOURCES)
    ranked = np.hstack([own.to_numpy(float), public.to_numpy(float)])
    best = ranked[np.arange(len(years)), np.isnan(ranked).argmin(axis=1)]
    for at in range(1, len(best)):
        best[at] = best[at - 1] if abs(best[at] - best[at - 1]) < _ROUNDING else best[at]

    schedule = _schedule(dated, years)
    # An annual source may give the rate of January, of December or of a fiscal year.
    low = schedule.min(axis=1).rolling(3, min_periods=1, center=True).min() - _ROUNDING
    high = schedule.max(axis=1).rolling(3, min_periods=1, center=True).max() + _ROUNDING
    last_dated = dated["effective"].dt.year.max() if len(dated) else 0
    agrees = np.where(np.isnan(best), years <= last_dated, (low <= best) & (best <= high))
    is_dated = schedule.notna().all(axis=1) & agrees
    monthly = pd.DataFrame(
        np.where(is_dated.to_numpy()[:, None], schedule, best[:, None]), years, schedule.columns
    )

    # Sources often place one change in different years, so a change in any of them counts.
    own_steps = own.diff()
    in_a_source = (own_steps.abs() > _ROUNDING).any(axis=1) | (
        (public.diff().abs() > _ROUNDING).any(axis=1) & own_steps.isna().all(axis=1)
    )
    at_new_year = (monthly[1] - monthly[12].shift()).abs() > _ROUNDING
    is_known = is_dated & is_dated.shift(fill_value=False)
    return Rates(monthly, set(years[(in_a_source | at_new_year) & ~is_known]))


def _schedule(dated: pd.DataFrame, years: pd.RangeIndex) -> pd.DataFrame:
    """Each month's rate, weighted by days. NaN until the first month that the dates cover whole."""
    monthly = np.full((len(years), 12), np.nan)
    if len(dated):
        days = np.arange(f"{years[0]}-01-01", f"{years[-1] + 1}-01-01", dtype="datetime64[D]")
        dated = dated.sort_values("effective")
        in_force = np.searchsorted(dated["effective"].to_numpy("datetime64[D]"), days, "right")
        daily = np.append(np.nan, dated["rate"])[in_force]
        month = days.astype("datetime64[M]").astype(int) - 12 * (years[0] - 1970)
        monthly = (np.bincount(month, daily) / np.bincount(month)).reshape(-1, 12)
    return pd.DataFrame(monthly, years, range(1, 13))

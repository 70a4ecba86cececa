"""OLS and two-stage least squares."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from linearmodels.iv import IV2SLS
from scipy import stats

from statecons.estimators.covariance import Robust, score_covariance
from statecons.estimators.design import Design, Model, build_design
from statecons.estimators.sets import INTERVAL


class Estimate(NamedTuple):
    """With two rays, the set is everything up to `ci_low` and everything from `ci_high` on."""

    term: str
    estimate: float
    n: int
    std_error: float = np.nan
    ci_low: float = np.nan
    ci_high: float = np.nan
    set_type: str | None = None


def critical_value(level: float, degrees: float) -> float:
    return float(stats.t.ppf((1 + level) / 2, degrees))


def with_interval(
    term: str, value: float, n: int, variance: float, level: float, degrees: float = np.inf
) -> Estimate:
    """Two-way and dyadic variances can be negative. Then no error is given, and not a zero."""
    if not variance >= 0:
        return Estimate(term, value, n)
    reach = critical_value(level, degrees) * np.sqrt(variance)
    return Estimate(term, value, n, np.sqrt(variance), value - reach, value + reach, INTERVAL)


def coefficients(design: Design) -> np.ndarray:
    return IV2SLS.estimate_parameters(design.x, design.y[:, None], design.z, 1)[:, 0]


def covariance_of(design: Design, errors: Robust) -> tuple[np.ndarray, float]:
    """The coefficients' covariance, and its degrees of freedom."""
    residual = design.y - design.x @ coefficients(design)
    fitted = design.z @ np.linalg.lstsq(design.z, design.x, rcond=None)[0]
    influence = fitted @ np.linalg.inv(fitted.T @ fitted) * residual[:, None]
    return score_covariance(influence, design, errors, design.x.shape[1])


def estimates(design: Design, errors: Robust | None, level: float = 0.9) -> list[Estimate]:
    """One for each treatment. Without `errors`, points only, which is much quicker."""
    terms = design.model.treatments
    values = coefficients(design)
    n = len(design.y)
    if errors is None:
        return [Estimate(term, value, n) for term, value in zip(terms, values, strict=True)]
    covariance, degrees = covariance_of(design, errors)
    return [
        with_interval(term, value, n, variance, level, degrees)
        for term, value, variance in zip(terms, values, np.diag(covariance), strict=True)
    ]


def regress(data: pd.DataFrame, model: Model, errors: Robust, level: float = 0.9) -> pd.DataFrame:
    """A table with a row for each treatment."""
    return pd.DataFrame(estimates(build_design(data, model), errors, level))


def lagged(data: pd.DataFrame, column: str, unit: str, time: str, lag: int = 1) -> pd.Series:
    """The unit's value `lag` periods earlier by `time`, whatever the rows' order or gaps."""
    values = data.set_index([unit, time])[column]
    wanted = pd.MultiIndex.from_arrays([data[unit], data[time] - lag])
    return pd.Series(values.reindex(wanted).to_numpy(), data.index, name=column)

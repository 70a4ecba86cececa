"""Two ways to take the trend out of log levels, time by unit, or out of one Series.

Results are in the order of time.
"""

from numbers import Real

import numpy as np
import pandas as pd

from statecons.errors import EstimationError
from statecons.estimators.columns import matrix, refuse_infinite
from statecons.estimators.periods import distinct_periods

_LONGEST = 10_000  # periods


def _in_order(levels: pd.DataFrame) -> tuple[pd.DataFrame, np.ndarray]:
    """As floats, sorted by time, and each row's period."""
    values = matrix(levels, "levels")
    for name in levels.columns[np.isinf(values).any(axis=0)]:
        refuse_infinite(values, f"levels, column {name},")
    periods = distinct_periods(levels.index, "levels")
    order = np.argsort(periods)
    return pd.DataFrame(values[order], levels.index[order], levels.columns), periods[order]


def growth_rates(levels: pd.DataFrame) -> pd.DataFrame:
    """y(t) - y(t-1), less each unit's mean. The first period is dropped, and one after a gap is NaN."""
    if isinstance(levels, pd.Series):
        return growth_rates(levels.to_frame()).iloc[:, 0].rename(levels.name)
    levels, periods = _in_order(levels)
    steps = np.diff(levels.to_numpy(), axis=0)
    steps[np.diff(periods) > 1] = np.nan
    means = pd.DataFrame(steps).mean().to_numpy()
    return pd.DataFrame(steps - means, levels.index[1:], levels.columns)


def hodrick_prescott(levels: pd.DataFrame, smoothing: float = 10) -> pd.DataFrame:
    """The cycle y - g, where g minimises sum (y - g)^2 + smoothing sum (second difference of g)^2.

    The trend runs through periods that no unit has. A unit that lacks any other period is all NaN,
    since its cycle would not be comparable with the rest.
    """
    if not isinstance(smoothing, Real) or not 0 < smoothing < np.inf:
        raise EstimationError(f"smoothing must be a positive number, not {smoothing!r}.")
    if isinstance(levels, pd.Series):
        return hodrick_prescott(levels.to_frame(), smoothing).iloc[:, 0].rename(levels.name)
    levels, periods = _in_order(levels)
    is_seen = levels.notna().to_numpy().any(axis=1)
    cycle = np.full(levels.shape, np.nan)
    if is_seen.any():
        seen, values = periods[is_seen] - periods[is_seen][0], levels.to_numpy()[is_seen]
        if seen[-1] >= _LONGEST:
            raise EstimationError(f"levels spans more than {_LONGEST:,} periods. Check its index.")
        every = np.eye(seen[-1] + 1)
        curvature, observed = np.diff(every, 2, axis=0), every[seen]
        normal = observed.T @ observed + smoothing * curvature.T @ curvature
        cycle[is_seen] = values - np.linalg.solve(normal, observed.T @ values)[seen]
    return pd.DataFrame(cycle, levels.index, levels.columns)

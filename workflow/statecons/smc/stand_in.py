"""A cheap likelihood that is close to a dear one where the posterior lies.

A cloud is tempered to it first, and then bridged to the real one. A poor stand-in costs stages of
that bridge, and changes no law.
"""

import numpy as np

from statecons.smc.proposals import StudentT
from statecons.smc.sampler import Density

_POINTS_A_TERM = 2
_FEWEST_POINTS = 100


def stand_in(rough: Density, exact: Density, near: np.ndarray, seed: int) -> Density:
    """`rough`, plus a quadratic that is fitted to the gap between the two around the points `near`."""
    law, size = StudentT.around(near), near.shape[1]
    first, second = np.triu_indices(size)
    count = max(_POINTS_A_TERM * (1 + size + len(first)), _FEWEST_POINTS)
    normal = np.random.default_rng([seed, 5]).standard_normal((count, size))
    fitted_at = law.centre + normal @ law.factor.T
    with np.errstate(over="ignore", invalid="ignore"):
        gap = exact(fitted_at) - rough(fitted_at)
    is_known = np.isfinite(gap)
    if is_known.mean() < 0.9:
        return rough

    def terms(points: np.ndarray) -> np.ndarray:
        # Flat beyond the points that it was fitted at, or it could outgrow the prior's tails.
        inside = np.clip(points, fitted_at.min(axis=0), fitted_at.max(axis=0))
        x = np.linalg.solve(law.factor, (inside - law.centre).T).T
        return np.column_stack([np.ones(len(x)), x, x[:, first] * x[:, second]])

    weights = np.linalg.lstsq(terms(fitted_at[is_known]), gap[is_known])[0]
    return lambda points: rough(points) + terms(points) @ weights

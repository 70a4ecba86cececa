"""A cheap likelihood that is close to a dear one where the posterior lies.

A cloud is tempered to it first, and then bridged to the real one. In the limit any stand-in would do,
but a poor one can lead a cloud to a false peak that it never leaves. So one in doubt is not used.
"""

import numpy as np

from statecons.smc.proposals import StudentT
from statecons.smc.sampler import Density, Target

_POINTS_A_TERM = 2
_FEWEST_POINTS = 100
_LARGEST_MISFIT = 1.0  # the residuals' standard deviation, in log likelihood
_LARGEST_PULL = 6.0


def stand_in(target: Target, near: np.ndarray, seed: int) -> Density | None:
    """The target's rough likelihood, plus a quadratic fitted to what it misses around `near`.

    None if there is no rough likelihood, if the quadratic fits badly, or if it puts the posterior
    away from where it was fitted.
    """
    rough = target.log_rough
    if rough is None:
        return None
    law, size = StudentT.around(near), near.shape[1]
    first, second = np.triu_indices(size)
    term_count = 1 + size + len(first)
    count = max(_POINTS_A_TERM * term_count, _FEWEST_POINTS)
    normal = np.random.default_rng([seed, 5]).standard_normal((count, size))
    fitted_at = law.centre + normal @ law.factor.T
    with np.errstate(over="ignore", invalid="ignore"):
        gap = target.log_likelihood(fitted_at) - rough(fitted_at)
    if not np.isfinite(gap).all():
        return None

    def terms(points: np.ndarray) -> np.ndarray:
        # Flat beyond the points that it was fitted at, or it could outgrow the prior's tails.
        inside = np.clip(points, fitted_at.min(axis=0), fitted_at.max(axis=0))
        x = np.linalg.solve(law.factor, (inside - law.centre).T).T
        return np.column_stack([np.ones(len(x)), x, x[:, first] * x[:, second]])

    design = terms(fitted_at)
    weights = np.linalg.lstsq(design, gap)[0]
    misfit = np.sqrt(((gap - design @ weights) ** 2).sum() / (count - term_count))
    # Its slope is about the number of standard deviations by which it moves the posterior.
    pull = np.linalg.norm(weights[1 : 1 + size])
    if misfit > _LARGEST_MISFIT or pull > _LARGEST_PULL:
        return None
    return lambda points: rough(points) + terms(points) @ weights

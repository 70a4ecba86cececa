"""Signs that a finished run should not be trusted."""

from collections.abc import Sequence

import numpy as np

from statecons.smc.sampler import Cloud, Stage


def fewest_effective(dimensions: int) -> int:
    """The effective sample size below which a cloud is too thin for so many parameters."""
    return max(50, 10 * dimensions)


def concerns(cloud: Cloud, history: Sequence[Stage]) -> list[str]:
    """One sentence for each sign of a poor cloud; none for a healthy run."""
    count, dimensions = cloud.points.shape
    distinct = len(np.unique(cloud.points, axis=0))
    thinnest = min(history, key=lambda stage: stage.ess)
    # A stage that ends one leg of a run leaves its moves to the next.
    moving = [*(stage for stage in history[:-1] if stage.temperature < 1), history[-1]]
    stiffest = min(moving, key=lambda stage: stage.moved_share)
    signs = {
        f"Only {distinct} of the {count} final particles are distinct. Raise sampler.max_moves.": (
            distinct < 0.7 * count
        ),
        f"The effective sample size fell to {thinnest.ess:.0f} at stage {thinnest.stage}, which "
        f"is few for {dimensions} parameters. Raise sampler.particles.": (
            thinnest.ess < fewest_effective(dimensions)
        ),
        f"Only {stiffest.moved_share:.0%} of the particles moved at stage {stiffest.stage}. "
        "Raise sampler.max_moves or sampler.blocks.": stiffest.moved_share < 0.3,
    }
    return [message for message, present in signs.items() if present]

"""Smoothed consumption over the particles."""

import zlib
from dataclasses import dataclass, field
from functools import cached_property

import jax
import numpy as np
import pandas as pd

from statecons.estimate.levels import Levels
from statecons.estimate.problem import Problem
from statecons.model.panel import Panel
from statecons.model.smoother import Paths, Smoother
from statecons.smc.weights import systematic_resample

_NUMBERS_AT_ONCE = 2 * 10**7


@dataclass(frozen=True)
class Posterior:
    """Consumption given all observations, mixed over the `particles` of `run_tables`.

    Shocks after the likelihood's last year are `later_noise` times wider. Each part is computed
    when it is first used.
    """

    problem: Problem
    particles: pd.DataFrame
    later_noise: float
    draw_count: int
    seed: int
    threads: int = 1
    kept_shocks: dict | None = field(default=None, repr=False)  # see `Smoother.draws`

    @cached_property
    def panel(self) -> Panel:
        """All the observations, with the wider shocks of the years after the likelihood."""
        years = self.problem.observations["year"]
        later = range(self.problem.in_likelihood["year"].max() + 1, years.max() + 1)
        return self.problem.panel(self.problem.observations, pd.Series(self.later_noise, later))

    @cached_property
    def smoother(self) -> Smoother:
        """The smoother of `panel`."""
        return Smoother(self.problem.spec, self.panel, self.threads)

    @cached_property
    def weight(self) -> np.ndarray:
        """The particles' weights, which sum to 1."""
        return self.particles["weight"].to_numpy() / self.particles["weight"].sum()

    def parameters(self, chosen: np.ndarray | slice) -> dict[str, np.ndarray]:
        """Each sampled parameter at the particles in the chosen positions."""
        return {name: self.particles[name].to_numpy()[chosen] for name in self.problem.spec.sampled}

    @cached_property
    def mean(self) -> Paths:
        """From the weighted smoothed means, so that it carries no simulation noise."""
        size = max(64, _NUMBERS_AT_ONCE // (len(self.panel.years) * len(self.panel.areas)))

        def weighted_sum(part: slice) -> Paths:
            means = self.smoother.means(self.parameters(part))
            return jax.tree.map(lambda values: np.tensordot(self.weight[part], values, 1), means)

        sums = [weighted_sum(slice(at, at + size)) for at in range(0, len(self.weight), size)]
        return self._as_consumption(jax.tree.map(lambda *parts: sum(parts), *sums))

    @cached_property
    def draws(self) -> Paths:
        """`draw_count` paths of log consumption per head, each at a resampled particle."""
        rng = np.random.default_rng([self.seed, 2])
        # Shuffled, so that the first few draws are a fair sample too.
        chosen = rng.permutation(systematic_resample(rng, self.weight, self.draw_count))
        paths = self.smoother.draws(self.parameters(chosen), self.seed, self.kept_shocks)
        return self._as_consumption(paths)

    def _as_consumption(self, paths: Paths) -> Paths:
        return paths._replace(level=self.problem.log_per_head(paths.level, self.panel))

    def levels(self, first_year: int, noise_sd: float = 0.0) -> Levels:
        """The mean and the draws from the year before `first_year`. `noise_sd` is added to draws."""
        draws = self.draws.level
        if noise_sd:
            draws = np.random.default_rng([self.seed, 3]).normal(draws, noise_sd)
        paths = np.concatenate([self.mean.level[None], draws]).swapaxes(1, 2)
        years = self.panel.years
        return Levels(self.panel.areas, years, paths).within(first_year - 1, years[-1])

    def summary(self, first_year: int, noise_sd: float = 0.0) -> pd.DataFrame:
        """Means and bands by state and year. With `noise_sd`, growth's are for a noisy level."""
        table = self.levels(first_year).summary()
        if not noise_sd:
            return table
        return self.levels(first_year, noise_sd).summary().assign(log_pc_sd=table["log_pc_sd"])


def seed_of(seed: int, stream: str) -> int:
    """The seed of a named stream of draws. Panels that are added up must not share their shocks."""
    return seed + zlib.crc32(stream.encode())

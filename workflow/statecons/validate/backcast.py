"""Hide state PCE and censuses before a cutoff, estimate again, and predict the hidden growth."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from statecons.errors import InputError
from statecons.estimate.levels import Levels
from statecons.estimate.posterior import Posterior, seed_of
from statecons.estimate.problem import Problem
from statecons.estimate.sampling import run_smc, run_tables
from statecons.model.settings import ModelSettings
from statecons.prepare.observations import hide_benchmarks, observe
from statecons.prepare.settings import Selection
from statecons.sections import takes_mappings
from statecons.smc.diagnostics import fewest_effective
from statecons.smc.settings import TuningSettings
from statecons.validate.paths import backcast_tables


@takes_mappings
def backcasts(
    cutoffs: Sequence[int],
    *,
    indicators: pd.DataFrame,
    population: pd.DataFrame,
    national_pce: pd.DataFrame,
    selection: Selection,
    model: ModelSettings,
    tuning: TuningSettings,
    draws: int,
    seed: int,
    threads: int = 1,
    totals_cutoff: int | None = None,
    stream: str = "",
    with_paths: bool = False,
) -> dict[str, pd.DataFrame]:
    """A `backcast` for each cutoff, named backcast_<cutoff>.

    If `totals_cutoff` is among them, backcast_totals is that one again, given five-year totals.
    They are one job because they share a compiled filter. The one that sees least goes first, so
    that a later one can start from its cloud and still learn nothing that is hidden from it.
    `stream` names a basket, as in `smooth`. `with_paths` adds the table that adding up needs.
    """
    seed = seed_of(seed, stream)
    job = _Job(indicators, population, national_pce, selection, model, tuning, draws, seed, threads)
    found = {}
    for cutoff in sorted(cutoffs, reverse=True):
        found[f"backcast_{cutoff}"] = job.predict(cutoff, totals=False)
        if cutoff == totals_cutoff:
            found["backcast_totals"] = job.predict(cutoff, totals=True)
    if with_paths:
        return backcast_tables(found)
    return {name: levels.growth_summary() for name, levels in found.items()}


@takes_mappings
def backcast(
    indicators: pd.DataFrame,
    population: pd.DataFrame,
    national_pce: pd.DataFrame,
    cutoff: int,
    selection: Selection,
    model: ModelSettings,
    tuning: TuningSettings,
    draws: int,
    seed: int,
    threads: int = 1,
    totals: bool = False,
) -> pd.DataFrame:
    """Predicted growth by state and year, from PCE's second year to `cutoff`.

    The columns are growth, growth_sd, growth_q05 and growth_q95, in log differences. The parameters
    and noise scales are fitted again without the hidden rows, so nothing of them leaks. With
    `totals`, growth over each five years back from the cutoff is not hidden.
    """
    job = _Job(indicators, population, national_pce, selection, model, tuning, draws, seed, threads)
    return job.predict(cutoff, totals).growth_summary()


@dataclass
class _Job:
    """One specification's backcasts, to be asked for from the latest cutoff to the earliest."""

    indicators: pd.DataFrame
    population: pd.DataFrame
    national_pce: pd.DataFrame
    selection: Selection
    model: ModelSettings
    tuning: TuningSettings
    draws: int
    seed: int
    threads: int
    # The latest cloud, by the names of its parameters: a cutoff can hide all of a series.
    clouds: dict[tuple[str, ...], np.ndarray] = field(default_factory=dict)
    shocks: dict = field(default_factory=dict)

    def predict(self, cutoff: int, totals: bool) -> Levels:
        rows = self.indicators
        years = rows["year"][(rows["series"] == "pce") & rows["reason"].isna()]
        first_hidden = years.min() + 1
        if not first_hidden <= cutoff < years.max():
            raise InputError(
                f"A cutoff must be from {first_hidden} to {years.max() - 1}, not {cutoff}."
            )
        visible = hide_benchmarks(rows, cutoff, totals)
        seen = observe(visible, self.population, self.national_pce, self.selection)
        tables = (seen.observations, seen.initial_state, seen.national_path, self.population)
        problem = Problem(*tables, self.model, whole_from=int(years.min()))
        particles = self._sample(problem, cutoff, totals)
        later_noise = self.selection.later_noise
        posterior = Posterior(
            problem, particles, later_noise, self.draws, self.seed, self.threads, self.shocks
        )
        # What is hidden is PCE, so the bands include its measurement error.
        noise_sd = problem.spec.fixed.get("sigma_pce")
        noise_sd = float(particles["sigma_pce"].mean()) if noise_sd is None else noise_sd
        return posterior.levels(first_hidden, noise_sd).within(first_hidden - 1, cutoff)

    def _sample(self, problem: Problem, cutoff: int, totals: bool) -> pd.DataFrame:
        names = tuple(problem.spec.sampled)
        label = f"Backcast from {cutoff}" + " with five-year totals" * totals
        tuning = self.tuning.for_sampler()
        # A small cloud with many parameters cannot afford to carry weights into a second stage.
        if tuning.particles * tuning.ess_retention**2 < fewest_effective(len(names)):
            tuning = replace(tuning, resample_below=1.0)
        near = self.clouds.get(names)
        progress = run_smc(problem, tuning, self.seed, self.threads, label=label, near=near)
        # A cloud that saw totals must not start an earlier cutoff, which hides them. Without a
        # national path the posterior depends on which national cycles are seen, and is not near.
        if self.selection.national_path and not totals:
            self.clouds[names] = progress.cloud.points
        return run_tables(problem, progress)["particles"]

"""One SMC run of a problem."""

import logging
from collections.abc import Callable, Generator, Iterator
from dataclasses import replace
from typing import NamedTuple, TypedDict

import numpy as np
import pandas as pd
from tqdm import tqdm

from statecons.errors import InputError
from statecons.estimate.problem import Problem
from statecons.model.likelihood import Likelihood
from statecons.smc import sampler
from statecons.smc.diagnostics import concerns
from statecons.smc.mode import points_at_the_mode
from statecons.smc.sampler import Cloud, Density, Stage, Target, Tuning
from statecons.smc.stand_in import stand_in

log = logging.getLogger(__name__)

_NO_POINTS = np.empty(0)
_FEWEST_TO_CLIMB = 10  # parameters. With fewer, a pilot costs little more than the climb.
_BAR = "{desc}: {percentage:3.0f}%|{bar}| {elapsed}{postfix}"


class Progress(NamedTuple):
    """All that a run needs to carry on."""

    cloud: Cloud
    history: list[Stage]
    pilot: np.ndarray = _NO_POINTS  # those that the full cloud's start was fitted to, once known


class Earlier(NamedTuple):
    """A finished run on other data, to start from."""

    problem: Problem
    cloud: Cloud


class RunTables(TypedDict):
    """What one run leaves."""

    particles: pd.DataFrame  # weight, loglik, and each sampled parameter in its own units
    stages: pd.DataFrame  # the fields of `Stage`


def _density(problem: Problem, rows: pd.DataFrame, threads: int) -> Density:
    likelihood = Likelihood(problem.spec, problem.panel(rows), threads)
    return lambda points: likelihood(problem.spec.constrain(points))


def _carry_on(progress: Progress, target: Target, tuning: Tuning, seed: int) -> Iterator[Progress]:
    for cloud, stage in sampler.stages(progress.cloud, target, tuning, seed):
        progress = progress._replace(cloud=cloud, history=[*progress.history, stage])
        yield progress


def _targets(problem: Problem, threads: int) -> tuple[Target, Target]:
    """The posterior given the areas' own observations alone, and given their groups' too."""
    spec, rows = problem.spec, problem.in_likelihood
    own = rows[rows["area"].isin(problem.initial_state["state"])]
    if own.empty or not spec.sampled:
        raise InputError(
            "There is nothing to estimate: no state has data up to estimation.last_year, or every "
            "parameter is fixed."
        )
    # Groups' observations make the likelihood ten times dearer, and move the parameters little.
    rough = Target(spec.log_prior, _density(problem, own, threads), spec.draw_prior)
    if len(own) == len(rows):
        return rough, rough
    whole = _density(problem, rows, threads)
    return rough, rough._replace(log_likelihood=whole, log_rough=rough.log_likelihood)


def _pilot(
    resume: Progress | None, rough: Target, tuning: Tuning, seed: int
) -> Generator[Progress, None, np.ndarray]:
    """Yield the stages of a small, hasty run, and return its final points."""
    hasty = replace(tuning, particles=tuning.pilot_particles, ess_retention=0.5, max_moves=4)
    latest = resume or Progress(sampler.start(rough, hasty, seed), [])
    for progress in _carry_on(latest, rough, hasty, seed):
        latest = progress
        yield progress
    return latest.cloud.points


def _around_the_mode(
    problem: Problem, target: Target, tuning: Tuning, seed: int, near: np.ndarray | None
) -> np.ndarray | None:
    is_worth_it = len(problem.spec.sampled) >= _FEWEST_TO_CLIMB
    return points_at_the_mode(target, seed, near) if tuning.from_mode and is_worth_it else None


def _by_way_of_a_stand_in(
    resume: Progress | None,
    target: Target,
    cheap: Density,
    pilot: np.ndarray,
    tuning: Tuning,
    seed: int,
) -> Iterator[Progress]:
    """Temper to `cheap`, a stand-in for the likelihood, and only then to the likelihood itself."""
    first = target._replace(log_likelihood=cheap, log_rough=None, is_final=False)
    first = sampler.from_fit(pilot, first)
    second = target._replace(log_previous=cheap, log_rough=cheap)
    latest = resume or Progress(sampler.start(first, tuning, seed), [], pilot)
    if len(_last_leg(latest.history)) == len(latest.history):
        for progress in _carry_on(latest, first, tuning, seed):
            latest = progress
            yield progress
        latest = latest._replace(cloud=sampler.bridge(replace(latest.cloud, stage=0), second))
    yield from _to_the_end(latest, second, tuning, seed + 2)


def _last_leg(history: list[Stage]) -> list[Stage]:
    """The stages since tempering last started."""
    starts = [at for at, stage in enumerate(history) if stage.stage == 1]
    return history[max(starts, default=0) :]


def _to_the_end(
    progress: Progress, target: Target, tuning: Tuning, seed: int
) -> Iterator[Progress]:
    if progress.cloud.temperature < 1:
        yield from _carry_on(progress, target, tuning, seed)
    else:  # it was interrupted after its last stage
        yield progress


def _steps(
    problem: Problem,
    tuning: Tuning,
    seed: int,
    threads: int,
    earlier: Earlier | None,
    progress: Progress | None,
    near: np.ndarray | None = None,
) -> Iterator[Progress]:
    rough, target = _targets(problem, threads)
    pilot = _NO_POINTS if progress is None else progress.pilot
    if earlier:
        before = _density(earlier.problem, earlier.problem.in_likelihood, threads)
        target = target._replace(log_previous=before)
        progress = progress or Progress(sampler.bridge(replace(earlier.cloud, stage=0), target), [])
    elif tuning.pilot_particles:
        if not len(pilot):
            points = None if progress else _around_the_mode(problem, target, tuning, seed, near)
            if points is None:
                points = near
            if points is None:
                points = yield from _pilot(progress, rough, tuning, seed + 1)
            pilot, progress = points, None
        if cheap := stand_in(target, pilot, seed):
            yield from _by_way_of_a_stand_in(progress, target, cheap, pilot, tuning, seed)
            return
        target = sampler.from_fit(pilot, target)
    progress = progress or Progress(sampler.start(target, tuning, seed), [], pilot)
    yield from _to_the_end(progress, target, tuning, seed)


def run_smc(
    problem: Problem,
    tuning: Tuning,
    seed: int,
    threads: int = 1,
    earlier: Earlier | None = None,
    resume: Progress | None = None,
    on_stage: Callable[[Progress], None] = lambda progress: None,
    label: str = "SMC",
    near: np.ndarray | None = None,
) -> Progress:
    """Temper to the posterior: from `earlier` if given, else from the mode, a pilot or the prior.

    `on_stage` gets the progress after every stage, the pilot's too. Passing one back as `resume`
    gives the result of an unbroken run. `label` names the run in the progress bar and in warnings.
    `near` is the final points of a run with the same parameters and similar data. They take the
    place of the pilot's.
    """
    with tqdm(total=1.0, desc=label, bar_format=_BAR, disable=None, leave=False) as bar:
        for progress in _steps(problem, tuning, seed, threads, earlier, resume, near):
            on_stage(progress)
            stage = progress.history[-1]
            is_pilot = tuning.pilot_particles and not earlier and not len(progress.pilot)
            name = f"{'pilot ' if is_pilot else ''}stage {stage.stage}"
            log.info(f"{name}: temperature {stage.temperature:.3g}, ESS {stage.ess:.0f}.")
            # The temperature grows geometrically, so its logarithm tracks the time taken.
            bar.n = 1 - np.log(stage.temperature) / np.log(progress.history[0].temperature / 2)
            bar.set_postfix_str(f"{name}, ESS {stage.ess:.0f}")
    for concern in concerns(progress.cloud, progress.history):
        log.warning("%s: %s", label, concern)
    return progress


def run_tables(problem: Problem, progress: Progress) -> RunTables:
    """A finished run as tables, with its points taken back from the real line."""
    cloud = progress.cloud
    columns = {"weight": cloud.weight, "loglik": cloud.loglik} | problem.spec.constrain(
        cloud.points
    )
    return {"particles": pd.DataFrame(columns), "stages": pd.DataFrame(_last_leg(progress.history))}

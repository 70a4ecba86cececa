"""One SMC run of a problem."""

import logging
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd
from tqdm import tqdm

from statecons.errors import InputError
from statecons.estimate.problem import Problem
from statecons.model.likelihood import Likelihood
from statecons.smc import sampler
from statecons.smc.diagnostics import concerns
from statecons.smc.sampler import Cloud, Density, Stage, Target, Tuning

log = logging.getLogger(__name__)


class Progress(NamedTuple):
    """All that a run needs to carry on."""

    phase: int
    cloud: Cloud
    history: list[Stage]


class Earlier(NamedTuple):
    """A finished run on other data, to start from."""

    problem: Problem
    cloud: Cloud


def _density(problem: Problem, rows: pd.DataFrame, threads: int) -> Density:
    likelihood = Likelihood(problem.spec, problem.panel(rows), threads)
    return lambda points: likelihood(problem.spec.constrain(points))


def _phases(problem: Problem, earlier: Earlier | None, threads: int) -> list[tuple[Target, float]]:
    """Each phase's target, and the share of the observations that is in at its end.

    Groups' observations make the likelihood several times dearer, so they are tempered in last.
    """
    spec, rows = problem.spec, problem.in_likelihood
    own = rows[rows["area"].isin(problem.initial_state["state"])]
    if own.empty or not spec.sampled:
        raise InputError(
            "There is nothing to estimate: no state has data up to estimation.last_year, or every "
            "parameter is fixed."
        )
    whole = Target(spec.log_prior, _density(problem, rows, threads), spec.draw_prior)
    if earlier:
        before = _density(earlier.problem, earlier.problem.in_likelihood, threads)
        return [(whole._replace(log_previous=before), 1.0)]
    if len(own) == len(rows):
        return [(whole, 1.0)]
    cheap = _density(problem, own, threads)
    return [
        (whole._replace(log_likelihood=cheap), len(own) / len(rows)),
        (whole._replace(log_previous=cheap), 1.0),
    ]


def _steps(
    phases: list[tuple[Target, float]], tuning: Tuning, seed: int, progress: Progress
) -> Iterator[Progress]:
    cloud, history = progress.cloud, progress.history
    for phase in range(progress.phase, len(phases)):
        (target, end), start = phases[phase], phases[phase - 1][1] if phase else 0.0
        first = sampler.bridge(cloud, target) if phase > progress.phase else cloud
        for cloud, stage in sampler.stages(first, target, tuning, seed):
            overall = end - (end - start) * (1 - stage.temperature) if start else end * stage.temperature
            history = [*history, stage._replace(temperature=overall)]
            yield Progress(phase, cloud, history)


def run_smc(
    problem: Problem,
    tuning: Tuning,
    seed: int,
    threads: int = 1,
    earlier: Earlier | None = None,
    resume: Progress | None = None,
    on_stage: Callable[[Progress], None] = lambda progress: None,
    label: str = "SMC",
) -> Progress:
    phases = _phases(problem, earlier, threads)
    if resume:
        progress = resume
    elif earlier:
        progress = Progress(0, sampler.bridge(replace(earlier.cloud, stage=0), phases[0][0]), [])
    else:
        progress = Progress(0, sampler.start(phases[0][0], tuning, seed), [])
    layout = "{desc}: {percentage:3.0f}%|{bar}| {elapsed}{postfix}"
    with tqdm(total=1.0, desc=label, bar_format=layout, disable=None, leave=False) as bar:
        for progress in _steps(phases, tuning, seed, progress):  # noqa: B020
            on_stage(progress)
            stage = progress.history[-1]
            log.info(
                "Stage %d: temperature %.3g, ESS %.0f, acceptance %.2f.",
                *(stage.stage, stage.temperature, stage.ess, stage.acceptance),
            )
            # The temperature grows geometrically, so its logarithm tracks the time taken.
            first = min(progress.history[0].temperature, 0.5)
            bar.n = max(0.0, 1 - np.log(stage.temperature) / np.log(first))
            bar.set_postfix_str(f"stage {stage.stage}, ESS {stage.ess:.0f}")
    for concern in concerns(progress.cloud, progress.history):
        log.warning("%s: %s", label, concern)
    return progress


def run_tables(problem: Problem, progress: Progress) -> dict[str, pd.DataFrame]:
    cloud = progress.cloud
    columns = {"weight": cloud.weight, "loglik": cloud.loglik} | problem.spec.constrain(cloud.points)
    return {"particles": pd.DataFrame(columns), "stages": pd.DataFrame(progress.history)}

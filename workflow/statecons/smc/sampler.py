"""Adaptive tempered Sequential Monte Carlo, after Cai et al. (2021).

A stage is a pure function of the cloud before it and the seed, so a run can stop after any stage
and carry on to the same result.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy.special import logsumexp

from statecons.errors import SamplerError
from statecons.smc.proposals import StudentT, propose, steer
from statecons.smc.settings import Tuning
from statecons.smc.weights import effective_size, next_temperature, systematic_resample

Density = Callable[[np.ndarray], np.ndarray]  # points (particle, parameter) to log densities


class Target(NamedTuple):
    """A posterior to sample. At temperature t the law is prior * previous^(1 - t) * likelihood^t."""

    log_prior: Density
    log_likelihood: Density
    draw_start: Callable[[np.random.Generator, int], np.ndarray]  # from the law at temperature 0
    # For generalised tempering: that law's density over the prior's.
    log_previous: Density = lambda points: np.zeros(len(points))
    # A cheap stand-in for the likelihood. It rejects most poor proposals before the real one is
    # computed, and changes no law: delayed acceptance, as in Christen and Fox (2005).
    log_rough: Density | None = None
    # False if the cloud is bridged on from this posterior. It is then moved there, and not here.
    is_final: bool = True


@dataclass(frozen=True)
class Cloud:
    """Weighted `points` (particle, parameter) on the real line, and all that the next stage needs.

    `loglik`, `previous` and `rough` are the target's log densities at the points. `scale` is the
    random walk's step, in the cloud's standard deviations.
    """

    points: np.ndarray
    log_weight: np.ndarray  # normalised
    loglik: np.ndarray
    previous: np.ndarray
    rough: np.ndarray
    scale: float
    stage: int = 0
    temperature: float = 0.0
    log_evidence: float = 0.0

    @property
    def weight(self) -> np.ndarray:
        """The weights, which sum to 1."""
        return np.exp(self.log_weight)


class Stage(NamedTuple):
    """The record of one stage: a row of the `stages` table."""

    stage: int
    temperature: float
    ess: float  # after reweighting, before any resampling
    resampled: bool
    acceptance: float
    scale: float
    moves: int
    moved_share: float
    log_evidence: float


def _stream(seed: int, stage: int) -> np.random.Generator:
    return np.random.default_rng([seed, stage, 1])


def _finite_or_rejected(values: np.ndarray) -> np.ndarray:
    return np.where(np.isfinite(values), values, -np.inf)


def _equal_log_weights(count: int) -> np.ndarray:
    return np.full(count, -np.log(count))


def start(target: Target, tuning: Tuning, seed: int) -> Cloud:
    """Equally weighted draws at temperature 0. It fails if too few have a finite likelihood."""
    points = target.draw_start(_stream(seed, 0), tuning.particles)
    loglik = _finite_or_rejected(target.log_likelihood(points))
    alive = int(np.isfinite(loglik).sum())
    if alive <= 2 * points.shape[1]:
        raise SamplerError(
            f"Only {alive} of {tuning.particles} starting draws have a finite likelihood. "
            "The data contradict the model, or the priors allow impossible values."
        )
    previous, scale = target.log_previous(points), 2.4 / np.sqrt(points.shape[1])
    rough = _rough(target, points, loglik)
    return Cloud(points, _equal_log_weights(len(points)), loglik, previous, rough, scale)


def _rough(target: Target, points: np.ndarray, loglik: np.ndarray) -> np.ndarray:
    return _finite_or_rejected(target.log_rough(points)) if target.log_rough else loglik


def from_fit(points: np.ndarray, target: Target) -> Target:
    """The same posterior, tempered from a heavy-tailed fit to `points` and not from the prior.

    The fit is a proper density, so the evidence stays exact, and it is near, so few stages remain.
    """
    fit = StudentT.around(points)
    return target._replace(
        draw_start=fit.draw, log_previous=lambda new: fit.log_density(new) - target.log_prior(new)
    )


def bridge(finished: Cloud, target: Target) -> Cloud:
    """Start from the posterior under `target.log_previous`, keeping its evidence."""
    loglik = _finite_or_rejected(target.log_likelihood(finished.points))
    if not np.isfinite(loglik).any():
        raise SamplerError("No particle of the earlier cloud has a finite likelihood on this data.")
    rough = _rough(target, finished.points, loglik)
    return replace(finished, loglik=loglik, previous=finished.loglik, rough=rough, temperature=0.0)


def advance(cloud: Cloud, target: Target, tuning: Tuning, seed: int) -> tuple[Cloud, Stage]:
    """One stage: reweight to a higher temperature, resample if need be, and move."""
    rng = _stream(seed, cloud.stage + 1)
    cloud, ess = _reweight(cloud, tuning)
    count = len(cloud.points)
    resampled = cloud.temperature == 1.0 or ess < tuning.resample_below * count
    if resampled:
        cloud = _select(cloud, systematic_resample(rng, cloud.weight, count))
    cloud, acceptances, moved_share = _mutate(rng, cloud, target, tuning)
    return cloud, Stage(
        stage=cloud.stage,
        temperature=cloud.temperature,
        ess=ess,
        resampled=resampled,
        acceptance=float(np.mean(acceptances)),
        scale=cloud.scale,
        moves=len(acceptances),
        moved_share=moved_share,
        log_evidence=cloud.log_evidence,
    )


def _reweight(cloud: Cloud, tuning: Tuning) -> tuple[Cloud, float]:
    """The cloud at the next temperature, and its effective sample size there."""
    score = cloud.loglik - cloud.previous
    temperature = next_temperature(cloud.temperature, cloud.log_weight, score, tuning.ess_retention)
    if temperature <= cloud.temperature or cloud.stage >= tuning.max_stages:
        raise SamplerError(
            f"Tempering stalled at {cloud.temperature:.3g} after {cloud.stage} stages: the "
            "likelihood is too far from the prior. Check the priors and the data's units, or "
            "raise sampler.max_stages."
        )
    log_weight = cloud.log_weight + (temperature - cloud.temperature) * score
    gain = float(logsumexp(log_weight))
    cloud = replace(
        cloud,
        log_weight=log_weight - gain,
        stage=cloud.stage + 1,
        temperature=temperature,
        log_evidence=cloud.log_evidence + gain,
    )
    return cloud, effective_size(log_weight)


def _mutate(
    rng: np.random.Generator, cloud: Cloud, target: Target, tuning: Tuning
) -> tuple[Cloud, list[float], float]:
    """Move until enough particles have. Also gives each move's acceptance, and the share that moved."""
    # The last stage's cloud is the result, so more of its duplicates must part.
    goal = tuning.moved_share
    if cloud.temperature == 1.0:
        goal = max(goal, 0.85) if target.is_final else 0.0
    moved, acceptances = np.zeros(len(cloud.points), bool), []
    for _ in range(tuning.max_moves):
        blocks = min(tuning.blocks, cloud.points.shape[1])
        for block in np.array_split(rng.permutation(cloud.points.shape[1]), blocks):
            cloud, accepted = _move(rng, cloud, target, block, tuning.target_acceptance)
            moved |= accepted
            acceptances.append(accepted.mean())
        if moved.mean() >= goal:
            break
    return cloud, acceptances, float(moved.mean())


def _select(cloud: Cloud, chosen: np.ndarray) -> Cloud:
    return replace(
        cloud,
        points=cloud.points[chosen],
        loglik=cloud.loglik[chosen],
        previous=cloud.previous[chosen],
        rough=cloud.rough[chosen],
        log_weight=_equal_log_weights(len(chosen)),
    )


def _move(
    rng: np.random.Generator, cloud: Cloud, target: Target, block: np.ndarray, walk_target: float
) -> tuple[Cloud, np.ndarray]:
    proposal = propose(rng, cloud.points, cloud.weight, block, cloud.scale)
    with np.errstate(over="ignore", invalid="ignore"):
        rough = _finite_or_rejected((target.log_rough or target.log_likelihood)(proposal.points))
        is_last = cloud.temperature == 1.0
        previous = cloud.previous if is_last else target.log_previous(proposal.points)
        log_ratio = (
            cloud.temperature * (rough - cloud.rough)
            + (1 - cloud.temperature) * (_finite_or_rejected(previous) - cloud.previous)
            + target.log_prior(proposal.points)
            - target.log_prior(cloud.points)
            + proposal.log_correction
        )
        accepted = -rng.exponential(size=len(rough)) < log_ratio
        loglik = rough.copy()
        if target.log_rough and accepted.any():
            loglik[accepted] = _finite_or_rejected(target.log_likelihood(proposal.points[accepted]))
            remainder = cloud.temperature * (loglik - rough - cloud.loglik + cloud.rough)
            accepted &= -rng.exponential(size=len(rough)) < remainder
    walks = accepted[proposal.is_walk]
    return replace(
        cloud,
        points=np.where(accepted[:, None], proposal.points, cloud.points),
        loglik=np.where(accepted, loglik, cloud.loglik),
        previous=np.where(accepted, previous, cloud.previous),
        rough=np.where(accepted, rough, cloud.rough),
        scale=steer(cloud.scale, walks.mean(), walk_target) if len(walks) else cloud.scale,
    ), accepted


def stages(
    cloud: Cloud, target: Target, tuning: Tuning, seed: int
) -> Iterator[tuple[Cloud, Stage]]:
    """Each stage from `cloud` to the posterior."""
    while cloud.temperature < 1.0:
        cloud, stage = advance(cloud, target, tuning, seed)
        yield cloud, stage


def sample(target: Target, tuning: Tuning, seed: int) -> tuple[Cloud, list[Stage]]:
    """A whole run: the final cloud, which is equally weighted, and the record of each stage."""
    history = list(stages(start(target, tuning, seed), target, tuning, seed))
    return history[-1][0], [stage for _, stage in history]

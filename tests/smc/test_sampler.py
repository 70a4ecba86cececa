"""The sampler against posteriors known in closed form or by quadrature."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from statecons.errors import SamplerError
from statecons.smc.diagnostics import concerns
from statecons.smc.sampler import Target, Tuning, bridge, from_fit, sample, stages, start
from statecons.smc.weights import effective_size, next_temperature, systematic_resample

TUNING = Tuning(particles=4000)


def normal_prior_target(log_likelihood, dimensions, sd):
    return Target(
        lambda points: stats.norm.logpdf(points, 0, sd).sum(axis=1),
        log_likelihood,
        lambda rng, count: rng.normal(0, sd, (count, dimensions)),
    )


def regression(dimensions=5):
    rng = np.random.default_rng(0)
    design = rng.normal(size=(40, dimensions)) + rng.normal(size=(40, 1))
    outcome = design @ rng.normal(2, 1, dimensions) + 0.3 * rng.normal(size=40)
    target = normal_prior_target(
        lambda points: stats.norm.logpdf(outcome, points @ design.T, 0.3).sum(axis=1), dimensions, 3
    )
    return target, design, outcome


@pytest.mark.parametrize("blocks", [1, 2])
def test_conjugate_regression(blocks):
    target, design, outcome = regression()
    covariance = np.linalg.inv(design.T @ design / 0.09 + np.eye(5) / 9)
    mean = covariance @ design.T @ outcome / 0.09
    sd = np.sqrt(np.diag(covariance))
    evidence = stats.multivariate_normal.logpdf(
        outcome, cov=9 * design @ design.T + 0.09 * np.eye(40)
    )
    cloud, history = sample(target, replace(TUNING, blocks=blocks), seed=1)
    assert np.abs((cloud.weight @ cloud.points - mean) / sd).max() < 0.08
    assert np.cov(cloud.points.T) / np.outer(sd, sd) == pytest.approx(
        covariance / np.outer(sd, sd), abs=0.1
    )
    assert cloud.log_evidence == pytest.approx(evidence, abs=0.2)
    assert concerns(cloud, history) == []


def test_skewed_posterior():
    counts = np.array([0, 1, 0, 0, 0, 0, 0, 0])
    target = Target(  # the log of a Poisson rate with a Gamma(1, 0.02) prior
        lambda points: stats.gamma.logpdf(np.exp(points[:, 0]), 1, scale=50) + points[:, 0],
        lambda points: stats.poisson.logpmf(counts, np.exp(points)).sum(axis=1),
        lambda rng, count: np.log(rng.gamma(1, 50, (count, 1))),
    )
    cloud, _ = sample(target, TUNING, seed=2)
    posterior = stats.gamma(2, scale=1 / 8.02)
    assert stats.kstest(np.exp(cloud.points[:, 0]), posterior.cdf).statistic < 0.03
    assert cloud.log_evidence == pytest.approx(np.log(0.02 / 8.02**2), abs=0.12)


def test_two_unequal_modes():
    centres, shares = np.array([[-3.0, -2.0], [4.0, 3.0]]), np.array([0.2, 0.8])

    def log_likelihood(points):
        parts = [stats.multivariate_normal.logpdf(points, centre, 0.09) for centre in centres]
        return np.logaddexp(*(np.log(shares)[:, None] + parts))

    masses = shares * stats.multivariate_normal.pdf(centres, [0, 0], 25.09)
    cloud, _ = sample(normal_prior_target(log_likelihood, 2, 5), TUNING, seed=3)
    right = cloud.points[:, 0] > 0
    assert cloud.weight @ right == pytest.approx(masses[1] / masses.sum(), abs=0.04)
    assert cloud.points[right].mean(axis=0) == pytest.approx(centres[1] * 25 / 25.09, abs=0.03)
    assert cloud.log_evidence == pytest.approx(np.log(masses.sum()), abs=0.12)


def test_a_likelihood_that_is_nan_in_places_rejects_them():
    target = normal_prior_target(lambda points: np.where(points[:, 0] > 1, 0.0, np.nan), 1, 1)
    cloud, _ = sample(target, TUNING, seed=4)
    assert cloud.points.min() > 1
    assert cloud.log_evidence == pytest.approx(stats.norm.logsf(1), abs=0.12)


def test_a_run_taken_up_at_any_stage_ends_the_same():
    target, tuning = regression()[0], Tuning(particles=200)
    clouds = [cloud for cloud, _ in stages(start(target, tuning, 5), target, tuning, 5)]
    resumed = list(stages(clouds[3], target, tuning, 5))[-1][0]
    assert np.array_equal(resumed.points, clouds[-1].points)
    assert not np.array_equal(sample(target, tuning, 6)[0].points, resumed.points)


@pytest.mark.parametrize("seed", range(10))
def test_temperature_holds_the_ess_given_carried_weights(seed):
    rng = np.random.default_rng(seed)
    carried = rng.normal(0, 0.7, 500)
    score = -rng.exponential(10.0 ** rng.integers(2, 12), 500)
    step = next_temperature(0.0, carried, score, 0.8)
    assert effective_size(carried + step * score) == pytest.approx(
        0.8 * effective_size(carried), rel=1e-6
    )


@pytest.mark.parametrize("seed", range(10))
def test_resampling_keeps_counts_within_one_of_their_expectation(seed):
    rng = np.random.default_rng(seed)
    weight = rng.dirichlet(np.full(50, 0.2))
    counts = np.bincount(systematic_resample(rng, weight, 300), minlength=50)
    assert np.abs(counts - 300 * weight).max() < 1


def test_failures_name_their_cause():
    impossible = normal_prior_target(lambda points: np.full(len(points), -np.inf), 1, 1)
    with pytest.raises(SamplerError, match="0 of 100 starting draws have a finite"):
        sample(impossible, Tuning(particles=100), 0)
    with pytest.raises(SamplerError, match=r"Tempering stalled .* after 2 stages"):
        sample(regression()[0], Tuning(particles=100, max_stages=2), 0)
    with pytest.raises(SamplerError, match="cloud has collapsed"):
        sample(regression()[0], Tuning(particles=30, ess_retention=0.05), 0)


def test_a_thin_cloud_draws_a_warning():
    cloud, history = sample(regression(2)[0], Tuning(particles=60), 0)
    assert any("effective sample size fell" in concern for concern in concerns(cloud, history))


def exact_regression(design, outcome):
    covariance = np.linalg.inv(design.T @ design / 0.09 + np.eye(5) / 9)
    law = stats.multivariate_normal(cov=9 * design @ design.T + 0.09 * np.eye(len(outcome)))
    return covariance @ design.T @ outcome / 0.09, np.sqrt(np.diag(covariance)), law.logpdf(outcome)


@pytest.mark.parametrize("shortcut", ["poor fit", "rough likelihood", "bridge"])
def test_shortcuts_change_neither_the_posterior_nor_the_evidence(shortcut):
    target, design, outcome = regression()
    mean, sd, evidence = exact_regression(design, outcome)

    def first_rows(points):
        return stats.norm.logpdf(outcome[:25], points @ design[:25].T, 0.3).sum(axis=1)

    if shortcut == "poor fit":
        pilot = np.random.default_rng(0).normal(mean + sd, 1.5 * sd, (50, 5))
        cloud, _ = sample(from_fit(pilot, target), TUNING, 1)
    elif shortcut == "rough likelihood":
        cloud, _ = sample(target._replace(log_rough=first_rows), TUNING, 1)
    else:
        earlier, _ = sample(target._replace(log_likelihood=first_rows), TUNING, 1)
        target = target._replace(log_previous=first_rows)
        cloud = list(stages(bridge(earlier, target), target, TUNING, 1))[-1][0]
    assert np.abs((cloud.points.mean(axis=0) - mean) / sd).max() < 0.08
    assert cloud.points.std(axis=0) == pytest.approx(sd, rel=0.06)
    assert cloud.log_evidence == pytest.approx(evidence, abs=0.25)

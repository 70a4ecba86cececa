import numpy as np
import pandas as pd
import pytest
from scipy import linalg, stats
from statsmodels.tsa.filters.hp_filter import hpfilter

from statecons.estimators.detrend import hodrick_prescott
from statecons.estimators.factor_model import FLOOR, FactorModel

GROUPS = np.repeat([0, 1, 2], 4)
MODELS = {"1": (0, 1), "7": (0, 0, 1), "6": (0, 0, 1, 1)}


def planted(concept_of, years, seed=0, error_sd=0.4):
    rng = np.random.default_rng(seed)
    loadings = rng.uniform(0.3, 0.8, (12, 2, 2))
    factors = rng.normal(size=(years, 4))
    own = np.stack([factors[:, 0 * GROUPS], factors[:, 1 + GROUPS]], axis=-1)
    local = rng.normal(size=(years, 12, 2)) @ np.array([[0.5, 0.2], [0, 0.4]])
    data = (np.einsum("tuk,uck->tuc", own, loadings) + local)[..., concept_of]
    data += error_sd * rng.normal(size=data.shape) * (np.bincount(concept_of)[list(concept_of)] > 1)
    return FactorModel(data - data.mean(axis=0), concept_of, GROUPS), loadings


@pytest.mark.parametrize("name", MODELS)
def test_ecm_never_lowers_the_likelihood_which_is_the_dense_normal_one(name):
    model, _ = planted(MODELS[name], 25)
    p, path = model.random_start(np.random.default_rng(1)), []
    for _ in range(150):
        path.append(model.moments(p).log_likelihood)
        p = model.ecm_step(p)
    assert np.diff(path).min() > -1e-8
    rows, blocks = [], []
    for unit, group in enumerate(GROUPS):
        root = p.local[unit][list(MODELS[name])]
        blocks.append(root @ root.T + np.diag(p.error_sd[unit] ** 2 + FLOOR))
        rows += [p.loadings[unit, c] @ np.eye(4)[[0, 1 + group]] for c in MODELS[name]]
    law = stats.multivariate_normal(
        cov=np.array(rows) @ np.array(rows).T + linalg.block_diag(*blocks)
    )
    assert model.moments(p).log_likelihood == pytest.approx(
        law.logpdf(model.data.reshape(25, -1)).sum()
    )


@pytest.mark.parametrize("name", MODELS)
def test_both_optimisers_agree_and_recover_planted_loadings(name):
    model, loadings = planted(MODELS[name], 1024)
    by_gradient = model.polish(model.principal_start())
    by_ecm = model.principal_start()
    for _ in range(600):
        by_ecm = model.ecm_step(by_ecm)
    assert model.moments(by_ecm).log_likelihood == pytest.approx(
        model.moments(by_gradient).log_likelihood, abs=0.01
    )
    assert np.abs(by_ecm.loadings) == pytest.approx(np.abs(by_gradient.loadings), abs=0.01)
    sizes, covariance = model.delta_method(
        by_gradient, model.covariance(by_gradient), lambda p: np.abs(p.loadings[:, 0, 1])
    )
    errors = (sizes - loadings[:, 0, 1]) / np.sqrt(np.diag(covariance))
    assert np.abs(np.abs(by_ecm.loadings) - loadings).max() < 0.15
    assert 0.4 < np.sqrt(np.mean(errors**2)) < 1.8


def test_a_variance_at_zero_leaves_a_finite_fit():
    model, _ = planted(MODELS["7"], 25, error_sd=0.0)
    p, _ = model.fit(np.random.default_rng(0), 2)
    assert (p.error_sd**2).max() < FLOOR
    assert np.isfinite(model.covariance(p)).all()


def test_the_hp_filter_matches_statsmodels():
    levels = pd.DataFrame(np.random.default_rng(0).normal(size=(30, 2)).cumsum(axis=0))
    assert hodrick_prescott(levels)[1].to_numpy() == pytest.approx(
        hpfilter(levels[1], 10)[0].to_numpy()
    )


@pytest.mark.parametrize("name", MODELS)
def test_the_gradient_is_the_likelihoods_slope(name):
    model, _ = planted(MODELS[name], 25)
    values = model.flatten(model.random_start(np.random.default_rng(2))).ravel()

    def likelihood(at):
        return model.moments(model.unflatten(at)).log_likelihood

    steps = 1e-6 * np.eye(len(values))
    slopes = [(likelihood(values + step) - likelihood(values - step)) / 2e-6 for step in steps]
    assert model.gradient(values)[1] == pytest.approx(slopes, abs=1e-5)


@pytest.mark.parametrize("name", MODELS)
def test_the_hessian_is_the_gradients_slope(name):
    model, _ = planted(MODELS[name], 25)
    p = model.random_start(np.random.default_rng(3))
    values = model.flatten(p).ravel()
    slopes = [
        (model.gradient(values + step)[1] - model.gradient(values - step)[1]) / 2e-6
        for step in 1e-6 * np.eye(len(values))
    ]
    assert np.abs(model.hessian(p) - slopes).max() < 1e-5

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf
from linearmodels.iv import IV2SLS
from scipy import integrate, stats

from statecons.errors import EstimationError
from statecons.estimators.covariance import Clustered, DriscollKraay, Dyadic, Robust
from statecons.estimators.design import Model, build_design
from statecons.estimators.lpdid import EventStudy
from statecons.estimators.regression import estimates, lagged, regress
from statecons.estimators.weak_instruments import (
    ReducedForm,
    anderson_rubin,
    andrews_armstrong,
    kleibergen_paap_f,
    reduced_form,
)

EFFECTS = ["unit", "year"]


def panel(seed, strength=1.0):
    """Unbalanced and shuffled, with two years missing for everyone."""
    rng = np.random.default_rng(seed)
    data = pd.MultiIndex.from_product([range(12), range(20)], names=EFFECTS).to_frame(index=False)
    data = data[~data["year"].isin([7, 8])].sample(frac=0.8, random_state=seed)
    data[["z", "z2", "w", "u", "v"]] = rng.normal(size=(len(data), 5))
    data["x"] = strength * data["z"] + data["u"] + data["v"] + data["unit"] / 5
    data["y"] = 2 * data["x"] + data["w"] + data["u"] * (1 + data["z"].abs()) + data["year"] / 9
    return data.assign(weight=rng.uniform(0.5, 2, len(data)))


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("clusters", [[], ["unit"], EFFECTS])
def test_weighted_2sls_matches_linearmodels_with_dummies(seed, clusters):
    data = panel(seed)
    options = {"cov_type": "clustered", "clusters": data[clusters]} if clusters else {}
    formula = "y ~ 1 + w + C(unit) + C(year) + [x ~ z + z2]"
    theirs = IV2SLS.from_formula(formula, data, weights=data["weight"]).fit(**options)
    errors = Clustered(*clusters, adjust=False) if clusters else Robust(adjust=False)
    ours = regress(data, Model("y", ["x"], ["z", "z2"], ["w"], EFFECTS, "weight"), errors).iloc[0]
    assert (ours["estimate"], ours["std_error"]) == pytest.approx(
        (theirs.params["x"], theirs.std_errors["x"]), rel=1e-8
    )


def test_small_sample_rules_match_statsmodels():
    data = panel(0)
    model = smf.ols("y ~ x + w + C(year)", data)
    cases = {
        Robust(): {"cov_type": "HC1"},
        Clustered("unit"): {"cov_type": "cluster", "cov_kwds": {"groups": data["unit"]}},
    }
    for errors, options in cases.items():
        ours = regress(data, Model("y", ["x"], controls=["w"], absorb=["year"]), errors).iloc[0]
        assert [ours["ci_low"], ours["ci_high"]] == pytest.approx(
            list(model.fit(use_t=True, **options).conf_int(0.1).loc["x"])
        )


@pytest.mark.parametrize("seed", range(3))
def test_driscoll_kraay_and_repeated_dyads_match_a_double_sum(seed):
    data = panel(seed)
    data["other"] = (data["unit"] + np.random.default_rng(seed).integers(1, 12, len(data))) % 12
    scores = data[["u", "v"]].to_numpy()
    (a, b, year) = data[["unit", "other", "year"]].to_numpy().T
    same = np.equal.outer
    kernels = {
        DriscollKraay("year", 2): np.clip(1 - np.abs(year[:, None] - year) / 3, 0, None),
        Dyadic("unit", "other"): same(a, a) | same(a, b) | same(b, a) | same(b, b),
    }
    for errors, kernel in kernels.items():
        assert errors.middle(scores, data) == pytest.approx(scores.T @ kernel @ scores)


def test_lags_follow_the_year():
    data = panel(0)
    found = lagged(data.assign(code=100 * data["unit"] + data["year"]), "code", "unit", "year")
    assert (found.dropna() == (100 * data["unit"] + data["year"] - 1)[found.notna()]).all()
    assert found[data["year"] == 9].isna().all()
    assert found.notna().sum() > 100


@pytest.mark.parametrize(
    ("model", "cause"),
    [
        (Model("y", ["unit"], absorb=EFFECTS), "unit does not vary"),
        (Model("y", ["x"], ["year"], absorb=EFFECTS), "Too few instruments"),
        (Model("y", ["typo"]), "no column typo"),
    ],
)
def test_unidentified_models_are_refused(model, cause):
    with pytest.raises(EstimationError, match=cause):
        build_design(panel(0), model)


@pytest.mark.parametrize("instruments", [["z"], ["z", "z2"]])
def test_anderson_rubin_sets_match_direct_tests_in_every_shape(instruments):
    kinds = set()
    for seed in range(24):
        data = panel(seed, strength=(0.0, 0.1, 1.0)[seed % 3])
        form = reduced_form(build_design(data, Model("y", ["x"], instruments, ["w"])), Robust())
        low, high, kind = anderson_rubin(form, 0.9)
        kinds.add(kind)

        def test(outcome, data=data):
            fit = smf.ols(f"outcome ~ w + {' + '.join(instruments)}", data.assign(outcome=outcome))
            return fit.fit(cov_type="HC1").f_test(instruments)

        assert kleibergen_paap_f(form) == pytest.approx(test(data["x"]).fvalue)
        for end in filter(np.isfinite, (low, high)):
            assert test(data["y"] - end * data["x"]).pvalue == pytest.approx(0.1, abs=1e-6)
        assert (test(data["x"]).pvalue > 0.1) == (kind in ("two rays", "whole line"))
    assert kinds >= {"interval", "whole line", "two rays" if len(instruments) == 1 else "interval"}


def test_andrews_armstrong_is_unbiased():
    beta, first_stage, covariance = 1.7, 1.2, np.array([[2.0, 0.8], [0.8, 1.0]])

    def weighted(draw):
        # The estimate is linear in the reduced form, so that enters at its conditional mean.
        outcome = beta * first_stage + 0.8 * (draw - first_stage)
        form = ReducedForm(np.array([outcome]), np.array([draw]), covariance, np.inf)
        return andrews_armstrong(form)[0] * stats.norm.pdf(draw, first_stage)

    assert integrate.quad(weighted, -20, 12, limit=200)[0] == pytest.approx(beta, abs=1e-6)


def test_lp_did_weights_controls_and_the_iv_form():
    start = pd.Series([5] * 2 + [9] * 6 + [np.nan] * 4, dtype=float)
    time = np.arange(16)[:, None]
    effect = np.where(start == 5, 1.0, 3.0) * (time >= start.to_numpy())
    outcome = pd.DataFrame(effect + np.sin(time) + np.arange(12))
    units = start.to_frame("start")

    def estimate(study, horizon=1, exposure=None, outcome=outcome):
        return estimates(study.design(outcome, horizon, exposure), None)[0].estimate

    weights = np.array([2 * 10 / 12, 6 * 4 / 10])
    assert estimate(EventStudy(units)) == pytest.approx(weights @ [1, 3] / weights.sum())
    assert estimate(EventStudy(units, equal_weights=True)) == pytest.approx((2 * 1 + 6 * 3) / 8)
    assert estimate(EventStudy(units), -3) == pytest.approx(0, abs=1e-12)
    assert estimate(EventStudy(units), exposure=pd.DataFrame(effect / 4)) == pytest.approx(4)
    # With period 6 absent, the first cohort has no outcome one period on.
    assert estimate(EventStudy(units), outcome=outcome.drop(6)) == pytest.approx(3)
    trending = outcome + time * np.arange(12.0)
    assert estimate(EventStudy(units.iloc[2:], outcome_lags=1), outcome=trending) == pytest.approx(
        3
    )

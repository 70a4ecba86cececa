import numpy as np
import pytest
from scipy import integrate, stats

from statecons.errors import InputError
from statecons.model.priors import Beta, LogNormal, Normal, RootInverseGamma

PRIORS = [
    Normal(1, 2),
    LogNormal(-4, 0.7),
    Beta(1.05, 1.05),
    Beta(2, 7),
    RootInverseGamma(2.5, 0.1),
]


@pytest.mark.parametrize("prior", PRIORS, ids=repr)
def test_density_and_quantiles_agree(prior):
    edges = prior.free_quantile(np.array([0.01, 0.3, 0.9]))
    masses = [integrate.quad(lambda x: np.exp(prior.log_density(x)), edges[0], e)[0] for e in edges]
    assert masses == pytest.approx([0, 0.29, 0.89], abs=1e-8)
    assert (np.diff(prior.constrain(edges)) > 0).all()


@pytest.mark.parametrize(("mean", "sd"), [(0.01, 0.01), (0.085, 0.15), (0.02, 0.25), (1, 0.01)])
def test_root_inverse_gamma_has_the_moments_asked_for(mean, sd):
    prior = RootInverseGamma.from_moments(mean, sd)
    square = stats.invgamma(prior.shape, scale=prior.scale)
    assert square.mean() == pytest.approx(mean**2 + sd**2)
    assert integrate.quad(lambda p: np.sqrt(square.ppf(p)), 0, 1)[0] == pytest.approx(mean)


def test_the_shock_prior_has_table_3s_quartiles():
    prior = RootInverseGamma.from_moments(0.085, 0.15)
    quartiles = prior.constrain(prior.free_quantile(np.array([0.25, 0.75])))
    assert quartiles == pytest.approx([0.044, 0.092], abs=5e-4)


def test_a_prior_with_no_spread_is_refused():
    with pytest.raises(InputError, match="Give a number to fix"):
        RootInverseGamma.from_moments(0.01, 1e-9)

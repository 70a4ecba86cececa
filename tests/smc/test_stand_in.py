import numpy as np
import pytest

from statecons.smc.sampler import Target
from statecons.smc.stand_in import stand_in

NEAR = np.random.default_rng(0).normal([1, -2, 0.5], [0.1, 1, 3], (500, 3))


def rough(points):
    return -np.abs(points).sum(axis=1)


def target_with(gap):
    return Target(None, lambda points: rough(points) + gap(*points.T), None, log_rough=rough)


def test_a_quadratic_gap_is_closed_and_does_not_grow_in_the_tails():
    target = target_with(lambda x, y, z: 7 + 2 * x - 0.1 * y * z + 0.3 * z**2)
    cheap = stand_in(target, NEAR, 1)
    inside = (NEAR + NEAR.mean(axis=0)) / 2
    assert cheap(inside) == pytest.approx(target.log_likelihood(inside), abs=1e-9)
    far = np.array([[0, 0, 1e3], [0, 0, 1e6]])
    assert np.ptp(cheap(far) - rough(far)) < 1e-6


@pytest.mark.parametrize(
    "gap",
    [
        lambda x, y, z: np.where(y > -2, -np.inf, 0.0),
        lambda x, y, z: 5 * np.sin(3 * z),
        lambda x, y, z: 30 * y,
    ],
    ids=["not finite", "not quadratic", "moves the posterior far"],
)
def test_a_stand_in_that_is_in_doubt_is_not_given(gap):
    assert stand_in(target_with(gap), NEAR, 1) is None

import numpy as np
import pytest

from statecons.smc.stand_in import stand_in

NEAR = np.random.default_rng(0).normal([1, -2, 0.5], [0.1, 1, 3], (500, 3))


def rough(points):
    return -np.abs(points).sum(axis=1)


def with_a_quadratic(points):
    x, y, z = points.T
    return rough(points) + 7 + 2 * x - y * z + 0.3 * z**2


def test_a_quadratic_gap_is_closed_and_does_not_grow_in_the_tails():
    cheap = stand_in(rough, with_a_quadratic, NEAR, 1)
    inside = (NEAR + NEAR.mean(axis=0)) / 2
    assert cheap(inside) == pytest.approx(with_a_quadratic(inside), abs=1e-9)
    far = np.array([[0, 0, 1e3], [0, 0, 1e6]])
    assert np.ptp(cheap(far) - rough(far)) < 1e-6


def test_a_likelihood_that_often_fails_is_left_uncorrected():
    def failing(points):
        return np.where(points[:, 1] > -2, -np.inf, with_a_quadratic(points))

    assert stand_in(rough, failing, NEAR, 1)(NEAR) == pytest.approx(rough(NEAR))

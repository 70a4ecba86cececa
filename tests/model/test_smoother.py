from itertools import count

import numpy as np
import pytest

from statecons.model.smoother import Smoother
from support.cases import EXTENDED, PAPER, as_particles, model_of, small_case
from support.dense import joint, own_data_levels


@pytest.fixture(
    scope="module",
    params=[(PAPER, False, False), (EXTENDED, True, True)],
    ids=["states", "divisions and every option"],
)
def fitted(request):
    values, divisions, irregular = request.param
    case = small_case(7, divisions, irregular)
    spec, panel = model_of(case, values)
    return case, values, spec, panel, Smoother(spec, panel)


def flatten(paths, panel, labels):
    """(particle, label), in the reference's order. Offsets fixed at zero are absent from paths."""

    def pick(kind, area):
        if not isinstance(kind, str):
            return paths.level[:, panel.years.get_loc(kind), panel.areas.get_loc(area)]
        source, index = paths.constants, panel.areas
        if area not in panel.areas:
            source, index = paths.group_offsets, panel.groups
        return source[kind][:, index.get_loc(area)] if kind in source else 0 * paths.level[:, 0, 0]

    return np.column_stack([pick(*label) for label in labels])


def test_means_and_covariances_match_direct_conditioning(fitted):
    case, values, spec, panel, smoother = fitted
    mean, covariance = joint(case, values, own_data_levels(case, values)).conditional()
    ours = flatten(smoother.means(as_particles(spec, [values])), panel, mean.index)
    assert ours[0] == pytest.approx(mean.to_numpy(), abs=1e-9)

    # A draw is linear in its shocks, so one unit shock a particle gives the exact covariance.
    def unit_shocks(batch):
        row = count()

        def numbers(shape):
            rows = np.array([next(row) for _ in range(int(np.prod(shape[:-1])))])
            return 1.0 * (rows[:, None] == batch * shape[-1] + np.arange(shape[-1])).reshape(shape)

        return smoother.shocks(numbers), next(row)

    particles = as_particles(spec, [values] * unit_shocks(0)[1])
    paths = smoother.run(particles, lambda batch: unit_shocks(batch)[0])
    responses = flatten(paths, panel, mean.index) - ours
    assert np.abs(responses.T @ responses - covariance.to_numpy()).max() < 1e-10


def test_every_draw_reproduces_the_exact_census(fitted):
    case, values, spec, panel, smoother = fitted
    level = smoother.draws(as_particles(spec, [values] * 200), seed=1).level
    census = case.observations.query("series == 'census'")
    end = panel.years.get_indexer(census["year"])
    area = panel.areas.get_indexer(census["area"])
    change = level[:, end, area] - level[:, end - census["span"].to_numpy(), area]
    assert np.abs(change - census["value"].to_numpy()).max() < 1e-10
    assert len(np.unique(level[:, 2, 0])) == 200


def test_responses_are_the_gain_times_a_move_that_every_series_sees(fitted):
    case, values, spec, _, smoother = fitted
    law = joint(case, values, own_data_levels(case, values))
    moves = np.random.default_rng(0).normal(0, 0.01, (3, len(case.years) - 1, len(case.areas)))
    levels = np.pad(moves.cumsum(axis=1), [(0, 0), (1, 0), (0, 0)])
    count = levels[0].size
    expected = levels.reshape(3, -1) @ (law.gain() @ law.design)[:count, :count].T
    ours = smoother.responses({name: values[name] for name in spec.sampled}, moves)
    assert ours.reshape(3, -1) == pytest.approx(expected, abs=1e-9)


def test_kept_shocks_change_no_draw(fitted):
    _, values, spec, _, smoother = fitted
    particles, kept = as_particles(spec, [values] * 70), {}
    for seed in (1, 2, 1):
        fresh = smoother.draws(particles, seed).level
        assert (smoother.draws(particles, seed, kept).level == fresh).all()
    assert len(kept) == 2 * -(-70 // smoother.batch_size)

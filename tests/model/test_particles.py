"""Outside a build, loops do not compile whole, and a batch goes through the filter at once."""

from dataclasses import replace

import numpy as np
import pytest

from statecons.model import particles
from statecons.model.compilation import compiled
from statecons.model.likelihood import Likelihood
from statecons.model.smoother import Smoother
from support.cases import PAPER, as_particles, jittered, model_of, small_case


def results():
    case = small_case(1, divisions=True)
    rows = case.observations.query("series == 'pce' or area in ['East', 'West']")
    spec, panel = model_of(replace(case, observations=rows), PAPER)
    sampled = as_particles(spec, jittered(PAPER, 1, 5))
    paths = Smoother(spec, panel).draws(sampled, seed=1)
    parts = [Likelihood(spec, panel)(sampled), paths.level]
    parts += [*paths.constants.values(), *paths.group_offsets.values()]
    return np.concatenate([part.ravel() for part in parts])


def test_a_batch_at_once_gives_what_one_particle_at_a_time_does(monkeypatch):
    found = []
    for is_whole in (True, False):
        monkeypatch.setattr(particles, "loops_compile_whole", lambda answer=is_whole: answer)
        found.append(results())
        compiled.cache_clear()
    assert found[1] == pytest.approx(found[0], abs=1e-9, rel=0)

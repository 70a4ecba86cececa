"""Compile the smoother while the sampler runs, on a core that its own compilation leaves idle."""

from typing import Any

import pandas as pd

from statecons.estimate.posterior import Posterior
from statecons.estimate.problem import Problem

_FIELDS = ("observations", "initial_state", "national_path", "population", "model")


def compile_smoother(warm_start: bool, **arguments: Any) -> None:
    """Takes the arguments of `saved_runs.sample`. The rule `smooth` finds the result in JAX's cache."""
    if warm_start:  # the build before has compiled it
        return
    problem = Problem(**{name: arguments[name] for name in _FIELDS})
    anywhere = pd.DataFrame(0.5, [0], list(problem.spec.sampled))
    posterior = Posterior(problem, anywhere, later_noise=1.0, draw_count=1, seed=0)
    posterior.smoother.means(posterior.parameters(slice(None)))

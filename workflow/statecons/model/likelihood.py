"""The likelihood of the sampled parameters, with drifts and offsets integrated out."""

from collections.abc import Mapping

import jax
import jax.numpy as jnp
import numpy as np

from statecons.model import divisions
from statecons.model.batches import batch_size, map_batches
from statecons.model.compilation import compiled
from statecons.model.eras import filter_by_era
from statecons.model.filter import no_tilt, run_filter, smooth_back
from statecons.model.lanes import Lane
from statecons.model.panel import Panel
from statecons.model.particles import by_particle
from statecons.model.specification import Specification
from statecons.model.system import System
from statecons.precision import in_float64


def _log_likelihoods(system: System) -> Lane:
    return by_particle(_log_likelihood, system)


def _log_likelihood(system: System) -> Lane:
    if system.arrays.aggregates is None:
        loglik = filter_by_era(system).loglik
    else:
        loglik, gains, means, _ = run_filter(system)
        own_level, _ = smooth_back(system, gains, means, no_tilt(system))
        update = divisions.linearise(system, gains, own_level)
        loglik = loglik + divisions.log_likelihood(system, update)
    # Far in the tails a variance can round to zero or overflow. The sampler rejects such points.
    return jnp.where(jnp.isfinite(loglik), loglik, -jnp.inf)


class Likelihood:
    """Compiled once for a panel's shape, then called with arrays of parameter values."""

    @in_float64
    def __init__(self, spec: Specification, panel: Panel, threads: int = 1) -> None:
        self._size, self._threads = batch_size(panel), threads
        self._arrays = jax.device_put(panel.arrays)
        self._compiled = compiled(_log_likelihoods, spec, panel.layout)

    def __call__(self, sampled: Mapping[str, np.ndarray]) -> np.ndarray:
        return map_batches(
            lambda batch, _: self._compiled(self._arrays, batch), sampled, self._size, self._threads
        )

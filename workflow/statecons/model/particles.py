"""Take a batch through a function of the model one particle at a time.

One particle's lanes fit in a core's fastest cache, and its parameters are plain numbers. That takes
about half the time of a whole batch at once, both to compile and to run, but only if XLA compiles
each loop whole. Otherwise it dispatches every small step, and is eight times slower.
"""

import os
from collections.abc import Callable
from typing import Any

import jax
import jax.numpy as jnp

from statecons.model.lanes import Lane
from statecons.model.panel import Arrays
from statecons.model.system import System

_WIDEST_VECTOR = 8  # numbers in a processor's register


def loops_compile_whole() -> bool:
    """Builds set this flag. XLA takes it from the environment alone, for the whole process."""
    return "xla_cpu_small_while_loop_byte_threshold" in os.environ.get("XLA_FLAGS", "")


def by_particle(function: Callable[..., Any], system: System, *rest: Any) -> Any:
    """`function(system, *rest)`, where `rest` has the particle last and the result has it first.

    Unobserved areas may be added after the real ones, to fill the last vector. They change no
    likelihood, but the caller must drop them from any result by area.
    """
    if not loops_compile_whole():
        return function(system, *rest)
    arrays = _with_whole_vectors(system.arrays)

    def one(inputs: tuple) -> Any:
        sampled, others = jax.tree.map(lambda values: values[..., None], inputs)
        found = function(System(system.spec, system.layout, arrays, sampled), *others)
        return jax.tree.map(lambda values: values[0], found)

    inputs = (dict(system.sampled), rest)
    return jax.lax.map(one, jax.tree.map(lambda values: jnp.moveaxis(values, -1, 0), inputs))


def with_areas(lane: Lane, count: int, axis: int = -2) -> Lane:
    """The array with zeros added on its axis of areas, up to `count`."""
    widths = [(0, 0)] * lane.ndim
    widths[axis] = (0, count - lane.shape[axis])
    return jnp.pad(lane, widths)


def _with_whole_vectors(arrays: Arrays) -> Arrays:
    count = len(arrays.initial_mean)
    count += -count % _WIDEST_VECTOR

    def widened(record: Any, *names: str) -> Any:
        return record._replace(**{name: with_areas(getattr(record, name), count) for name in names})

    groups = arrays.aggregates
    if groups is not None:
        groups = widened(groups, "population_share")
        groups = groups._replace(membership=with_areas(groups.membership, count, axis=-1))
    years = widened(arrays.years, "value", "seen", "noise_scale", "carried")
    arrays = widened(arrays, "initial_mean", "initial_sd", "log_size")
    return arrays._replace(years=years, aggregates=groups)

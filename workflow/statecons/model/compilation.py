"""Compile a function of the model once for each specification and layout."""

from collections.abc import Callable
from functools import cache, lru_cache, partial
from typing import Any

import jax
import numpy as np

from statecons.model.panel import Arrays, Layout
from statecons.model.specification import Specification
from statecons.model.system import System
from statecons.precision import in_float64

_WANTED = {
    # XLA's older code generator compiles these loops in half the time.
    "xla_cpu_use_fusion_emitters": False,
    # More optimisation takes longer, and makes them no faster.
    "xla_backend_optimization_level": 1,
    "xla_llvm_disable_expensive_passes": True,
    # Update a covariance in place, and not in a copy.
    "xla_cpu_copy_insertion_use_region_analysis": True,
    "xla_cpu_prefer_vector_width": 512,  # bits, where the processor has them
}


@cache
@in_float64
def _options() -> dict[str, Any]:
    """`_WANTED`, less any that this version of XLA does not know."""
    if _are_known(_WANTED):
        return _WANTED
    return {name: value for name, value in _WANTED.items() if _are_known({name: value})}


def _are_known(options: dict[str, Any]) -> bool:
    try:
        jax.jit(lambda x: x, compiler_options=options)(0.0)
    except jax.errors.JaxRuntimeError:
        return False
    return True


@lru_cache(maxsize=32)
def compiled(
    function: Callable[..., Any], spec: Specification, layout: Layout
) -> Callable[..., Any]:
    """`function(system, *rest)` as a function of (arrays, a batch of particles, *rest).

    It computes in float64 in whichever thread calls it. Arrays that are put on the device beforehand
    must be put there under `in_float64`.
    """

    @partial(jax.jit, static_argnames="names", compiler_options=_options())
    def on_batch(arrays: Arrays, names: tuple[str, ...], values: Any, *rest: Any) -> Any:
        return function(System(spec, layout, arrays, dict(zip(names, values, strict=True))), *rest)

    @in_float64
    def call(arrays: Arrays, batch: dict[str, Any], *rest: Any) -> Any:
        values: Any = list(batch.values())
        if all(isinstance(each, np.ndarray) for each in values):
            values = np.stack(values)  # handing an array to JAX costs as much as a particle
        return on_batch(arrays, tuple(batch), values, *rest)

    return call

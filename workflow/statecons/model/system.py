"""One area's equations, as the sparse matrices that the filter works on.

Drifts and offsets are Gaussian and enter linearly, so they are constant elements of the state
and the filter integrates them out. docs/model.md writes the equations out.
"""

from collections.abc import Mapping
from typing import NamedTuple

import jax.numpy as jnp

from statecons.model.lanes import Lane, Matrix, Vector
from statecons.model.panel import GROWTH, LEVEL, Arrays, Layout, Year
from statecons.model.specification import Specification

CYCLE, DRIFT, MOMENTUM = "cycle", "mu", "momentum"


def offset_name(series: str) -> str:
    return f"alpha_{series}"


class Measurement(NamedTuple):
    row: Vector
    noise_sd: Lane
    seen: Lane


class System:
    """The model at a batch of particles. Each sampled parameter is an array over particles."""

    def __init__(
        self, spec: Specification, layout: Layout, arrays: Arrays, sampled: Mapping[str, Lane]
    ) -> None:
        self.layout, self.arrays = layout, arrays
        self.parameters = {**spec.fixed, **sampled}
        self.shape = (len(arrays.initial_mean), len(next(iter(sampled.values()))))
        self._uses = spec.uses
        series = sorted({slot.series for slot in layout.slots})
        self._with_offset = [name for name in series if spec.uses(f"offset_sd_{name}")]
        self.constants = [DRIFT, *map(offset_name, self._with_offset)]

        sigma = self.parameters["sigma"] * self._size_effect("size_effect")
        self._trend_sd = sigma * jnp.sqrt(self.parameters["lam"])
        self._cycle_sd = sigma * jnp.sqrt(1 - self.parameters["lam"])
        self._momentum = spec.uses("momentum")
        self.names = [LEVEL, GROWTH, CYCLE, *layout.anchors, *self.constants]
        self.names += [MOMENTUM] * self._momentum

    def _size_effect(self, parameter: str) -> Lane:
        if not self._uses(parameter):
            return 1.0
        return jnp.exp(-self.parameters[parameter] * self.arrays.log_size)

    def initial_mean(self) -> Vector:
        means = {LEVEL: self.arrays.initial_mean, DRIFT: self.parameters["drift_mean"]}
        return dict.fromkeys(self.names, 0.0) | means

    def initial_shocks(self) -> Matrix:
        """The first year's deviations from the mean, as loadings on unit shocks."""
        cycle = {CYCLE: self._cycle_sd / jnp.sqrt(1 - self.parameters["rho"] ** 2)}
        shocks = {
            LEVEL: {LEVEL: self.arrays.initial_sd} | cycle,
            CYCLE: cycle,
            DRIFT: {DRIFT: self.parameters["drift_sd"]},
        }
        for name in self._with_offset:
            shocks[offset_name(name)] = {offset_name(name): self.parameters[f"offset_sd_{name}"]}
        if self._momentum:
            stationary_sd = self._trend_sd / jnp.sqrt(1 - self.parameters["momentum"] ** 2)
            shocks[MOMENTUM] = {MOMENTUM: stationary_sd}
        return shocks

    def transition(self, year: Year) -> Matrix:
        rho = self.parameters["rho"]
        growth = {DRIFT: 1.0, CYCLE: rho - 1}
        matrix: Matrix = {name: {name: 1.0} for name in self.constants} | {CYCLE: {CYCLE: rho}}
        if self._momentum:
            matrix[MOMENTUM] = {MOMENTUM: self.parameters["momentum"]}
            growth |= matrix[MOMENTUM]
        for position, anchor in enumerate(self.layout.anchors):
            matrix[anchor] = growth | {anchor: year.carried[position]}
        return matrix | {GROWTH: growth, LEVEL: growth | {LEVEL: 1.0}}

    def shocks(self, year: Year) -> Matrix:
        """The step to the next year, as loadings on the unit shocks LEVEL and CYCLE."""
        trend = {LEVEL: self._trend_sd * year.shock_scale}
        cycle = {CYCLE: self._cycle_sd * year.shock_scale}
        matrix = {name: trend | cycle for name in (LEVEL, GROWTH, *self.layout.anchors)}
        return matrix | {CYCLE: cycle} | ({MOMENTUM: trend} if self._momentum else {})

    def measurements(self, year: Year) -> list[Measurement]:
        found = []
        for position, (series, element) in enumerate(self.layout.slots):
            row = {element: self.parameters[f"loading_{series}"]}
            if series in self._with_offset:
                row[offset_name(series)] = 1.0
            noise_sd = self.parameters[f"sigma_{series}"] * year.noise_scale[position]
            found.append(Measurement(row, noise_sd, year.seen[position]))
        return found

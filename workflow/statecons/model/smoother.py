"""The simulation smoother of Durbin and Koopman (2002), on the linearised model.

A draw is a path simulated from the model, plus the smoothed mean given the real data less the
simulated data. With all shocks at zero it is the smoothed mean itself.
"""

from collections.abc import Callable, Mapping
from typing import NamedTuple

import jax
import jax.numpy as jnp
import numpy as np

from statecons.model import divisions, lanes
from statecons.model.batches import batch_size, map_batches
from statecons.model.compilation import compiled
from statecons.model.filter import filled, no_tilt, refilter, run_filter, smooth_back
from statecons.model.lanes import Lane, Vector
from statecons.model.panel import LEVEL, Panel
from statecons.model.particles import by_particle, with_areas
from statecons.model.specification import Specification
from statecons.model.system import System, offset_name
from statecons.precision import in_float64

_MOST_KEPT = 4 * 10**7  # random numbers, of eight bytes each


class Shocks(NamedTuple):
    """Standard normal numbers. The particle is the last axis of each."""

    initial: Vector  # (area)
    steps: Vector  # (year, area)
    noise: Lane  # (year, slot, area)
    group_noise: Lane  # (group, observation)
    group_offsets: Lane  # (group, series)
    planted: Lane  # (year, area): extra growth into the next year, in logs and not random


class Paths(NamedTuple):
    """The particle is the first axis of each."""

    level: Lane  # (year, area)
    constants: dict[str, np.ndarray]  # the drift and the offsets, (area)
    group_offsets: dict[str, np.ndarray]  # (group)


def _simulate(system: System, shocks: Shocks) -> tuple[Vector, Lane, Lane]:
    """The first state, the levels and the observations of a path with mean zero."""

    def step(state: Vector, inputs: tuple) -> tuple[Vector, tuple[Lane, Lane]]:
        year, step_shocks, noise, planted = inputs
        values = [
            lanes.dot(measurement.row, state) + measurement.noise_sd * noise[position]
            for position, measurement in enumerate(system.measurements(year))
        ]
        moved = lanes.apply(system.transition(year), state)
        moved = lanes.plus(moved, 1.0, lanes.apply(system.shocks(year), step_shocks))
        moved = lanes.plus(moved, 1.0, system.inputs(year, values))
        moved = lanes.plus(moved, planted, dict.fromkeys(system.growing, 1.0))
        return moved, (state[LEVEL], jnp.stack(values))

    first = dict.fromkeys(system.names, 0.0) | lanes.apply(system.initial_shocks(), shocks.initial)
    inputs = (system.arrays.years, shocks.steps, shocks.noise, shocks.planted)
    _, (level, values) = jax.lax.scan(step, filled(first, system.shape), inputs)
    return first, level, values


def _draws(system: System, shocks: Shocks) -> Paths:
    paths = by_particle(_draw, system, shocks)
    real = slice(system.shape[0])
    constants = {name: values[..., real] for name, values in paths.constants.items()}
    return Paths(paths.level[..., real], constants, paths.group_offsets)


def _for_every_area(system: System, shocks: Shocks) -> Shocks:
    """With zeros for the areas that `by_particle` adds."""
    by_area = {name: getattr(shocks, name) for name in ("initial", "steps", "noise", "planted")}
    return shocks._replace(**jax.tree.map(lambda lane: with_areas(lane, system.shape[0]), by_area))


def _draw(system: System, shocks: Shocks) -> Paths:
    shocks = _for_every_area(system, shocks)
    _, gains, means, _ = run_filter(system)
    first, simulated_level, simulated_values = _simulate(system, shocks)
    start = system.initial_mean()
    values = system.arrays.years.value - simulated_values

    def smooth(tilt: Lane) -> tuple[Lane, Vector]:
        level, shift = smooth_back(
            system, gains, refilter(system, gains, start, values, tilt), tilt
        )
        return simulated_level + level, shift

    level, shift = smooth(no_tilt(system))
    group_offsets = {}
    if system.arrays.aggregates is not None:
        own_level, _ = smooth_back(system, gains, means, no_tilt(system))
        update = divisions.linearise(system, gains, own_level)
        offset_shocks = jnp.moveaxis(shocks.group_offsets, -1, 0)
        residual = (
            update.residual
            - divisions.measure(system, update, level - own_level)
            - jnp.einsum("pgos,pgs->pgo", update.offset_factor, offset_shocks)
            - update.noise_sd * jnp.moveaxis(shocks.group_noise, -1, 0)
        )
        tilt, offset_shift = divisions.spread(system, update, residual)
        level, shift = smooth(tilt)
        offsets = (offset_shocks + offset_shift) * divisions.by_series(system, "offset_sd")[:, None]
        for position, series in enumerate(system.layout.aggregate_series):
            group_offsets[offset_name(series)] = offsets[..., position]
    constants = {name: (start[name] + first[name] + shift[name]).T for name in system.constants}
    return Paths(jnp.moveaxis(level, -1, 0), constants, group_offsets)


class Smoother:
    """Compiled once for a panel's shape."""

    @in_float64
    def __init__(self, spec: Specification, panel: Panel, threads: int = 1) -> None:
        self._panel, self._threads = panel, threads
        self.batch_size = batch_size(panel)
        probe = System(spec, panel.layout, panel.arrays, dict.fromkeys(spec.sampled, np.zeros(1)))
        self._initial_names = list(probe.initial_shocks())
        self._step_names = probe.step_shocks
        self._compiled = compiled(_draws, spec, panel.layout)
        self._arrays = jax.device_put(panel.arrays)

    def shocks(self, numbers: Callable[[tuple[int, ...]], np.ndarray]) -> Shocks:
        """One batch's shocks, from a source of arrays such as `rng.standard_normal`."""
        years, slots, areas, _ = self._panel.arrays.years.value.shape
        aggregates = self._panel.arrays.aggregates
        groups, length, series = (0, 0, 0) if aggregates is None else aggregates.series.shape
        return Shocks(
            {name: numbers((areas, self.batch_size)) for name in self._initial_names},
            {name: numbers((years, areas, self.batch_size)) for name in self._step_names},
            numbers((years, slots, areas, self.batch_size)),
            numbers((groups, length, self.batch_size)),
            numbers((groups, series, self.batch_size)),
            np.zeros((years, areas, self.batch_size)),
        )

    def run(
        self, sampled: Mapping[str, np.ndarray], shocks_of_batch: Callable[[int], Shocks]
    ) -> Paths:
        """A path for each particle. `shocks_of_batch` gets the batch's number, from 0."""
        return map_batches(
            lambda batch, number: self._compiled(self._arrays, batch, shocks_of_batch(number)),
            sampled,
            self.batch_size,
            self._threads,
        )

    @in_float64
    def means(self, sampled: Mapping[str, np.ndarray]) -> Paths:
        """The smoothed means at each particle. `sampled` has an array over particles for each name."""
        zeros = jax.device_put(self.shocks(np.zeros))
        return self.run(sampled, lambda _: zeros)

    def draws(
        self, sampled: Mapping[str, np.ndarray], seed: int, kept: dict | None = None
    ) -> Paths:
        """One random path at each particle. Each batch has its own stream, so threads change nothing.

        Smoothers that share a dict `kept` draw the same random numbers only once.
        """
        arrays, names = jax.tree.flatten(self.shocks(np.empty))
        layout = (names, *(each.shape for each in arrays))
        room = _MOST_KEPT // sum(each.size for each in arrays)

        def random_shocks(number: int) -> Shocks:
            key = (seed, number, layout)
            if kept is not None and key in kept:
                return kept[key]
            stream = np.random.SeedSequence(seed, spawn_key=(number,))
            shocks = self.shocks(np.random.default_rng(stream).standard_normal)
            if kept is not None and len(kept) < room:
                kept[key] = shocks
            return shocks

        return self.run(sampled, random_shocks)

    def responses(self, point: Mapping[str, float], moves: np.ndarray) -> np.ndarray:
        """How estimated levels shift when true growth moves, at one value of the parameters.

        `moves` is (case, year, area), with growth into the second year first. A draw is a path
        plus the smoothed data less the smoothed path, so it shows what the smoother loses.
        """
        zeros = self.shocks(np.zeros)
        steps = np.pad(moves, [(0, -len(moves) % self.batch_size), (0, 1), (0, 0)])
        batches = np.moveaxis(steps.reshape(-1, self.batch_size, *steps.shape[1:]), 1, -1)
        same = {name: np.full(len(moves), value) for name, value in point.items()}
        moved = self.run(same, lambda number: zeros._replace(planted=batches[number])).level
        lost = moved - self.means({name: values[:1] for name, values in same.items()}).level
        return np.pad(moves.cumsum(axis=1), [(0, 0), (1, 0), (0, 0)]) - lost

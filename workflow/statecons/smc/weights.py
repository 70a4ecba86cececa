"""Particle weights, kept in logs: their effective size, tempering and resampling."""

import numpy as np


def effective_size(log_weight: np.ndarray) -> float:
    """(sum of w)^2 / sum of w^2. The weights need not be normalised."""
    weight = np.exp(log_weight - np.max(log_weight))
    return float(weight.sum() ** 2 / (weight @ weight))


def next_temperature(
    temperature: float, log_weight: np.ndarray, score: np.ndarray, retention: float
) -> float:
    """The temperature at which the effective sample size falls to `retention` of today's.

    The carried weights count (Cai et al. 2021). Particles with no likelihood die at any step,
    however small, so they are left out of today's size.
    """
    alive = np.isfinite(score)
    log_weight, score = log_weight[alive], score[alive] - score[alive].max()
    target = retention * effective_size(log_weight)

    def holds(step: float) -> bool:
        return effective_size(log_weight + step * score) >= target

    if holds(1 - temperature):
        return 1.0
    # Steps span many orders of magnitude, so the bisection is on their logarithm.
    low, high = -700.0, np.log(1 - temperature)
    for _ in range(50):
        middle = (low + high) / 2
        low, high = (middle, high) if holds(np.exp(middle)) else (low, middle)
    return temperature + float(np.exp(low))


def systematic_resample(rng: np.random.Generator, weight: np.ndarray, count: int) -> np.ndarray:
    """Sorted indexes; particle i appears floor or ceiling of count * weight[i] times."""
    edges = np.cumsum(weight)
    return np.searchsorted(edges / edges[-1], (rng.random() + np.arange(count)) / count, "right")

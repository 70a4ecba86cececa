"""Inference on one endogenous treatment that holds up when its instruments are weak."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy import optimize, special, stats

from statecons.errors import EstimationError
from statecons.estimators.covariance import Robust, score_covariance
from statecons.estimators.design import Design
from statecons.estimators.regression import Estimate
from statecons.estimators.sets import EMPTY, INTERVAL, TWO_RAYS, WHOLE_LINE


class ReducedForm(NamedTuple):
    """The instruments' coefficients for the outcome and for the treatment."""

    outcome: np.ndarray
    first_stage: np.ndarray
    covariance: np.ndarray  # of both, the outcome's first
    degrees: float

    def statistic(self, on_outcome: float, on_treatment: float) -> float:
        """The Wald statistic that a combination of the two is zero, over the instrument count."""
        size = len(self.outcome)
        mix = np.kron([on_outcome, on_treatment], np.eye(size))
        gap = on_outcome * self.outcome + on_treatment * self.first_stage
        return float(gap @ np.linalg.solve(mix @ self.covariance @ mix.T, gap)) / size


def reduced_form(design: Design, errors: Robust) -> ReducedForm:
    size = design.z.shape[1]
    if design.x.shape[1] != 1 or not design.model.instruments:
        raise EstimationError("Weak-instrument methods take one instrumented treatment.")
    if size >= errors.group_count(design.rows):
        raise EstimationError(f"There are too few groups to test {size} instruments jointly.")
    targets = np.column_stack([design.y, design.x])
    inverse = np.linalg.pinv(design.z)
    slopes = inverse @ targets
    influence = np.hstack([inverse.T * e[:, None] for e in (targets - design.z @ slopes).T])
    return ReducedForm(*slopes.T, *score_covariance(influence, design, errors, size))  # type: ignore[call-arg]


def kleibergen_paap_f(form: ReducedForm) -> float:
    """With one treatment, the rk Wald F is the first stage's robust F."""
    statistic = form.statistic(0, 1)
    return statistic if statistic >= 0 else np.nan


def anderson_rubin(form: ReducedForm, level: float) -> tuple[float, float, str | None]:
    """The values that the test does not reject, as ends and a kind of set.

    Several instruments can give none, or more pieces than two. Gaps are then filled in, all but the
    widest of an unbounded set.
    """
    size = len(form.outcome)
    if np.linalg.eigvalsh(_unit_diagonal(form.covariance))[0] < -1e-8:
        return np.nan, np.nan, None
    limit = stats.f.ppf(level, size, min(form.degrees, 1e9))
    # An angle stands for centre + scale * tan(angle), so that the search reaches infinity.
    weighted = np.linalg.solve(form.covariance[size:, size:], form.first_stage)
    centre = weighted @ form.outcome / (weighted @ form.first_stage)
    mix = np.kron([1, -centre], np.eye(size))
    scale = np.sqrt(np.trace(mix @ form.covariance @ mix.T)) / np.linalg.norm(form.first_stage)

    def excess(angle: float) -> float:
        return (
            form.statistic(np.cos(angle), -centre * np.cos(angle) - scale * np.sin(angle)) - limit
        )

    angles = np.linspace(-np.pi / 2, np.pi / 2, 601)
    is_inside = [excess(angle) <= 0 for angle in angles]
    ends = [
        centre + scale * np.tan(optimize.brentq(excess, angles[at], angles[at + 1], xtol=1e-14))
        for at in np.flatnonzero(np.diff(is_inside))
    ]
    if not ends:
        return (-np.inf, np.inf, WHOLE_LINE) if is_inside[0] else (np.nan, np.nan, EMPTY)
    if is_inside[0]:
        low, high = max(list(pairwise(ends))[::2], key=lambda gap: gap[1] - gap[0])
        return low, high, TWO_RAYS
    return ends[0], ends[-1], INTERVAL


def _unit_diagonal(covariance: np.ndarray) -> np.ndarray:
    sd = np.sqrt(np.abs(np.diag(covariance)))
    return covariance / np.outer(sd, sd)


def with_anderson_rubin(estimate: Estimate, form: ReducedForm, level: float) -> Estimate:
    low, high, kind = anderson_rubin(form, level)
    return estimate._replace(ci_low=low, ci_high=high, set_type=kind)


def andrews_armstrong(form: ReducedForm) -> tuple[float, float]:
    """The estimate that is unbiased if the one first-stage coefficient is positive, and its error.

    Andrews and Armstrong (2017). The error is that of 2SLS, at this estimate.
    """
    if len(form.outcome) != 1:
        raise EstimationError("The unbiased estimator takes one instrument.")
    (outcome,), (first,), ((var_outcome, cross), (_, var_first)) = form[:3]
    sd = np.sqrt(var_first)
    # The normal tail over its density, in a form that does not underflow.
    inverse = np.sqrt(np.pi / 2) * special.erfcx(first / sd / np.sqrt(2)) / sd
    value = inverse * (outcome - first * cross / var_first) + cross / var_first
    return value, np.sqrt(var_outcome - 2 * value * cross + value**2 * var_first) / abs(first)

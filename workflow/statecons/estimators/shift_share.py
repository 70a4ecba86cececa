"""Shift-share instruments: errors that follow the shares, and what each share contributes."""

import numpy as np
import pandas as pd

from statecons.estimators.design import Design
from statecons.estimators.regression import Estimate, coefficients, with_interval
from statecons.estimators.weak_instruments import ReducedForm, with_anderson_rubin


def _weighted(design: Design, shares: np.ndarray) -> np.ndarray:
    weight = design.model.weight
    return shares * np.sqrt(design.rows[[weight]].to_numpy(float)) if weight else shares


def akm(
    design: Design, shares: np.ndarray, clusters: np.ndarray, level: float
) -> tuple[Estimate, Estimate]:
    """The estimate with the error of Adao, Kolesar and Morales (2019), then with their AKM0 set.

    `shares` is the design's rows by sector, and `clusters` groups the sectors. There is no
    small-sample factor. AKM0 imposes the null on the residuals, so it is an Anderson-Rubin set.
    """
    shares, z = _weighted(design, shares), design.z[:, 0]
    shifts = np.linalg.lstsq(shares, z, rcond=1e-10)[0]
    targets = np.column_stack([design.y, design.x])
    scores = pd.DataFrame(shifts[:, None] * (shares.T @ targets)).groupby(clusters).sum().to_numpy()
    outcome, first_stage = z @ targets
    (value,), covariance = coefficients(design), scores.T @ scores
    variance = np.array([1, -value]) @ covariance @ [1, -value] / first_stage**2
    plain = with_interval(design.model.treatments[0], value, len(z), variance, level)
    form = ReducedForm(np.array([outcome]), np.array([first_stage]), covariance, np.inf)
    return plain, with_anderson_rubin(plain, form, level)


def rotemberg(design: Design, shares: np.ndarray, shifts: np.ndarray) -> pd.DataFrame:
    """For each sector, its `weight` and the `estimate` with its share as the only instrument.

    Goldsmith-Pinkham, Sorkin and Swift (2020). The weighted estimates add up to the IV estimate.
    """
    shares = _weighted(design, shares)
    outcome, first_stage = shares.T @ design.y, shares.T @ design.x[:, 0]
    estimate = outcome / np.where(first_stage == 0, np.nan, first_stage)
    return pd.DataFrame(
        {"weight": shifts * first_stage / (shifts @ first_stage), "estimate": estimate}
    )

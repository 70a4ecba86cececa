"""A regression's arrays, with fixed effects and controls partialled out."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyhdfe
from scipy import linalg

from statecons.errors import EstimationError

_COLLINEAR = 1e-8  # of a column's original length


@dataclass(frozen=True)
class Model:
    """Column names. With instruments, every treatment is endogenous. A constant is always in."""

    outcome: str
    treatments: Sequence[str]
    instruments: Sequence[str] = ()
    controls: Sequence[str] = ()
    absorb: Sequence[str] = ()
    weight: str | None = None


@dataclass(frozen=True)
class Design:
    """Arrays are residuals, scaled by the root of the weight. Without instruments, z is x."""

    model: Model
    rows: pd.DataFrame
    y: np.ndarray
    x: np.ndarray
    z: np.ndarray
    control_count: int


def build_design(data: pd.DataFrame, model: Model) -> Design:
    """Rows with a missing value or no weight are left out, as are redundant columns."""
    numeric = [model.outcome, *model.treatments, *model.instruments, *model.controls]
    needed = [*numeric, *model.absorb, *filter(None, [model.weight])]
    if absent := [name for name in needed if name not in data]:
        raise EstimationError(f"The data has no column {', '.join(absent)}.")
    rows = data[data[list(dict.fromkeys(needed))].notna().all(axis=1)]
    if model.weight:
        if (rows[model.weight] < 0).any():
            raise EstimationError(f"The weights in {model.weight} must not be negative.")
        rows = rows[rows[model.weight] > 0]
    values = rows[numeric].to_numpy(float)
    if not np.isfinite(values).all():
        raise EstimationError(
            f"{numeric[np.isinf(values).any(axis=0).argmax()]} has an infinite value."
        )
    if len(rows) < len(model.treatments) + 2:
        raise EstimationError(f"Only {len(rows)} rows are complete.")
    weight = rows[[model.weight]].to_numpy(float) if model.weight else np.ones((len(rows), 1))
    # In units of each column's length, so that tolerances do not depend on its scale.
    length = np.sqrt((weight * values**2).sum(axis=0))
    length[length == 0] = 1.0
    within = np.sqrt(weight) * absorb(rows, model.absorb, values / length, weight)

    ends = np.cumsum([1, len(model.treatments), len(model.instruments)])
    basis = _basis(within[:, ends[2] :])[0]
    within = within[:, : ends[2]] - basis @ (basis.T @ within[:, : ends[2]])
    x_kept = _basis(within[:, 1 : ends[1]])[1]
    z_kept = _basis(within[:, ends[1] :])[1]
    if lost := [name for at, name in enumerate(model.treatments) if at not in x_kept]:
        raise EstimationError(f"{lost[0]} does not vary, given the effects and the other columns.")
    if model.instruments and len(z_kept) < len(x_kept):
        raise EstimationError("Too few instruments vary, given the effects and the controls.")
    y, x, z, _ = np.split(within * length[: ends[2]], ends, axis=1)
    return Design(model, rows, y[:, 0], x, z[:, z_kept] if model.instruments else x, basis.shape[1])


def group_codes(rows: pd.DataFrame, columns: Sequence[str]) -> np.ndarray:
    """Integer codes, a column each. With no columns, all rows are one group."""
    codes = [pd.factorize(rows[name])[0] for name in columns]
    return np.column_stack(codes or [np.zeros(len(rows), int)])


def absorb(
    rows: pd.DataFrame, effects: Sequence[str], values: np.ndarray, weight: np.ndarray
) -> np.ndarray:
    codes = group_codes(rows, effects)
    codes = codes[:, codes.max(axis=0) > 0]
    if not codes.size:
        return values - np.average(values, axis=0, weights=weight[:, 0])
    options = {"tol": 1e-14, "acceleration": "none"} if codes.shape[1] > 1 else None
    algorithm = pyhdfe.create(codes, drop_singletons=False, compute_degrees=False, options=options)
    return algorithm.residualize(values, weight)


def _basis(columns: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """An orthonormal basis, and the positions of the columns that span it."""
    if not columns.shape[1]:
        return columns, np.array([], int)
    q, r, order = linalg.qr(columns, mode="economic", pivoting=True)
    rank = int((np.abs(np.diag(r)) > _COLLINEAR).sum())
    return q[:, :rank], np.sort(order[:rank])

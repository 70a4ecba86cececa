"""The paper's model in statsmodels, with drifts and offsets given, which favours it."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from statsmodels.tsa.statespace.kalman_filter import MEMORY_CONSERVE, KalmanFilter

from statecons.estimate.problem import Problem

_SIZE = 7  # trend, cycle and five lagged levels


def _level(lag: int) -> np.ndarray:
    return np.eye(_SIZE)[[0, 1]].sum(axis=0) if lag == 0 else np.eye(_SIZE)[1 + lag]


def block_filter(
    problem: Problem, states: Sequence[str], values: Mapping[str, float], point: pd.DataFrame
) -> KalmanFilter:
    """One filter for these states and their divisions, which are linearised at `point`."""
    groups = np.array([problem.group_of[state] for state in states])
    rows = problem.in_likelihood
    rows = rows[rows["area"].isin([*states, *groups])]
    years = pd.RangeIndex(problem.initial_state["year"].iloc[0], rows["year"].max() + 1)
    data = rows.pivot(index="year", columns=["series", "area", "span"], values="value").reindex(
        years
    )
    size, has_groups = _SIZE * len(states), rows["area"].isin(groups).any()
    people, point = problem.people.loc[years, states], point.loc[years, states]
    design = np.zeros((data.shape[1], size, len(years)))
    for at, (_, area, span) in enumerate(data.columns):
        for lag, sign in [(0, 1), (span, -1)][: 1 + (span > 0)]:
            weight = np.tile(np.equal(states, area), (len(years), 1)).astype(float)
            if area in groups:
                spending = (people * np.exp(point)).shift(lag).bfill() * (groups == area)
                weight = spending.div(spending.sum(axis=1), axis=0).to_numpy()
                members = (people.shift(lag).bfill() * (groups == area)).sum(axis=1)
                constant = np.log(spending.sum(axis=1) / members) - (
                    weight * point.shift(lag).bfill()
                ).sum(axis=1)
                data.iloc[:, at] -= sign * constant
            design[at] += sign * np.kron(weight, _level(lag)).T

    model = KalmanFilter(
        k_endog=data.shape[1], k_states=size, k_posdef=2 * len(states), tolerance=0
    )
    model.bind(np.ascontiguousarray(data.to_numpy()))
    transition = np.vstack([np.diag([1, values["rho"], 0, 0, 0, 0, 0])[:2], *map(_level, range(5))])
    shocks = values["sigma"] ** 2 * np.array([values["lam"], 1 - values["lam"]])
    each = np.eye(len(states))
    first = problem.initial_state.set_index("state").loc[states]
    model["design"] = design if has_groups else design[..., 0]
    model["transition"] = np.kron(each, transition)
    model["selection"] = np.kron(each, np.eye(_SIZE, 2))
    model["state_cov"] = np.kron(each, np.diag(shocks))
    model["state_intercept"] = np.tile(values["drift_mean"] * np.eye(_SIZE)[0], len(states))
    model["obs_cov"] = np.diag([values[f"sigma_{series}"] ** 2 for series, *_ in data.columns])
    variance = np.zeros((len(states), _SIZE))
    variance[:, 0] = first["sd"] ** 2
    variance[:, 1] = shocks[1] / (1 - values["rho"] ** 2)
    model.initialize_known(np.kron(first["mean"], np.eye(_SIZE)[0]), np.diag(variance.ravel()))
    model.set_conserve_memory(MEMORY_CONSERVE)
    return model

"""The middle of a sandwich covariance, for each kind of dependence.

With `adjust`, it is multiplied by G/(G-1) (N-1)/(N-K), and tests use Student's t with G-1 degrees of
freedom. G counts clusters, periods or nodes, as each class says. K counts slopes and absorbed effects,
less effects nested in a cluster. Without `adjust` there is no factor, and tests are normal.
"""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd
import pyhdfe
from linearmodels.iv.covariance import kernel_weight_bartlett
from linearmodels.shared.covariance import cov_cluster, cov_kernel

from statecons.errors import EstimationError
from statecons.estimators.design import Design, group_codes


@dataclass(frozen=True)
class Robust:
    """Heteroskedasticity only. G is N, so the factor is N/(N-K), and t has N-K degrees of freedom."""

    adjust: bool = field(default=True, kw_only=True)

    def columns(self) -> list[str]:
        return []

    def nesting(self) -> list[str]:
        """The columns in which absorbed effects may be nested."""
        return self.columns()

    def group_count(self, rows: pd.DataFrame) -> int:
        return min((rows[name].nunique() for name in self.columns()), default=len(rows))

    def middle(self, scores: np.ndarray, rows: pd.DataFrame) -> np.ndarray:
        return scores.T @ scores


@dataclass(frozen=True)
class Clustered(Robust):
    """One way, or two as V(first) + V(second) - V(both). G is the smaller number of clusters."""

    first: str
    second: str | None = None

    def columns(self) -> list[str]:
        return [self.first, *filter(None, [self.second])]

    def middle(self, scores: np.ndarray, rows: pd.DataFrame) -> np.ndarray:
        codes = group_codes(rows, self.columns()).T
        total = np.sum([_within(scores, each) for each in codes], axis=0)
        return total - _within(scores, _jointly(*codes)) if self.second else total


@dataclass(frozen=True)
class DriscollKraay(Robust):
    """Bartlett weights on each period's total score. G counts periods.

    Lags follow `time`, so periods across a gap are not neighbours. On one series it is Newey-West.
    """

    time: str
    lags: int

    def columns(self) -> list[str]:
        return [self.time]

    def middle(self, scores: np.ndarray, rows: pd.DataFrame) -> np.ndarray:
        period = rows[self.time].to_numpy(int)
        totals = np.zeros((np.ptp(period) + 1 + self.lags, scores.shape[1]))
        np.add.at(totals, period - period.min(), scores)
        return len(totals) * cov_kernel(totals, kernel_weight_bartlett(self.lags))


@dataclass(frozen=True)
class Dyadic(Robust):
    """Any two rows that share a node may be dependent (Aronow, Samii and Assenova). G counts nodes.

    Summing over nodes counts twice the rows that share both, so each dyad's sum is taken off.
    """

    first: str
    second: str

    def columns(self) -> list[str]:
        return [self.first, self.second]

    def nesting(self) -> list[str]:
        return []

    def group_count(self, rows: pd.DataFrame) -> int:
        return len({*rows[self.first].unique(), *rows[self.second].unique()})

    def middle(self, scores: np.ndarray, rows: pd.DataFrame) -> np.ndarray:
        nodes = pd.factorize(pd.concat([rows[self.first], rows[self.second]]))[0]
        ends = np.sort(nodes.reshape(2, -1), axis=0)
        if (ends[0] == ends[1]).any():
            raise EstimationError("A dyad has the same node at both ends.")
        return _within(np.vstack([scores, scores]), nodes) - _within(scores, _jointly(*ends))


def _jointly(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    return first * (second.max() + 1) + second


def _within(scores: np.ndarray, clusters: np.ndarray) -> np.ndarray:
    if len(np.unique(clusters)) == len(clusters):
        return scores.T @ scores
    return len(scores) * cov_cluster(scores, clusters)


def score_covariance(
    scores: np.ndarray, design: Design, errors: Robust, slopes: int
) -> tuple[np.ndarray, float]:
    """The covariance of the scores' sum, and the degrees of freedom of tests that use it."""
    rows, count = design.rows, len(design.rows)
    if any(name not in rows or rows[name].isna().any() for name in errors.columns()):
        raise EstimationError(f"Every row needs a value of {' and '.join(errors.columns())}.")
    groups = errors.group_count(rows)
    spare = count - slopes - design.control_count - _absorbed_count(design, errors)
    if groups < 2 or spare < 1:
        raise EstimationError(f"{count} rows in {groups} groups are too few for a standard error.")
    middle = errors.middle(scores, rows)
    if not errors.adjust:
        return middle, np.inf
    factor = groups / (groups - 1) * (count - 1) / spare
    return factor * middle, groups - 1 if errors.columns() else spare


def _absorbed_count(design: Design, errors: Robust) -> int:
    rows, clusters = design.rows, errors.nesting()
    free = [
        effect
        for effect in design.model.absorb
        if rows[effect].nunique() > 1
        and not any(rows.groupby(effect, observed=True)[c].nunique().max() == 1 for c in clusters)
    ]
    return pyhdfe.create(group_codes(rows, free), drop_singletons=False).degrees if free else 1

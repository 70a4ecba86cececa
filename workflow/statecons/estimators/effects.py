"""Fixed effects, factored once and then taken out of any number of columns."""

import numpy as np
import pyhdfe
from scipy import sparse
from scipy.linalg import cho_solve, lapack

from statecons.errors import EstimationError

_MOST_SOLVED = 1500  # levels outside the largest effect. Beyond it, iterating is quicker.
_MOST_DENSE = 10**6  # cells in the table of those levels by the largest effect's
_MOST_ITERATIONS = 20_000
_REDUNDANT = 1e-11  # the share of a level's weight that the other levels leave unexplained


class Effects:
    """The weighted projection off dummies for `codes` (row by effect). `weight` is by row.

    The effect with the most levels is removed by its means. The normal equations of the others, net
    of it, are few and are solved directly, so the result is exact however unbalanced the panel is.
    """

    def __init__(self, codes: np.ndarray, weight: np.ndarray) -> None:
        self.codes, self.weight = codes, weight
        self._weight = (weight / weight.max())[:, None]
        effects = [np.unique(each, return_inverse=True)[1] for each in codes.T]
        self._largest, *others = sorted(effects, key=np.max, reverse=True)
        self._others = [each for each in others if each.any()]
        self._totals = np.bincount(self._largest, self._weight[:, 0])
        self._means = indicators(self._largest, self._weight[:, 0] / self._totals[self._largest])
        self._is_solved = 0 < sum(each.max() + 1 for each in self._others) <= _MOST_SOLVED
        if self._is_solved:
            self._factor_the_others()

    def _factor_the_others(self) -> None:
        firsts = np.cumsum([0, *(each.max() + 1 for each in self._others)])
        count, weight = firsts[-1], self._weight[:, 0]
        # Effect by row, in one numbering of all their levels.
        self._levels = np.array(self._others) + firsts[:-1, None]
        weights = np.tile(weight, len(self._levels))
        starts = len(self._levels) * np.arange(len(weight) + 1)
        by_row = (np.repeat(weight, len(self._levels)), self._levels.T.ravel(), starts)
        self._sums = sparse.csc_array(by_row, shape=(count, len(weight)))
        normal = np.zeros((count, count))
        for each in self._levels:
            cells = (count * each + self._levels).ravel()
            normal += np.bincount(cells, weights, count**2).reshape(count, count)
        self._scale = 1 / np.sqrt(np.diag(normal))
        groups, size = np.tile(self._largest, len(self._levels)), len(self._totals)
        entries, levels = weights / np.sqrt(self._totals[groups]), self._levels.ravel()
        if count * size <= _MOST_DENSE:
            shared = np.bincount(size * levels + groups, entries, count * size).reshape(count, size)
        else:
            shared = sparse.coo_array((entries, (levels, groups))).tocsr()
        normal = (normal - shared @ shared.T) * np.outer(self._scale, self._scale)
        # Pivoting finds the levels that the rest make redundant.
        root, order, rank, _ = lapack.dpstrf(normal, tol=_REDUNDANT)
        rank *= normal.diagonal().max() > _REDUNDANT  # LAPACK does not test the first pivot
        self._root, self._kept = root[:rank, :rank], order[:rank] - 1

    def _fitted_others(self, values: np.ndarray) -> np.ndarray:
        sums, scale = self._sums @ values, self._scale[self._kept, None]
        found = np.zeros_like(sums)
        found[self._kept] = scale * cho_solve(
            (self._root, False), scale * sums[self._kept], check_finite=False
        )
        return found[self._levels].sum(axis=0)

    def _less_means(self, values: np.ndarray) -> np.ndarray:
        return values - (self._means @ values)[self._largest]

    def remove(self, values: np.ndarray) -> np.ndarray:
        """The residuals of `values` (row by column), not scaled by the weights."""
        values = self._less_means(values)
        if self._others and not self._is_solved:
            return self._iterate(values)
        if self._others and self._root.size:
            for _ in range(2):  # the second pass removes the first's rounding
                values = values - self._less_means(self._fitted_others(values))
        return values

    def _iterate(self, values: np.ndarray) -> np.ndarray:
        size = np.abs(values).max(axis=0)
        size[size == 0] = 1.0
        algorithm = pyhdfe.create(
            np.column_stack([self._largest, *self._others]),
            drop_singletons=False,
            compute_degrees=False,
            options={"tol": 1e-14, "acceleration": "none", "iteration_limit": _MOST_ITERATIONS},
        )
        try:
            return size * algorithm.residualize(values / size, self._weight)
        except RuntimeError as fault:
            raise EstimationError(
                "The effects could not be absorbed: too few rows connect their levels."
            ) from fault


def indicators(codes: np.ndarray, entries: np.ndarray | None = None) -> sparse.csc_array:
    """Group by row, with each row's entry (one by default) in its group. Times values, it sums."""
    entries = np.ones(len(codes)) if entries is None else entries
    return sparse.csc_array(
        (entries, codes, np.arange(len(codes) + 1)), shape=(codes.max() + 1, len(codes))
    )


def without_singletons(codes: np.ndarray) -> np.ndarray:
    """Which rows are left when those alone in a level of an effect are dropped, again and again.

    Such a row is fitted exactly, so it says nothing of the slopes (Correia 2015).
    """
    is_kept = np.ones(len(codes), bool)
    while True:
        is_alone = np.zeros(len(codes), bool)
        for effect in codes.T:
            is_alone |= is_kept & (np.bincount(effect, is_kept)[effect] == 1)
        if not is_alone.any():
            return is_kept
        is_kept &= ~is_alone

"""A factor model with zero restrictions, by maximum likelihood (Del Negro 2000, appendix A).

Each unit has a few concepts, such as output and consumption, and each concept one or two measures.
A concept loads on a factor that all units share and on its own group's, and has a local part that
may covary with the unit's other concepts. Measures of one concept differ by independent errors.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy import optimize

from statecons.estimators import factor_curvature
from statecons.estimators.factor_data import checked_data

# Every measure keeps this much error variance, as a share of the data's mean variance. Without it, a
# variance that goes to zero takes the covariance's inverse with it.
FLOOR = 1e-4
_ECM_STEPS = 60


class Parameters(NamedTuple):
    """What is estimated, in the units of the model's data."""

    loadings: Any  # unit, concept, (shared, group)
    local: Any  # unit, concept, concept: a lower triangular root of the local covariance
    error_sd: Any  # unit, measure: zero for a concept's only measure, whose error is local


class Structure(NamedTuple):
    """Which concept each measure is of, and which two factors each unit loads on."""

    concept: Any  # measure by concept, 0 or 1
    factor: Any  # unit by (shared, group) by factor, 0 or 1


class Moments(NamedTuple):
    """The likelihood, and what the data say of the factors."""

    log_likelihood: Any
    scores: Any  # E[factors | data], time by factor
    uncertainty: Any  # their covariance
    precision: Any  # of each unit's measures given the factors


def _moments(p: Parameters, structure: Structure, data: np.ndarray) -> Moments:
    root = structure.concept @ p.local
    own = root @ root.swapaxes(1, 2) + (p.error_sd**2 + FLOOR)[..., None] * np.eye(data.shape[2])
    precision = np.linalg.inv(own)
    loadings = structure.concept @ p.loadings @ structure.factor
    weighted = (precision @ loadings).reshape(-1, loadings.shape[2])
    information = np.eye(loadings.shape[2]) + loadings.reshape(weighted.shape).T @ weighted
    uncertainty = np.linalg.inv(information)
    news = data.reshape(len(data), -1) @ weighted
    by_unit = data.swapaxes(0, 1)
    squares = ((by_unit @ precision) * by_unit).sum() - (news @ uncertainty * news).sum()
    determinant = np.linalg.slogdet(own)[1].sum() + np.linalg.slogdet(information)[1]
    total = -0.5 * (len(data) * (determinant + len(weighted) * np.log(2 * np.pi)) + squares)
    return Moments(total, news @ uncertainty, uncertainty, precision)


@dataclass(frozen=True)
class FactorModel:
    """measure = loadings x (shared factor, group's factor) + local part + error, all normal.

    Factors are independent, with variance one. Data in other units are refused, because FLOOR and the
    starting values are absolute: `factor_data.standardised` puts them in these.
    """

    data: np.ndarray  # time, unit, measure, with mean zero and a mean variance near one
    concept_of: tuple[int, ...]  # by measure, counted from zero
    group_of: np.ndarray  # by unit: any labels, kept as codes from zero

    def __post_init__(self) -> None:
        data, groups = checked_data(self.data, self.concept_of, self.group_of)
        object.__setattr__(self, "data", data)
        object.__setattr__(self, "group_of", groups)

    @cached_property
    def structure(self) -> Structure:
        """The zero restrictions. The shared factor is the first."""
        factors = np.eye(self.group_of.max() + 2)
        own = np.stack([factors[0 * self.group_of], factors[1 + self.group_of]], axis=1)
        return Structure(np.eye(max(self.concept_of) + 1)[list(self.concept_of)], own)

    @cached_property
    def free(self) -> Parameters:
        """Which entries are estimated."""
        units, concept = len(self.group_of), self.structure.concept
        size = concept.shape[1]
        masks = (np.ones((size, 2)), np.tri(size), concept @ concept.sum(axis=0) > 1)
        return Parameters(*(np.repeat(mask[None] > 0, units, axis=0) for mask in masks))

    def moments(self, p: Parameters) -> Moments:
        """By Woodbury's identity, so only a unit's and the factors' matrices are inverted."""
        return _moments(p, self.structure, self.data)

    @cached_property
    def _columns(self) -> tuple[np.ndarray, list[int]]:
        """Which of a unit's entries are free, and where each field's entries end."""
        sizes = [mask[0].size for mask in self.free]
        return np.concatenate([mask[0].ravel() for mask in self.free]), np.cumsum(sizes).tolist()

    def flatten(self, p: Parameters) -> np.ndarray:
        """Unit by free parameter."""
        return np.hstack([np.asarray(v).reshape(len(v), -1) for v in p])[:, self._columns[0]]

    def unflatten(self, values: np.ndarray) -> Parameters:
        """The inverse of `flatten`, with zeros where nothing is estimated."""
        is_free, ends = self._columns
        whole = np.zeros((len(self.group_of), len(is_free)))
        whole[:, is_free] = values.reshape(len(whole), -1)
        parts = zip([0, *ends], ends, self.free, strict=False)
        return Parameters(*(whole[:, a:b].reshape(mask.shape) for a, b, mask in parts))

    def random_start(self, rng: np.random.Generator) -> Parameters:
        """Normal loadings, and local parts that are uncorrelated."""
        loadings = rng.normal(0.2, 0.3, self.free.loadings.shape)
        return Parameters(
            loadings, 0.7 * np.eye(len(loadings[0])) * self.free.local, 0.5 * self.free.error_sd
        )

    def principal_start(self) -> Parameters:
        """Loadings from the first principal component, then from each group's of what is left."""
        concept = self.structure.concept
        left = self.data @ concept / concept.sum(axis=0)
        loadings = np.zeros(self.free.loadings.shape)
        groups = [self.group_of == group for group in np.unique(self.group_of)]
        for number, members in enumerate([self.group_of >= 0, *groups]):
            u, s, vt = np.linalg.svd(left[:, members].reshape(len(left), -1), full_matrices=False)
            loading = (s[0] * vt[0]).reshape(-1, concept.shape[1])
            left[:, members] -= 0.8 * u[:, 0, None, None] * loading
            loadings[members, :, min(number, 1)] = 0.8 * loading / np.sqrt(len(left))
        spread = left.std(axis=0)[..., None] * np.eye(concept.shape[1])
        return Parameters(loadings, spread, 0.3 * self.free.error_sd)

    def ecm_step(self, p: Parameters) -> Parameters:
        """Loadings given the variances, then the variances. Neither can lower the likelihood."""
        (concept, factor), count = self.structure, len(self.data)
        _, scores, uncertainty, precision = self.moments(p)
        second = factor @ (scores.T @ scores / count + uncertainty) @ factor.swapaxes(1, 2)
        by_unit = self.data.swapaxes(0, 1)
        cross = by_unit.swapaxes(1, 2) @ scores @ factor.swapaxes(1, 2) / count
        loadings = np.linalg.solve(concept.T @ precision @ concept, concept.T @ precision @ cross)
        loadings = loadings @ np.linalg.inv(second)

        fitted = concept @ loadings
        explained = fitted @ cross.swapaxes(1, 2)
        residual = by_unit.swapaxes(1, 2) @ by_unit / count - explained - explained.swapaxes(1, 2)
        residual += fitted @ second @ fitted.swapaxes(1, 2)
        # One step of EM within each unit, on the local parts and errors behind that residual.
        surprise = precision @ residual @ precision - precision
        local, error = p.local @ p.local.swapaxes(1, 2), p.error_sd**2 + FLOOR
        local = local + local @ concept.T @ surprise @ concept @ local
        error = error + error**2 * np.einsum("uii->ui", surprise)
        error_sd = np.sqrt(np.maximum(error - FLOOR, 0)) * self.free.error_sd
        return Parameters(
            loadings, np.linalg.cholesky(local + 1e-14 * np.eye(local.shape[1])), error_sd
        )

    def gradient(self, values: np.ndarray) -> tuple[float, np.ndarray]:
        """The log likelihood and its slope, at flattened parameters.

        By Fisher's identity, the slope is the expected slope with the factors known.
        """
        p, (concept, factor), count = self.unflatten(values), self.structure, len(self.data)
        value, scores, uncertainty, precision = self.moments(p)
        loadings = concept @ p.loadings @ factor
        weighted = precision @ loadings
        errors = precision @ (self.data.transpose(1, 2, 0) - loadings @ scores.T)
        of_loadings = errors @ scores - count * weighted @ uncertainty
        expected = precision - weighted @ uncertainty @ weighted.swapaxes(1, 2)
        twice_of_covariance = errors @ errors.swapaxes(1, 2) - count * expected
        slope = Parameters(
            concept.T @ of_loadings @ factor.swapaxes(1, 2),
            concept.T @ twice_of_covariance @ concept @ p.local,
            np.einsum("uii->ui", twice_of_covariance) * p.error_sd,
        )
        return float(value), self.flatten(slope).ravel()

    def polish(self, p: Parameters) -> Parameters:
        """L-BFGS. A variance is a square here, so it can reach zero, which ECM only creeps toward."""

        def loss(values: np.ndarray) -> tuple[float, np.ndarray]:
            value, slope = self.gradient(values)
            return -value, -slope

        options = {"maxiter": 3000, "ftol": 1e-10, "gtol": 1e-4}
        found = optimize.minimize(
            loss, self.flatten(p).ravel(), jac=True, method="L-BFGS-B", options=options
        )
        return self.unflatten(found.x)

    def fit(self, rng: np.random.Generator, starts: int) -> tuple[Parameters, np.ndarray]:
        """The best of several starts, polished, and each start's log likelihood after ECM."""
        ends = []
        for start in range(starts):
            p = self.random_start(rng) if start else self.principal_start()
            for _ in range(_ECM_STEPS):
                p = self.ecm_step(p)
            ends.append(p)
        reached = np.array([self.moments(p).log_likelihood for p in ends])
        return self.polish(ends[reached.argmax()]), reached

    @cached_property
    def _places(self) -> tuple[np.ndarray, np.ndarray]:
        """For each free parameter, the series that it loads and the shock that it loads them on.

        The shocks are the factors, then each unit's local parts, then each series' error.
        """
        concept, factor = self.structure
        units, (measures, concepts) = len(factor), concept.shape
        loaded = np.hstack([np.kron(np.eye(units), concept), np.eye(units * measures)])
        local = np.arange(units * concepts).reshape(units, concepts, 1)
        error = local.size + np.arange(units * measures).reshape(units, measures)
        factors, first_own = factor.argmax(axis=2)[:, None], factor.shape[2]
        rows = Parameters(local, local, error)
        shocks = Parameters(factors, first_own + local.swapaxes(1, 2), first_own + error)

        def by_parameter(places: Parameters) -> np.ndarray:
            spread = map(np.broadcast_to, places, (mask.shape for mask in self.free))
            return self.flatten(Parameters(*spread)).ravel()

        return loaded[:, by_parameter(rows)], by_parameter(shocks)

    def hessian(self, p: Parameters) -> np.ndarray:
        """Of the log likelihood, in the order of `gradient`."""
        moves, shocks = self._places
        root = moves * self.flatten(p).ravel() @ np.eye(shocks.max() + 1)[shocks]
        covariance = root @ root.T + FLOOR * np.eye(len(root))
        data = self.data.reshape(len(self.data), -1)
        return factor_curvature.hessian(data, covariance, root, moves, shocks)

    def covariance(self, p: Parameters) -> np.ndarray:
        """The inverse of minus the Hessian."""
        curvature, axes = np.linalg.eigh(-self.hessian(p))
        # A flat direction has a huge variance, not none.
        return axes / np.maximum(curvature, 1e-4) @ axes.T

    def delta_method(
        self, p: Parameters, covariance: np.ndarray, function: Callable[[Parameters], np.ndarray]
    ) -> tuple[np.ndarray, np.ndarray]:
        """A function of each unit's own parameters, and its covariance across units."""
        values = self.flatten(p)
        units, size = values.shape
        slopes = [
            function(self.unflatten(values + s)) - function(self.unflatten(values - s))
            for s in 1e-6 * np.eye(size)
        ]
        jacobian = np.array(slopes).T / 2e-6
        blocks = covariance.reshape(units, size, units, size)
        return function(p), np.einsum("ai,aibj,bj->ab", jacobian, blocks, jacobian)

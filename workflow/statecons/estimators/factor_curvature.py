"""The exact Hessian of a normal likelihood whose covariance is W W' plus a constant."""

import numpy as np


def hessian(
    data: np.ndarray,
    covariance: np.ndarray,
    root: np.ndarray,
    moves: np.ndarray,
    columns: np.ndarray,
) -> np.ndarray:
    """Parameter by parameter, for `data` (time by series) with mean zero. `root` is W.

    A unit more of parameter a adds `moves[:, a]` to column `columns[a]` of W. With u for that move and
    v for that column, the covariance changes by u v' + v u', and the log likelihood by u' G v.
    """
    precision = np.linalg.inv(covariance)
    scores = data @ precision
    observed = scores.T @ scores
    excess = observed - len(data) * precision  # G
    u, v = moves, root[:, columns]

    def through(left: np.ndarray, right: np.ndarray) -> np.ndarray:
        """u_a' left (u_b v_b' + v_b u_b') right v_a"""
        return (u.T @ left @ u) * (v.T @ right @ v) + (u.T @ left @ v) * (v.T @ right @ u)

    of_column = (u.T @ excess @ u) * (columns[:, None] == columns)
    return of_column - through(precision, observed) - through(excess, precision)

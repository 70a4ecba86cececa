"""Two ways to take the trend out of log levels, time by unit."""

import numpy as np
import pandas as pd


def growth_rates(levels: pd.DataFrame) -> pd.DataFrame:
    changes = levels.diff().iloc[1:]
    return changes - changes.mean()


def hodrick_prescott(levels: pd.DataFrame, smoothing: float = 10) -> pd.DataFrame:
    """The cycle."""
    curvature = np.diff(np.eye(len(levels)), 2, axis=0)
    return levels - np.linalg.solve(
        np.eye(len(levels)) + smoothing * curvature.T @ curvature, levels
    )

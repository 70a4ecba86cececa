"""Backcasts as paths of levels, and those of baskets that add up."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from statecons.estimate.adding_up import split, summed
from statecons.estimate.levels import Levels


def backcast_tables(backcasts: Mapping[str, Levels]) -> dict[str, pd.DataFrame]:
    """Each backcast's table by its name, and all their levels as `backcast_paths`.

    That has the columns of `Levels.rows`, and `backcast` for the name.
    """
    rows = [levels.rows() for levels in backcasts.values()]
    codes = np.repeat(np.arange(len(rows)), list(map(len, rows)))
    names = pd.Categorical.from_codes(codes, list(backcasts))
    tables = {name: levels.growth_summary() for name, levels in backcasts.items()}
    return tables | {"backcast_paths": pd.concat(rows, ignore_index=True).assign(backcast=names)}


def _levels(paths: pd.DataFrame) -> dict[str, Levels]:
    return {str(name): Levels.from_rows(rows) for name, rows in paths.groupby("backcast")}


def split_backcasts(
    parts: Sequence[str], backcast_paths: Sequence[pd.DataFrame]
) -> dict[str, pd.DataFrame]:
    """Each part's `backcast_tables`, as <part>_<table>. The whole's paths are given first."""
    whole, *alone = map(_levels, backcast_paths)
    found = {name: split(whole[name], [part[name] for part in alone]) for name in whole}
    return {
        f"{part}_{name}": table
        for at, part in enumerate(parts)
        for name, table in backcast_tables({case: each[at] for case, each in found.items()}).items()
    }


def sum_backcasts(backcast_paths: Sequence[pd.DataFrame]) -> dict[str, pd.DataFrame]:
    """The `backcast_tables` of the sum of these panels."""
    parts = list(map(_levels, backcast_paths))
    return backcast_tables({name: summed([part[name] for part in parts]) for name in parts[0]})

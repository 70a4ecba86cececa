"""Make panels add up, in the mean and in every draw. docs/baskets.md gives the equations.

A whole is split by its parts' estimated shares, or is the sum of its parts. No data enters here, so
a backcast that is added up has seen only what its panels saw.
"""

import logging
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TypedDict

import numpy as np
import pandas as pd

from statecons.estimate.levels import Levels
from statecons.estimate.prices import price_index, with_pce_prices, with_real_dollars

log = logging.getLogger(__name__)

Tables = Sequence[pd.DataFrame]
_MOVE = ["state", "from_state", "from_year"]
_SMALLEST_SHARE = 1e-6


def summed(parts: Sequence[Levels]) -> Levels:
    """The sum of the parts' dollars, path by path, in the years that they all have."""
    parts = _in_shared_years(parts)
    return replace(parts[0], paths=np.log(sum(np.exp(part.paths) for part in parts)))


def split(whole: Levels, parts: Sequence[Levels]) -> list[Levels]:
    """The parts, moved so that they add up to the whole, path by path."""
    whole, *parts = _in_shared_years([whole, *parts])
    gap = whole.paths - summed(parts).paths
    parts = [
        replace(part, paths=part.paths + gain * gap)
        for part, gain in zip(parts, _gains(parts), strict=True)
    ]
    # The gains close the gap only to first order, and at the mean shares.
    rest = whole.paths - summed(parts).paths
    return [replace(part, paths=part.paths + rest) for part in parts]


def _gains(parts: Sequence[Levels]) -> np.ndarray:
    """How far each part's log moves for each unit by which their sum misses the whole.

    It is the slope of the part's error on the sum's, so the less certain parts move the most.
    """
    share = np.array([each.to_numpy().mean() for each in _shares(parts)])
    variance = np.array([np.diff(part.paths[1:]).var(axis=0).mean() for part in parts])
    return share * variance / (share**2 * variance).sum()


def _in_shared_years(panels: Sequence[Levels]) -> list[Levels]:
    first, last = max(p.years[0] for p in panels), min(p.years[-1] for p in panels)
    if any(panel.years[-1] > last for panel in panels):
        log.warning("These baskets end in %d, the last year that pce and pce_lines share.", last)
    return [panel.within(first, last) for panel in panels]


def _shares(parts: Sequence[Levels]) -> list[pd.DataFrame]:
    """Each part's share of their sum at the posterior means, state by year."""
    means = [pd.DataFrame(np.exp(part.paths[0]), part.states, part.years) for part in parts]
    return [(mean / sum(means)).dropna(axis=1) for mean in means]


def mixed_response(responses: Tables, weights: Sequence[pd.DataFrame]) -> pd.DataFrame:
    """The response of a sum of log levels, each times its weight, to the same move in all of them.

    A weight is state by year, from the year before the panel. It applies to levels, so a response
    in growth is summed over years, weighted, and differenced again.
    """
    years, levels = weights[0].columns, []
    for response, weight in zip(responses, weights, strict=True):
        moves = response[response["from_year"].isin(years[1:]) & response["year"].isin(years[1:])]
        level = moves.pivot(index=_MOVE, columns="year", values="share").reindex(columns=years)
        by_row = weight.loc[level.index.get_level_values("state")].to_numpy()
        levels.append(level.fillna(0.0).cumsum(axis=1) * by_row)
    growth = pd.concat(levels).groupby(_MOVE).sum().diff(axis=1).rename_axis(columns="year")
    rows = growth.stack().reset_index(name="share")
    rows = rows[rows["share"].abs() > _SMALLEST_SHARE].reset_index(drop=True)
    return rows[["state", "year", "from_state", "from_year", "share"]]


def _consumption(
    levels: Levels, counts: pd.DataFrame, cpi: pd.DataFrame, prices: pd.Series, price_year: int
) -> pd.DataFrame:
    """`counts` gives `population` and `n_series`."""
    table = levels.summary().merge(counts[["state", "year", "population", "n_series"]])
    table["per_capita"] = np.exp(table["log_pc"])
    return with_pce_prices(with_real_dollars(table, cpi, price_year), prices, price_year)


def split_panel(
    lines: Mapping[str, Sequence[str]],
    price_year: int,
    consumption: Tables,
    draws: Tables,
    response: Tables,
    cpi: pd.DataFrame,
    pce_prices: pd.DataFrame,
    national_pce_lines: pd.DataFrame,
    **unchanged: Tables,
) -> dict[str, pd.DataFrame]:
    """Each part's tables once it adds up, as <part>_<table>. `lines` has the parts, by name.

    `consumption`, `draws` and `response` have the whole's table, and then each part's as it was
    estimated alone. `unchanged` has the parts' other tables, which are passed on.
    """
    whole, *alone = map(Levels.from_tables, consumption, draws)
    parts = split(whole, alone)
    shares = _shares(parts)
    gains = _gains(_in_shared_years([whole, *alone])[1:])
    rest = 1 - sum(gain * share for gain, share in zip(gains, shares, strict=True))
    found: dict[str, pd.DataFrame] = {}
    for at, (name, levels) in enumerate(zip(lines, parts, strict=True)):
        prices = price_index(lines[name], pce_prices, national_pce_lines)
        # In logs, a part is its own estimate, plus `gain` times the whole less the parts' sum.
        gain = gains[at] + rest
        weights = [gain, *((other == at) - gain * share for other, share in enumerate(shares))]
        tables = {
            "consumption": _consumption(levels, consumption[at + 1], cpi, prices, price_year),
            "response": mixed_response(response, weights),
        }
        tables |= {table: each[at] for table, each in unchanged.items()}
        found |= {f"{name}_{table}": frame for table, frame in tables.items()}
    # Last, so that these large tables take the memory that the work above has given back.
    del whole, alone
    return found | {
        f"{name}_draws": part.draws_table() for name, part in zip(lines, parts, strict=True)
    }


class Summed(TypedDict):
    """The tables of these names in docs/outputs.md. A parameter is named <part>: <parameter>."""

    consumption: pd.DataFrame
    draws: pd.DataFrame
    response: pd.DataFrame
    parameters: pd.DataFrame


def sum_panels(
    parts: Sequence[str],
    lines: Sequence[str],
    price_year: int,
    consumption: Tables,
    draws: Tables,
    response: Tables,
    parameters: Tables,
    cpi: pd.DataFrame,
    pce_prices: pd.DataFrame,
    national_pce_lines: pd.DataFrame,
) -> Summed:
    """The panel that is the sum of `parts`, whose tables are given in that order."""
    each = list(map(Levels.from_tables, consumption, draws))
    levels = summed(each)
    cells = pd.concat(consumption).groupby(["state", "year"], as_index=False)
    counts = cells.agg({"population": "first", "n_series": "sum"})
    prices = price_index(lines, pce_prices, national_pce_lines)
    named = [
        table.assign(parameter=f"{part}: " + table["parameter"])
        for part, table in zip(parts, parameters, strict=True)
    ]
    return {
        "consumption": _consumption(levels, counts, cpi, prices, price_year),
        "draws": levels.draws_table(),
        "response": mixed_response(response, _shares(each)),
        "parameters": pd.concat(named, ignore_index=True),
    }

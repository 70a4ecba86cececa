"""A whole simulated data set: the tidy tables that real data gives, and the truth behind them."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

import numpy as np
import pandas as pd

from statecons.simulate import accounts, census, survey, taxes
from statecons.simulate.economy import (
    SCENARIOS,
    YEARS,
    Economy,
    draw_log_consumption,
    draw_population,
    tidy,
)
from statecons.tables.catalogue import TABLES
from statecons.tables.schemas import conform, empty

_INFLATION = 0.035


def simulate(
    seed: int, scenario: str, own_series: Mapping[str, Any] | None = None
) -> dict[str, pd.DataFrame]:
    """Every clean table by name, with `truth` and `true_parameters`."""
    # A stream each, so that a change to one part leaves the others' numbers alone.
    streams = iter(np.random.default_rng([seed, 0]).spawn(16))
    truth = SCENARIOS[scenario]
    log_pc = draw_log_consumption(next(streams), truth)
    economy = Economy(truth, log_pc, draw_population(next(streams)))
    tables = {name: empty(name) for name in TABLES}
    tables["cpi"] = pd.DataFrame({"year": YEARS, "cpi": 100 * np.exp(_INFLATION * (YEARS - 1983))})
    for part in (accounts.accounts, census.censuses, survey.survey, taxes.taxes):
        tables |= part(next(streams), economy)
    private = economy.signal(next(streams), 0.04).loc[1970:]
    tables["comparison"] = tidy(private, "value").assign(series="simulated private survey")
    rng = next(streams)
    tables |= {
        name: _indicator(rng, economy, **entry) for name, entry in (own_series or {}).items()
    }
    return {name: conform(name, table) for name, table in tables.items()} | {
        "truth": tidy(economy.log_pc.T, "log_pc"),
        "true_parameters": pd.DataFrame(asdict(truth).items(), columns=["parameter", "value"]),
    }


def _indicator(
    rng: np.random.Generator, economy: Economy, kind: str, per_head: bool
) -> pd.DataFrame:
    totals = economy.signal(rng, 0.02)
    if kind == "level":
        totals = economy.dollars * np.exp(rng.normal(0, 0.02, totals.shape))
    values = totals / economy.population if per_head else totals
    return tidy(values.loc[1970:].rename_axis(columns="area"), "value")

"""A whole simulated data set: the tidy tables that real data gives, and the truth behind them."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

import numpy as np
import pandas as pd

from statecons.simulate import accounts, census, drivers, politics, study_inputs, survey, taxes
from statecons.simulate.economy import (
    PRICES,
    SCENARIOS,
    Economy,
    draw_log_consumption,
    draw_population,
    tidy,
)
from statecons.tables.catalogue import TABLES
from statecons.tables.schemas import conform, empty


def simulate(
    seed: int,
    scenario: str,
    own_series: Mapping[str, Any] | None = None,
    effects: Mapping[str, float] | None = None,
) -> dict[str, pd.DataFrame]:
    """Every clean table by name, with `truth` and `true_parameters`. Effects are off unless given."""
    # A stream each, so that a change to one part leaves the others' numbers alone.
    streams = iter(np.random.default_rng([seed, 0]).spawn(24))
    truth, planted = SCENARIOS[scenario], drivers.Effects(**effects or {})
    causes = drivers.draw_drivers(next(streams))
    shocks = [drivers.state_shocks(next(streams), causes.opened, planted.integration) for _ in "tc"]
    unmoved = draw_log_consumption(next(streams), truth, *shocks)
    house_prices = drivers.house_prices(next(streams), causes, unmoved)
    log_pc = drivers.with_effects(unmoved, causes, house_prices, planted)
    economy = Economy(truth, log_pc, draw_population(next(streams)))

    tables = {name: empty(name) for name in TABLES} | {"cpi": PRICES.reset_index(name="cpi")}
    for part in (accounts.accounts, census.censuses, survey.survey, taxes.taxes):
        tables |= part(next(streams), economy)
    output = drivers.log_output(next(streams), causes, unmoved, planted)
    tables |= study_inputs.output_and_income(next(streams), economy, causes, output)
    tables |= study_inputs.banking(next(streams), causes)
    tables |= study_inputs.housing(next(streams), causes, house_prices)
    tables |= politics.politics(next(streams), economy, planted)
    tables["own_consumption"] = tidy(economy.dollars.loc[1969:], "dollars")  # the truth
    private = economy.signal(next(streams), 0.04).loc[1970:]
    tables["comparison"] = tidy(private, "value").assign(series="simulated private survey")
    rng = next(streams)
    tables |= {
        name: _indicator(rng, economy, **entry) for name, entry in (own_series or {}).items()
    }
    return {name: conform(name, table) for name, table in tables.items()} | {
        "truth": tidy(economy.log_pc.T, "log_pc"),
        "true_parameters": pd.DataFrame(
            (asdict(truth) | asdict(planted)).items(), columns=["parameter", "value"]
        ),
    }


def _indicator(
    rng: np.random.Generator, economy: Economy, kind: str, per_head: bool
) -> pd.DataFrame:
    totals = economy.signal(rng, 0.02)
    if kind == "level":
        totals = economy.dollars * np.exp(rng.normal(0, 0.02, totals.shape))
    values = totals / economy.population if per_head else totals
    return tidy(values.loc[1970:].rename_axis(columns="area"), "value")

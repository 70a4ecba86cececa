"""The simulated economy's output, income, contracts, banking and housing tables."""

from itertools import combinations

import numpy as np
import pandas as pd

from statecons.simulate.drivers import FEDERAL_OPENING, Drivers
from statecons.simulate.economy import AREAS, PRICES, YEARS, Economy, tidy, with_growth_noise
from statecons.tables.study_tables import HOUSE_CLASSES

_SALES_A_YEAR = 20


def output_and_income(
    rng: np.random.Generator, economy: Economy, drivers: Drivers, log_output: pd.DataFrame
) -> dict[str, pd.DataFrame]:
    nominal = np.exp(log_output) * economy.population
    real = with_growth_noise(rng, nominal.div(PRICES / 100, axis=0), 0.01)

    def in_both_systems(totals: pd.DataFrame) -> pd.DataFrame:
        parts = {
            "SIC": totals.loc[:1997],
            "NAICS": totals.loc[1997:] * rng.uniform(0.9, 1.1, len(AREAS)),
        }
        return tidy(pd.concat(parts, names=["system"]), "dollars")

    labour = np.exp(drivers.income.add(log_output.mean(axis=1), axis=0)) * economy.population / 2
    before_tax = labour / rng.uniform(0.85, 0.87, labour.shape)
    items = {"property": 0.15 * nominal, "contributions": 0.1 * before_tax}
    items["personal"] = before_tax + sum(items.values())
    items["disposable"] = items["personal"] * labour / before_tax
    return {
        "output": in_both_systems(nominal),
        "real_output": in_both_systems(real.loc[1977:]),
        "gdp_deflator": PRICES.reset_index(name="deflator"),
        "income": tidy(pd.concat(items, names=["item"]), "dollars"),
        "military": tidy((drivers.military * economy.population).loc[1966:2006], "dollars").query(
            "state != 'DC'"
        ),
    }


def banking(rng: np.random.Generator, drivers: Drivers) -> dict[str, pd.DataFrame]:
    pairs = pd.DataFrame(list(combinations(AREAS, 2)), columns=["state_a", "state_b"])
    pairs["year"] = np.maximum(*(pairs[end].map(drivers.opened) for end in ("state_a", "state_b")))
    rows = pairs.rename(columns={"year": "start"}).merge(
        pd.DataFrame({"year": range(1976, FEDERAL_OPENING)}), how="cross"
    )
    years_open = (rows["year"] - rows["start"] + 1).clip(0, 6)
    rows["integration"] = (0.01 * years_open + 0.005) * rng.lognormal(0, 0.3, len(rows))
    return {
        "interstate_banking": drivers.opened.reset_index(name="year"),
        "banking_pairs": pairs,
        "banking_integration": rows,
    }


def housing(
    rng: np.random.Generator, drivers: Drivers, log_prices: pd.DataFrame
) -> dict[str, pd.DataFrame]:
    index = np.exp(log_prices).mul(PRICES, axis=0)
    stock = (1e6 * drivers.house_shares).round().rename_axis(columns="characteristic")
    return {
        "house_prices": tidy(index.loc[1975:], "index"),
        "housing_stock": tidy(stock, "units"),
        "house_sales": _sales(rng, drivers),
    }


def _sales(rng: np.random.Generator, drivers: Drivers) -> pd.DataFrame:
    years = np.flatnonzero(YEARS >= 2004)
    year, state, _ = (
        a.ravel() for a in np.meshgrid(years, range(len(AREAS)), range(_SALES_A_YEAR))
    )
    floor_area = rng.lognormal(7.4, 0.3, len(year)).round()
    log_price = 0.7 * np.log(floor_area) + rng.normal(6.5, 0.3, len(AREAS))[state]
    columns = {}
    for column, classes in HOUSE_CLASSES.items():
        chosen = rng.integers(len(classes), size=len(year))
        at = drivers.house_shares.columns.get_indexer(list(classes))[chosen]
        log_price += drivers.house_values[year, state, at]
        columns[column] = np.array([first or last for first, last in classes.values()])[chosen]
    price = np.exp(log_price + rng.normal(0, 0.05, len(year))) * PRICES.to_numpy()[year] / 100
    is_distressed = rng.random(len(year)) < 0.05
    return pd.DataFrame(
        {
            "id": np.arange(len(year)).astype(str),
            "date": pd.to_datetime(
                {"year": YEARS[year], "month": rng.integers(1, 13, len(year)), "day": 15}
            ),
            "state": AREAS[state],
            "zip": "00000",
            "price": (price * np.where(is_distressed, 0.4, 1)).round(),
            "floor_area": floor_area,
            "sale": np.where(is_distressed, "foreclosure", "market"),
            **columns,
        }
    )

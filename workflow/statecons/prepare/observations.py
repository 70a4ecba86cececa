"""One specification's observations, and the reason for each that it leaves out."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import pandas as pd

from statecons.errors import InputError
from statecons.geography import NATION, STATES
from statecons.prepare.changes import area_population, drop
from statecons.prepare.national import national_levels, national_values
from statecons.prepare.noise import noise_scales

_KEY = ["series", "area", "year", "span"]
BENCHMARKS = ("pce", "census", "census_partial")
# These reach back decades before the panel, and would only move the model's start.
_CUT_AT_THE_PANEL = ("sales_tax", "wages")


class Observed(NamedTuple):
    observations: pd.DataFrame
    exclusions: pd.DataFrame
    initial_state: pd.DataFrame
    national_path: pd.DataFrame  # year, log_pc; empty unless states move around it


def hide_benchmarks(indicators: pd.DataFrame, cutoff: int) -> pd.DataFrame:
    """Remove every PCE and census row that refers to a year before the cutoff."""
    is_early = indicators["year"] - indicators["span"] < cutoff
    return indicators[~(is_early & indicators["series"].isin(BENCHMARKS))]


def observe(
    indicators: pd.DataFrame,
    population: pd.DataFrame,
    national_pce: pd.DataFrame,
    selection: Mapping[str, Any],
) -> Observed:
    """`selection` is what `settings.observation_settings` gives."""
    first_year, people = selection["first_year"], area_population(population)
    rows = indicators[indicators["series"].isin(selection["series"])].copy()
    pce = rows[(rows["series"] == "pce") & rows["reason"].isna()].sort_values("year")
    if absent := sorted(set(STATES) - set(pce["area"])):
        raise InputError(f"There is no PCE to give the level of {', '.join(absent)}.")
    last_year = int(pce["year"].max())
    if first_year > last_year:
        raise InputError(f"panel.first_year is after {last_year}, the last year of PCE.")
    drop(rows, rows["year"] > last_year, "it is after the last year of PCE")
    is_early = rows["series"].isin(_CUT_AT_THE_PANEL) & (rows["year"] < first_year)
    drop(rows, is_early, "it is before the panel's first year")

    kept = rows[rows["reason"].isna()]
    start = int(min(first_year - 1, (kept["year"] - kept["span"]).min()))
    path = national_levels(national_pce, people, range(start, last_year + 1))
    if selection["national_path"]:
        rows = _against_the_nation(rows, people, path, selection["series"])
    else:
        rows["national"] = 0.0
        drop(rows, rows["area"] == NATION, "this specification takes states and divisions only")
    kept = rows[rows["reason"].isna()].sort_values(_KEY, ignore_index=True)
    kept["in_likelihood"] = kept["year"] <= selection["last_year"]
    kept["noise_scale"] = noise_scales(kept, selection["robust_series"])
    kept.loc[~kept["in_likelihood"] & (kept["series"] != "pce"), "noise_scale"] *= selection[
        "later_noise"
    ]

    first = pce.drop_duplicates("area").sort_values("area", ignore_index=True)
    mean = first["value"] - first["year"].map(path) + path[start]
    return Observed(
        kept[[*_KEY, "value", "in_likelihood", "national", "noise_scale"]],
        rows.dropna(subset="reason")[["series", "area", "year", "reason"]].reset_index(drop=True),
        pd.DataFrame(
            {"state": first["area"], "year": start, "mean": mean, "sd": selection["initial_sd"]}
        ).astype({"sd": float}),
        path.reset_index(name="log_pc").iloc[: None if selection["national_path"] else 0],
    )


def _against_the_nation(
    rows: pd.DataFrame, people: pd.DataFrame, path: pd.Series, series: list[str]
) -> pd.DataFrame:
    rows = rows.join(national_values(rows[rows["reason"].isna()], people, path))
    drop(rows, rows["area"] == NATION, "it serves as the nation's figure for the series")
    # A census is exact only relative to the nation's own figure from the same census.
    is_loose = (rows["series"] == "census") & rows["reason"].isna() & rows["is_whole"].eq(False)
    rows.loc[is_loose, "series"] = "census_partial"
    if "census_partial" not in series:
        drop(rows, is_loose, "too few states have this interval to give the nation's growth")
    return rows

"""BEA's tables by industry, with their lines as SIC and NAICS codes."""

from collections.abc import Mapping
from pathlib import Path

import pandas as pd

from statecons.sources.bea import read_bea, states_only

_SIC_RETAIL = {620: "52-59"} | {621 + step: str(52 + step) for step in range(8)}
_NAICS_RETAIL = {700: "44-45", 1802: "722"}
_SIC_DIVISIONS = {
    **{10: "all", 70: "01-02", 100: "07-09", 200: "10-14", 300: "15-17", 400: "20-39"},
    **{500: "40-49", 610: "50-51", 620: "52-59", 700: "60-67", 800: "70-89", 900: "91-97"},
}


def by_industry(
    path: Path, table: str, system: str, codes: Mapping[int, str], value: str
) -> pd.DataFrame:
    rows = states_only(read_bea(path, table, codes), value)
    return rows.assign(system=system, industry=rows["line"].map(codes))


def read_wages(sic: Path, naics: Path) -> dict[str, pd.DataFrame]:
    older = by_industry(sic, "SAINC7S", "SIC", _SIC_RETAIL, "dollars")
    newer = by_industry(naics, "SAINC7N", "NAICS", _NAICS_RETAIL, "dollars")
    return {"wages": pd.concat([older, newer])}


def read_employment(sic: Path, naics: Path) -> dict[str, pd.DataFrame]:
    older = by_industry(sic, "SAEMP25S", "SIC", _SIC_DIVISIONS, "jobs")
    newer = by_industry(naics, "SAEMP25N", "NAICS", {10: "all"} | _NAICS_RETAIL, "jobs")
    return {"employment": pd.concat([older, newer])}

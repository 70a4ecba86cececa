"""Replication files of earlier research."""

from pathlib import Path

import pandas as pd


def read_military(file: Path) -> dict[str, pd.DataFrame]:
    return {"military": pd.read_stata(file).rename(columns={"military": "dollars"})}


def read_banking(file: Path) -> dict[str, pd.DataFrame]:
    rows = pd.read_stata(file).rename(columns={"state_abbrev": "state"})
    return {"interstate_banking": rows[rows["intbanking_y0"] > 0]}

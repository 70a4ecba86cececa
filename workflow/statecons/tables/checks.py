"""Faults that show only when rows are compared. Each row carries its `place` in a file."""

import numpy as np
import pandas as pd

from statecons.tables.columns import Table

_TIME = ["year", "quarter", "month"]
# Well under a thousand, since a figure also grows, and a month is a twelfth of a year.
UNIT_JUMP = 300


def describe_key(table: Table, row: pd.Series) -> str:
    return ", ".join(f"{name} {row[name]}" for name in table.key_names if pd.notna(row[name]))


def conflicts(table: Table, rows: pd.DataFrame) -> list[str]:
    """Rows that share a key. Exact repeats must have been removed."""
    repeated = rows[rows.duplicated(table.key_names, keep=False)]
    names = ", ".join(column.name for column in table.values)
    return [
        f"{row['place']}, column {names}: it conflicts with {same['place'].iloc[0]}, which gives "
        f"another figure for {describe_key(table, row)}."
        for _, same in repeated.groupby(table.key_names, dropna=False)
        for _, row in same.iloc[1:].iterrows()
    ]


def unit_jumps(table: Table, rows: pd.DataFrame) -> list[str]:
    """Neighbours in one series that are about a thousand times apart, one of them a user's."""
    time = [name for name in _TIME if name in table.key_names]
    series = [name for name in table.key_names if name not in time]
    faults = []
    for name in [column.name for column in table.measures if column.kind == "amount" and time]:
        ordered = rows[rows[name] > 0].sort_values(series + time, ignore_index=True)
        size = ordered[name].astype(float)
        if "month" in time:
            size = size * np.where(ordered["month"].isna(), 1, 12)
        grouped = size.groupby([ordered[key] for key in series], dropna=False) if series else size
        for at in np.flatnonzero(np.abs(np.log(size / grouped.shift())) > np.log(UNIT_JUMP)):
            row, other = ordered.iloc[at], ordered.iloc[at - 1]
            row, other = (other, row) if pd.isna(row["place"]) else (row, other)
            if pd.notna(row["place"]):
                source = other["place"] if pd.notna(other["place"]) else "the public data"
                faults.append(
                    f"{row['place']}, column {name}: {row[name]:,.10g} is a thousandfold jump from "
                    f"{other[name]:,.10g} ({describe_key(table, other)}; {source}). "
                    "Check the units."
                )
    return faults


def fractions(table: Table, rows: pd.DataFrame) -> list[str]:
    """Small percentages are real, so only a column with nothing else is taken for fractions."""
    return [
        f"{rows['place'][rows[column.name].idxmax()]}, column {column.name}: the largest figure is "
        f"{rows[column.name].max():g}, so these look like fractions. Give them in percent."
        for column in table.measures
        if column.kind == "percent" and 0 < rows[column.name].max() < 0.1
    ]

"""Every series as logs per head, before any specification chooses among them."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from statecons.prepare.census import census_changes, fill_withheld
from statecons.prepare.changes import Change, area_population, look_up, per_head, yearly_changes
from statecons.prepare.mrts import mrts_changes, overlap_correlations
from statecons.prepare.sales_tax import tax_changes
from statecons.prepare.wages import wage_changes


def prepare_indicators(
    tax_window: Mapping[str, int], own_series: Mapping[str, Any], **tables: pd.DataFrame
) -> dict[str, pd.DataFrame]:
    """`tables` are the clean tables by name. A dropped row of `indicators` has a `reason`."""
    people = area_population(tables["population"])
    cells = fill_withheld(tables["retail_census"], tables["sic_naics_bridge"])
    changes = {
        "pce": _levels(tables["pce"]["state"], tables["pce"]["year"], tables["pce"]["dollars"]),
        "sales_tax": tax_changes(tables, **tax_window),
        "mrts": mrts_changes(tables["mrts"]),
        **census_changes(cells, tables["census_1972_ratios"], tables["census_1972_taxes"]),
        "wages": wage_changes(tables["wages"], tables["spending_weights"]),
    }
    for name, entry in own_series.items():
        changes[name] = _own_changes(tables[name], people, **entry)
    rows = pd.concat(per_head(series, found, people) for series, found in changes.items())
    return {
        "indicators": rows.sort_values(["series", "area", "year", "span"], ignore_index=True),
        "census_cells": cells,
        "mrts_overlaps": overlap_correlations(tables["mrts"]),
    }


def _levels(areas: pd.Series, years: pd.Series, totals: pd.Series) -> list[Change]:
    rows = zip(areas, years, totals, strict=True)
    return [Change(area, year, 0, total, total) for area, year, total in rows]


def _own_changes(
    table: pd.DataFrame, people: pd.DataFrame, kind: str, per_head: bool
) -> list[Change]:
    if per_head:
        table = table.assign(value=table["value"] * look_up(people, table["year"], table["area"]))
    if kind == "level":
        return _levels(table["area"], table["year"], table["value"])
    by_area = table.set_index("year").groupby("area")["value"]
    return [change for area, totals in by_area for change in yearly_changes(area, totals)]

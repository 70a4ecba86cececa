"""What each series says about the nation, so that states can be measured against it."""

import numpy as np
import pandas as pd

from statecons.errors import InputError
from statecons.geography import DIVISIONS, NATION, STATES
from statecons.prepare.changes import look_up

_FEWEST_STATES = 10
_WHOLE_NATION = 0.99  # of the population


def national_levels(national_pce: pd.DataFrame, people: pd.DataFrame, years: range) -> pd.Series:
    """Log retail PCE per head."""
    dollars = national_pce.set_index("year")["dollars"]
    level = np.log(dollars.where(dollars > 0) / people[NATION]).reindex(years).rename_axis("year")
    if level.isna().any():
        raise InputError(
            f"The model needs national_pce and every state's population in each year from "
            f"{years[0]} to {years[-1]}. One of them lacks {level.index[level.isna()][0]}."
        )
    return level


def national_values(rows: pd.DataFrame, people: pd.DataFrame, path: pd.Series) -> pd.DataFrame:
    """For each row, the `national` figure of its series and interval, and whether that `is_whole`.

    It is the series' own where it has one, because a series' national swings need not be PCE's.
    """
    rows = rows.assign(
        before=look_up(people, rows["year"] - rows["span"], rows["area"]),
        after=look_up(people, rows["year"], rows["area"]),
    )
    rows["total"] = np.exp(rows["value"]) * rows["after"]
    rows["total"] *= (rows["weight"] / rows["before"]).where(rows["span"] > 0, 1.0)
    keys = ["series", "year", "span"]
    found = rows[keys].drop_duplicates().set_index(keys, drop=False)
    earlier = path.reindex(found["year"] - found["span"]).to_numpy() * (found["span"] > 0)
    found = found.assign(national=path.reindex(found["year"]).to_numpy() - earlier, is_whole=False)
    nation = people[NATION].reindex(found["year"]).to_numpy()
    # From the least preferred source to the most. PCE is measured against the path itself.
    for areas, fewest in ((STATES, _FEWEST_STATES), (DIVISIONS, len(DIVISIONS)), ([NATION], 1)):
        part = rows[rows["area"].isin(areas) & (rows["series"] != "pce")].groupby(keys)
        sums = part[["total", "after", "weight", "before"]].sum().reindex(found.index)
        start = np.log(sums["weight"] / sums["before"]).where(found["span"] > 0, 0.0)
        is_whole = sums["after"] >= _WHOLE_NATION * nation
        # A level's mean over some states is no guide to the nation's.
        is_usable = (part.size().reindex(found.index) >= fewest) & (is_whole | (found["span"] > 0))
        found.loc[is_usable, "national"] = np.log(sums["total"] / sums["after"]) - start
        found.loc[is_usable, "is_whole"] = is_whole
    return rows[keys].join(found[["national", "is_whole"]], on=keys)[["national", "is_whole"]]

import io

import pandas as pd

from statecons.tables.catalogue import table_named
from statecons.tables.schemas import conform


def table(name, *lines):
    """A tidy table from lines of CSV in the catalogue's column order."""
    text = "\n".join([",".join(table_named(name).names), *lines])
    return conform(
        name, pd.read_csv(io.StringIO(text), dtype={"industry": str, "sic": str, "naics": str})
    )


def growth_by_year(changes):
    return {c.year: c.end / c.start for c in changes if c.reason is None}


def reasons_by_year(changes):
    return {c.year: c.reason for c in changes if c.reason}

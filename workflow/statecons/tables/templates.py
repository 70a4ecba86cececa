"""Empty tables for users to fill in."""

import csv
import io

from statecons.tables.catalogue import INDICATOR, TABLES
from statecons.tables.columns import Table


def templates() -> dict[str, str]:
    """CSV text by file name."""
    tables = TABLES | {"indicator": INDICATOR}
    return {f"{name}.csv": _template(table) for name, table in tables.items()}


def _template(table: Table) -> str:
    notes = [table.about] + [
        f"{column.name}{' (optional)' if column.optional else ''}: {column.about}"
        for column in table.columns
    ]
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([*([f"# {n}"] for n in notes), table.names])
    return text.getvalue()

"""Parquet files that say what they hold and what made them."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from statecons.tables.glossary import UNITS

FORMAT_VERSION = 1
_GROUP_ROWS = 2**17  # few enough that the first draws can be read alone


def write_table(
    frame: pd.DataFrame, path: Path, dataset: str | None, settings: Mapping[str, Any]
) -> None:
    table = pa.Table.from_pandas(frame, preserve_index=False)
    described = {
        "format_version": json.dumps(FORMAT_VERSION),
        "units": json.dumps({name: UNITS[name] for name in frame.columns if name in UNITS}),
        "seed": json.dumps(settings.get("seed")),
        "settings": json.dumps(settings, sort_keys=True),
        "dataset": dataset or "none",
    }
    table = table.replace_schema_metadata(table.schema.metadata | described)
    # Measured values seldom repeat, and looking for repeats would take most of the time.
    labels = [field.name for field in table.schema if not pa.types.is_floating(field.type)]
    pq.write_table(table, path, use_dictionary=labels, row_group_size=_GROUP_ROWS)


def read_table(path: Path) -> pd.DataFrame:
    # Not pandas.read_parquet, whose data set machinery takes longer to import than this to run.
    # Threads would each keep a heap of their own, and a job has one core.
    return pq.ParquetFile(path).read(use_threads=False).to_pandas(use_threads=False)


def read_first_draws(path: Path, count: int) -> pd.DataFrame:
    """The rows of draws 0 to `count` - 1, without unpacking the parts of the file that have none."""
    file = pq.ParquetFile(path)
    place = file.schema_arrow.get_field_index("draw")
    ranges = [
        file.metadata.row_group(at).column(place).statistics for at in range(file.num_row_groups)
    ]
    groups = [
        at
        for at, draws in enumerate(ranges)
        if not (draws and draws.has_min_max) or draws.min < count
    ]
    table = file.read_row_groups(groups).to_pandas()
    return table[table["draw"] < count].reset_index(drop=True)


def read_metadata(path: Path) -> dict[str, Any]:
    """The data set, format version, units, seed and settings of a file that a rule wrote."""
    stored = pq.read_schema(path).metadata
    names = ("format_version", "units", "seed", "settings")
    found = {name: json.loads(stored[name.encode()]) for name in names}
    return found | {"dataset": stored[b"dataset"].decode()}

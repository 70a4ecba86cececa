"""A group's clean tables: its publishers' files, with the user's own rows laid over them."""

from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from typing import Any

import pandas as pd

from statecons.errors import InputError
from statecons.tables.catalogue import TABLES
from statecons.tables.merge import with_own_rows
from statecons.tables.schemas import empty


def clean(tables: Sequence[str], reader: str | None, **files: Any) -> dict[str, pd.DataFrame]:
    """`files` holds the reader's arguments, and the user's files of each table as `own_<table>`."""
    own: dict[str, list[Path]] = {name: files.pop(f"own_{name}", []) for name in tables}
    public = {}
    if reader:
        module, function = reader.split(":")
        public = getattr(import_module(f"statecons.sources.{module}"), function)(**files)
    cleaned = {}
    faults = [
        f"config.yaml declares the series {name}, but raw_data/own/ has no table of that name."
        for name in tables
        if name not in TABLES and not own[name]
    ]
    for name in tables:
        try:
            cleaned[name] = with_own_rows(name, public.get(name, empty(name)), own[name])
        except InputError as fault:
            faults.append(str(fault))
    if faults:
        raise InputError("\n".join(faults))
    return cleaned

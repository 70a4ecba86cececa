"""Paths and inputs for the rules, worked out from the settings and the files on disk."""

import os
import sys
from functools import cached_property
from pathlib import Path

from statecons.errors import InputError
from statecons.locations import shipped
from statecons.settings import Settings
from statecons.sources.groups import RDA_COLUMNS, Group, source_groups
from statecons.sources.registry import Source, local_copies, read_registry
from statecons.tables.own_files import own_files

OWN = Path("raw_data/own")


class Layout:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.mirror: str | None = settings["mirror"] or os.environ.get("STATECONS_MIRROR") or None
        self.groups = source_groups(settings)
        self.tables = [table for group in self.groups.values() for table in group.tables]
        registry = shipped("raw_data/sources.tsv")
        self._registry = read_registry(registry, settings["vintage"])
        used = sorted({file for group in self.groups.values() for file in group.files.values()})
        if absent := [file for file in used if file not in self._registry]:
            raise InputError(f"{registry}: it does not list {', '.join(absent)}.")
        self.sources: dict[str, Source] = {s.name: s for s in map(self._registry.__getitem__, used)}

    @cached_property
    def absent_files(self) -> list[str]:
        return [name for name, s in self.sources.items() if not local_copies(s, self.mirror)]

    @cached_property
    def _own(self) -> dict[str, list[Path]]:
        try:
            return own_files(OWN, self.tables)
        except InputError as fault:
            # Snakemake would bury an input function's error under a traceback.
            sys.exit(f"ERROR: {fault}")

    def source_file(self, file: str) -> str:
        if file in RDA_COLUMNS:
            return f"results/public/raw/converted/{file}.parquet"
        return f"results/public/raw/{self._registry[file].name}"

    def clean_inputs(self, group: Group) -> dict[str, str | list[str]]:
        inputs: dict[str, str | list[str]] = {
            name: self.source_file(file) for name, file in group.files.items()
        }
        own = {table: self._own[table] for table in group.tables}
        return inputs | {f"own_{t}": list(map(str, paths)) for t, paths in own.items() if paths}

    def origins(self) -> dict[str, list[str]]:
        """The receipt of every source file, and every file of the user's."""
        return {
            "receipts": [f"results/public/raw/{name}.json" for name in self.sources],
            "own_files": [str(path) for paths in self._own.values() for path in paths],
        }

    def problem(self, prefix: str, dataset: str, spec: str) -> dict[str, str]:
        """The tables of one estimation, for a rule that takes several."""
        found = tables(
            f"results/{dataset}/{spec}", "observations", "initial_state", "national_path"
        )
        found |= self.clean("population", dataset=dataset)
        return {f"{prefix}_{name}": path for name, path in found.items()}

    def consumption(self, dataset: str, series: str) -> dict[str, str]:
        """What a study reads of a specification, or of the user's own series."""
        if series == "own":
            return self.clean("own_consumption", dataset=dataset)
        return tables(
            f"results/{dataset}/{series}", "consumption", "draws", "response", "national_path"
        )

    def clean(self, *tables: str, dataset: str = "{dataset}") -> dict[str, str]:
        """Paths by table name. `population` is the table that the settings choose."""
        is_smoothed = self.settings["panel"]["population"] == "census"
        chosen = {"population": "population_smoothed"} if is_smoothed else {}
        return {
            name: f"results/{dataset}/clean/{chosen.get(name, name)}.parquet" for name in tables
        }


def tables(folder: str, *names: str) -> dict[str, str]:
    return {name: f"{folder}/{name}.parquet" for name in names}

"""The source files that a rule's code imports. Snakemake cannot see imports by itself."""

import os
import re
from functools import cache
from pathlib import Path

from statecons.locations import PACKAGE

_IMPORT = re.compile(r"^\s*from statecons([\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)


def modules(*names: str) -> list[str]:
    """The named modules' files, the first one first, and all that they import from the package."""
    found = [_file(name) for name in names]
    for path in found:
        found += sorted(set(_imported(path)) - set(found))
    return assets(*found)


def assets(*files: str | Path) -> list[str]:
    """Files of the package, relative where possible, so that moving the project reruns nothing."""
    inside = PACKAGE.is_relative_to(Path.cwd())
    return [os.path.relpath(PACKAGE / file) if inside else str(PACKAGE / file) for file in files]


def module_name(file: str) -> str:
    return ".".join(Path(file).resolve().relative_to(PACKAGE.parent).with_suffix("").parts)


def _file(name: str) -> Path:
    return PACKAGE / f"{name.strip('.').replace('.', '/')}.py"


@cache
def _imported(path: Path) -> list[Path]:
    candidates = [
        _file(name)
        for module, members in _IMPORT.findall(path.read_text(encoding="utf-8"))
        for name in [module, *(f"{module}.{member}" for member in re.findall(r"\w+", members))]
    ]
    return [candidate for candidate in candidates if candidate.is_file()]

"""Which table each file in the user's folder belongs to."""

import re
from collections.abc import Iterable
from difflib import get_close_matches
from pathlib import Path

from statecons.errors import raise_all

_FORMATS = (".csv", ".tsv", ".txt", ".xlsx", ".parquet", ".dta")
_CLUTTER = re.compile(r"(?i)\.|~\$|readme\b|thumbs\.db$|desktop\.ini$|__macosx$")


def own_files(folder: Path, tables: Iterable[str]) -> dict[str, list[Path]]:
    """Files by table. A name is the table's, then perhaps a hyphen, dot or space and any label."""
    found: dict[str, list[Path]] = {name: [] for name in tables}
    faults = []
    for path in sorted(folder.rglob("*")):
        if path.is_dir() or any(_CLUTTER.match(part) for part in path.relative_to(folder).parts):
            continue
        name = re.split(r"[-. (]", path.name.lower())[0]
        if name not in found:
            close = get_close_matches(name, found, 1, 0.5)
            hint = f"Is it {close[0]}? A label follows a hyphen" if close else "They are listed"
            faults.append(f"{path}: its name matches no table. {hint}: see docs/own-tables.md.")
        elif path.suffix.lower() not in _FORMATS:
            faults.append(f"{path}: its ending is not one of {', '.join(_FORMATS)}.")
        else:
            found[name].append(path)
    raise_all(faults)
    return found

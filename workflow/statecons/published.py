"""The estimates that ship with the package."""

import json
from typing import TYPE_CHECKING

from statecons.errors import InputError
from statecons.locations import PROJECT

if TYPE_CHECKING:
    import pandas as pd

_FOLDER = PROJECT / "results/published"


def headline() -> str:
    return json.loads((_FOLDER / "provenance.json").read_text())["settings"]["headline"]


def load(spec: str | None = None) -> "pd.DataFrame":
    """The published panel, a row for each state and year: the headline, or `"spending"`."""
    import pandas as pd

    files = {
        path.stem.removeprefix("consumption_"): path for path in _FOLDER.glob("consumption_*.csv")
    }
    if (spec := spec or headline()) not in files:
        raise InputError(f"The published panels are {' and '.join(sorted(files))}, not {spec}.")
    return pd.read_csv(files[spec])

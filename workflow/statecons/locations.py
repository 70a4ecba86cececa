"""Where the files that ship with the package are."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
# A wheel carries the Snakefile and its neighbours inside the package. A checkout has them above.
PROJECT = PACKAGE / "project" if (PACKAGE / "project/Snakefile").is_file() else PACKAGE.parents[1]


def shipped(name: str) -> Path:
    """The working folder's copy of a file if it has one, else the project's."""
    return Path(name) if Path(name).exists() else PROJECT / name

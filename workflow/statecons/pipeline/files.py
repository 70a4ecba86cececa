"""A job's inputs and outputs. Labelling happens here, so simulated output cannot miss it.

pandas is imported late, because the many jobs that only fetch a file do not need it.
"""

import shutil
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from statecons.tables.glossary import SIMULATED_LABEL

_LABEL_LINES = {".md": "**{}**\n\n", ".tex": "\\noindent\\textbf{{{}}}\n\n"}

_FIGURE_OPTIONS: dict[str, dict[str, Any]] = {
    ".png": {"pil_kwargs": {"compress_level": 3}},
    ".pdf": {"metadata": {"CreationDate": None}},  # so that the same figure gives the same file
}
_WRITERS = {
    ".parquet": ("statecons.tables.parquet", "pyarrow.pandas_compat"),
    ".png": ("matplotlib.backends.backend_agg", "PIL.PngImagePlugin"),
    ".pdf": ("matplotlib.backends.backend_pdf", "fontTools.subset"),
}


def dataset_of(path: Path) -> str | None:
    """`public` or `simulated`, for a path under results/. None for work that uses no data."""
    return next((part for part in path.parts[1:2] if part in ("public", "simulated")), None)


def modules_for(outputs: Iterable[str]) -> list[str]:
    """The modules that writing these files will import."""
    return [module for path in outputs for module in _WRITERS.get(Path(path).suffix, ())]


def _is_our_table(path: str) -> bool:
    return path.endswith(".parquet") and Path(path).parts[0] == "results"


def read(paths: str | Iterable[str], draws: int | None = None) -> Any:
    """Tables that rules wrote are read. Other files are passed on as paths.

    Of a table `draws`, only that many draws are read.
    """
    if not isinstance(paths, str):
        return [read(path, draws) for path in paths]
    if not _is_our_table(paths):
        return Path(paths)
    from statecons.tables.parquet import read_first_draws, read_table

    if draws is not None and Path(paths).stem == "draws":
        return read_first_draws(Path(paths), draws)
    return read_table(Path(paths))


def inherited_settings(inputs: Iterable[str]) -> dict[str, Any]:
    """The settings behind a job's input tables. One on which they differ is left out."""
    settings: dict[str, Any] = {}
    differing = set()
    for path in filter(_is_our_table, inputs):
        from statecons.tables.parquet import read_metadata

        for name, value in read_metadata(Path(path))["settings"].items():
            if settings.setdefault(name, value) != value:
                differing.add(name)
    return {name: value for name, value in settings.items() if name not in differing}


def write(value: Any, path: Path, dataset: str | None, settings: Mapping[str, Any]) -> None:
    """Write what a step returned: a file to copy, bytes, text, a table, a figure or a folder."""
    label = SIMULATED_LABEL if dataset == "simulated" else None
    if isinstance(value, Path):
        shutil.copyfile(value, path)
    elif isinstance(value, bytes):
        path.write_bytes(value)
    elif isinstance(value, str):
        heading = _LABEL_LINES.get(path.suffix, "").format(label) if label else ""
        path.write_text(heading + value, encoding="utf-8")
    elif path.suffix == ".parquet":
        from statecons.tables.parquet import write_table

        write_table(value, path, dataset, settings)
    elif path.suffix in _FIGURE_OPTIONS:
        if label and label not in [text.get_text() for text in value.texts]:
            value.text(0.005, 0.005, label, color="#b00020", weight="bold", va="bottom")
        if layout := value.get_layout_engine():
            # Otherwise every format that is saved lays the figure out and draws it twice.
            layout.execute(value)
            value.set_layout_engine(None)
        value.savefig(path, **_FIGURE_OPTIONS[path.suffix])
    else:  # a folder, given as (file name, value) pairs
        path.mkdir()
        for name, each in value:
            write(each, path / name, dataset, settings)

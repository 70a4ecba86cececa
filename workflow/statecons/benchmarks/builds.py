"""The time and memory of whole builds from nothing, each in an empty folder."""

import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from statecons.benchmarks.commands import build, mirror_of
from statecons.benchmarks.commits import unpack_commit
from statecons.benchmarks.result import Benchmark
from statecons.locations import PROJECT


def _from_nothing(project: Path, target: str, mirror: str) -> dict[str, Any]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        first = build(project, folder, mirror, target)
        (dataset,) = {path.name for path in (folder / "results").iterdir()} - {"logs"}
        figures = {
            "dataset": dataset,
            "seconds": first.seconds,
            "peak_gb": first.peak_gb,
            "largest_process_gb": first.largest_process_gb,
            "seconds_with_nothing_to_do": build(project, folder, mirror, target).seconds,
        }
        if (target, dataset) == ("consumption", "public"):
            _edit_one_figure(folder)
            warm = build(project, folder, mirror, target, "--config", "sampler={warm_start: true}")
            figures["seconds_after_an_edit"] = warm.seconds
    return figures


def _edit_one_figure(folder: Path) -> None:
    """An own table that raises Ohio's PCE in 2005 by 1%."""
    pce = pd.read_parquet(folder / "results/public/clean/pce.parquet")
    row = pce[(pce["state"] == "OH") & (pce["year"] == 2005)]
    (folder / "raw_data/own").mkdir(parents=True, exist_ok=True)
    row.assign(dollars=1.01 * row["dollars"]).to_csv(folder / "raw_data/own/pce.csv", index=False)


def builds(
    targets: Sequence[str], resources: Mapping[str, Any], against: str | None = None
) -> Benchmark:
    """For each target: dataset, seconds, peak_gb, largest_process_gb, seconds_with_nothing_to_do.

    `consumption` on real data also has seconds_after_an_edit, with a warm start.
    The commit `against` is built straight after, with the packages now installed. Its figures end
    in _against, and `ratio` is our seconds over its. `all` stands for real data, since unlike
    `public` it cannot download. `resources` are the job's, of which only `mirror` is used.
    """
    mirror = mirror_of(resources)
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        other = unpack_commit(PROJECT, against, Path(folder)) if against else None
        for target in targets:
            row = {"target": target} | _from_nothing(PROJECT, target, mirror)
            if other:
                theirs = _from_nothing(other, target, mirror)
                row |= {f"{name}_against": value for name, value in theirs.items()}
                row |= {"against": against, "ratio": row["seconds"] / theirs["seconds"]}
            rows.append(row)
    return {"table": pd.DataFrame(rows)}

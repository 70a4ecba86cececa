"""One likelihood and the tests, beside those of another commit."""

import tempfile
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from statecons.benchmarks.commands import build, measure, mirror_of
from statecons.benchmarks.commits import unpack_commit
from statecons.benchmarks.result import Benchmark
from statecons.locations import PROJECT


def _timings(project: Path, mirror: str) -> Iterator[dict[str, Any]]:
    with tempfile.TemporaryDirectory() as folder:
        build(project, Path(folder), mirror, "benchmark_likelihoods")
        table = pd.read_parquet(Path(folder, "results/benchmark.parquet"))
    for row in table[table["implementation"] == "ours"].itertuples():
        yield {"work": f"likelihood, {row.case}", "seconds": row.ms / 1000}
    with tempfile.TemporaryDirectory() as empty_cache:
        tests = ["pytest", "--numprocesses", "2", "--dist", "loadfile", "--quiet"]
        found = measure(
            tests, project, project, STATECONS_MIRROR=mirror, JAX_COMPILATION_CACHE_DIR=empty_cache
        )
    outcome = found.last_words.strip().rpartition("\n")[2]
    yield {"work": "tests", "seconds": found.seconds, "outcome": outcome}


def beside(against: str, resources: Mapping[str, Any]) -> Benchmark:
    """Rows of work, seconds, seconds_against and ratio. Each version runs its own benchmark and tests.

    An older test may fail with the packages now installed, so `outcome` has pytest's count.
    """
    with tempfile.TemporaryDirectory() as folder:
        projects = (PROJECT, unpack_commit(PROJECT, against, Path(folder)))
        ours, theirs = (pd.DataFrame(_timings(each, mirror_of(resources))) for each in projects)
    table = ours.merge(theirs, on="work", suffixes=("", "_against"))
    return {
        "table": table.assign(against=against, ratio=table["seconds"] / table["seconds_against"])
    }

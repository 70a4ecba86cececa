"""The time and memory of a command that runs one version of the project."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import psutil

from statecons.errors import StateconsError
from statecons.sources.registry import DOWNLOADS

# Nothing that this build set for its jobs may reach the one measured, least of all its cache.
_JOB_VARIABLES = ("JAX_", "XLA_", "MALLOC_", "ARROW_", "SNAKEMAKE", "STATECONS_QUIET")


class Measured(NamedTuple):
    """`peak_gb` sums over the command's processes, so pages that they share count several times."""

    seconds: float
    peak_gb: float
    largest_process_gb: float
    exit_code: int
    last_words: str


def mirror_of(resources: Mapping[str, Any]) -> str:
    """The folder of source files, given a job's resources."""
    return str(Path(resources.get("mirror") or DOWNLOADS).resolve())


def measure(module: Sequence[str], project: Path, folder: Path, **variables: str) -> Measured:
    """Run `python -m` with these arguments in `folder`, on the code in `project`."""
    environment = {
        name: value
        for name, value in os.environ.items()
        if not name.startswith(_JOB_VARIABLES) and not name.endswith("_THREADS")
    }
    environment |= {"PYTHONPATH": str(project / "workflow"), **variables}
    started, peak, largest = time.perf_counter(), 0, 0
    with tempfile.TemporaryFile("w+", errors="replace") as output:
        command = [sys.executable, "-m", *module]
        process = psutil.Popen(
            command, cwd=folder, env=environment, stdout=output, stderr=subprocess.STDOUT
        )
        while process.poll() is None:
            with suppress(psutil.Error):
                sizes = [each.memory_info().rss for each in [process, *process.children(True)]]
                peak, largest = max(peak, sum(sizes)), max(largest, *sizes)
            time.sleep(0.1)
        seconds = time.perf_counter() - started
        output.seek(0)
        return Measured(
            seconds, peak / 1e9, largest / 1e9, process.returncode, output.read()[-500:]
        )


def build(project: Path, folder: Path, mirror: str, *arguments: str) -> Measured:
    """Build in `folder` on 2 cores. `arguments` are the target, and then any options."""
    command = ["statecons", "run", "--cores", "2", *arguments]
    found = measure(command, project, folder, STATECONS_MIRROR=mirror)
    if found.exit_code:
        raise StateconsError(f"The build of {arguments[0]} failed: {found.last_words}")
    return found

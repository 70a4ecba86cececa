"""What the Snakefile does before its rules are read: the settings, and the jobs' environment."""

import os
import sys
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

from statecons.errors import StateconsError
from statecons.locations import PACKAGE
from statecons.pipeline.layout import OWN, Layout
from statecons.pipeline.platform import require_jax
from statecons.settings import read_settings

JOB_ENVIRONMENT = {
    "JAX_PLATFORMS": "cpu",
    "JAX_PERSISTENT_CACHE_MIN_COMPILE_TIME_SECS": "0.2",
    # Compile a loop over years as one function. Otherwise each of its many small steps is dispatched.
    "XLA_FLAGS": f"--xla_backend_extra_options=xla_cpu_small_while_loop_byte_threshold={2**40}",
    # glibc would hand each large array back to the system, and pay again for the pages of the next.
    "MALLOC_MMAP_THRESHOLD_": str(2**28),
    "MALLOC_TRIM_THRESHOLD_": str(2**29),
    "ARROW_DEFAULT_MEMORY_POOL": "system",  # so that tables and arrays reuse each other's pages
}
NOTICES: list[str] = []  # for the last lines of the build


def begin(overrides: Mapping[str, Any]) -> Layout:
    """Read the settings, and set up the environment that jobs inherit."""
    if PACKAGE.parent.name == "workflow":  # a checkout, which need not be installed
        paths = [str(PACKAGE.parent), *filter(None, [os.environ.get("PYTHONPATH")])]
        os.environ["PYTHONPATH"] = os.pathsep.join(paths)
    cache_folder = {"JAX_COMPILATION_CACHE_DIR": str(Path(".snakemake/jax").resolve())}
    for name, value in (JOB_ENVIRONMENT | cache_folder).items():
        os.environ.setdefault(name, value)
    try:
        require_jax()
        return Layout(read_settings(overrides, Path("config.yaml")))
    except StateconsError as fault:
        sys.exit(f"ERROR: {fault}")


@cache
def default_dataset(layout: Layout) -> str:
    """The real data set if its files are on disk. Otherwise say so, first and last."""
    if not layout.absent_files:
        return "public"
    has_own = any(path.name[0] not in ".R" for path in OWN.glob("*"))
    notice = (
        f"SIMULATED DATA: {len(layout.absent_files)} source files are not on disk, so this "
        "build is of a simulated economy, in results/simulated/. "
        + ("Your own tables are not used in it. " if has_own else "")
        + "For real data, run: ./run --cores 2 public (or snakemake --cores 2 public)"
    )
    print(notice, file=sys.stderr)
    NOTICES.append(notice)
    return "simulated"

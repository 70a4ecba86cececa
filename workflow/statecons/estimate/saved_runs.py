"""A run's state on disk: checkpoints while it lasts, and its result for the next warm start."""

import hashlib
import json
import logging
import zipfile
from collections.abc import Mapping
from dataclasses import asdict
from importlib.metadata import version
from io import BytesIO
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from statecons.atomic import replacing
from statecons.estimate.problem import Problem
from statecons.estimate.sampling import Earlier, Progress, run_smc, run_tables
from statecons.locations import PACKAGE
from statecons.smc.sampler import Cloud, Stage, Tuning

log = logging.getLogger(__name__)

_TABLES = ("observations", "initial_state", "national_path", "population")


def sample(
    model: Mapping[str, Any],
    tuning: Mapping[str, Any],
    seed: int,
    run: int,
    warm_start: bool,
    state_folder: str,
    threads: int,
    **tables: pd.DataFrame,
) -> dict[str, pd.DataFrame]:
    """One run's `particles` and `stages`. An interrupted run carries on from its last stage."""
    problem = Problem(model=model, **tables)
    checkpoint = Path(state_folder, "checkpoint.npz")
    finished = Path(state_folder, "finished.npz")
    setup = _fingerprint(model, tuning["particles"], list(problem.spec.sampled))
    earlier = _earlier_run(finished, setup, model) if warm_start else None
    if warm_start and earlier is None:
        log.warning(
            "No earlier run has these priors, parameters and particles, so this starts cold."
        )
    start = earlier.cloud.points.tolist() if earlier else None
    key = _fingerprint(setup, tuning, seed, run, start, *(tables[name] for name in _TABLES))

    stored = _load(checkpoint, key)
    resume = _progress(stored) if stored else None
    if resume:
        log.warning("Carrying on after stage %d of an interrupted run.", resume.cloud.stage)
    progress = run_smc(
        problem,
        Tuning(**tuning),
        int(np.random.SeedSequence([seed, run]).generate_state(1)[0]),
        threads,
        earlier,
        resume,
        lambda progress: _save(checkpoint, key, progress),
        label=str(Path(state_folder).parents[1]),
    )
    kept = {name: np.frombuffer(tables[name].to_parquet(), np.uint8) for name in _TABLES}
    _save(finished, setup, progress, **kept)
    checkpoint.unlink(missing_ok=True)
    return run_tables(problem, progress)


def _fingerprint(*parts: Any) -> str:
    """A digest of the parts, and of the code that gives them their meaning."""
    digest = hashlib.sha256(f"{version('jaxlib')} {np.__version__}".encode())
    sources = [*PACKAGE.glob("model/*.py"), *PACKAGE.glob("smc/*.py")]
    for path in sorted(
        [*sources, PACKAGE / "estimate/problem.py", PACKAGE / "estimate/sampling.py"]
    ):
        digest.update(path.read_bytes())
    for part in parts:
        is_table = isinstance(part, pd.DataFrame)
        digest.update((part.to_csv() if is_table else json.dumps(part, sort_keys=True)).encode())
    return digest.hexdigest()


def _save(path: Path, key: str, progress: Progress, **extra: Any) -> None:
    fields = {f"cloud_{name}": value for name, value in asdict(progress.cloud).items()}
    history = json.dumps(progress.history, default=lambda value: value.item())
    with replacing(path) as temporary:
        np.savez(temporary, key=key, pilot=progress.pilot, history=history, **fields, **extra)


def _load(path: Path, key: str) -> dict[str, np.ndarray] | None:
    try:
        with path.open("rb") as file, np.load(file) as stored:
            return dict(stored) if stored["key"] == key else None
    except (OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile):
        return None


def _progress(stored: Mapping[str, np.ndarray]) -> Progress:
    fields: dict[str, Any] = {
        name.removeprefix("cloud_"): value if value.ndim else value.item()
        for name, value in stored.items()
        if name.startswith("cloud_")
    }
    history = [Stage(*stage) for stage in json.loads(stored["history"].item())]
    return Progress(Cloud(**fields), history, stored["pilot"])


def _earlier_run(path: Path, setup: str, model: Mapping[str, Any]) -> Earlier | None:
    if (stored := _load(path, setup)) is None:
        return None
    tables = [pd.read_parquet(BytesIO(stored[name].tobytes())) for name in _TABLES]
    return Earlier(Problem(*tables, model), _progress(stored).cloud)  # type: ignore[call-arg]

"""Run one job: read its inputs, call its step, and write what that returns. See `steps.py`."""

import gc
import logging
import os
import signal
import sys
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

from statecons.atomic import replacing
from statecons.errors import StateconsError
from statecons.pipeline import files
from statecons.pipeline.fingerprints import plain
from statecons.pipeline.processors import hold_processors
from statecons.pipeline.switches import QUIET_JOBS

log = logging.getLogger("statecons")

# The two params and the input that `steps.wire` adds to each rule.
CALL, FINGERPRINT, STAMPS = "call", "fingerprint", "stamps"


class Call(NamedTuple):
    """What a rule said in `steps.step`, for one job."""

    function: str
    facts: tuple[str, ...]
    files: dict[str, list[Path]]
    follows: tuple[str, ...]
    loads: tuple[str, ...] = ()
    meanwhile: str | None = None
    draws: int | None = None


class _LevelOnEachLine(logging.Formatter):
    """So that the end of a build can repeat whole messages. A traceback stays as it is."""

    def formatMessage(self, record: logging.LogRecord) -> str:
        return "\n".join(f"{record.levelname}: {line}" for line in record.message.splitlines())


def run(job: Any) -> None:
    """`job` is the `snakemake` object of a script."""
    _log_to(Path(job.log[0]))
    try:
        with hold_processors(job.resources.get("processors", job.threads)):
            _call(job)
    except (StateconsError, OSError) as fault:
        log.error("%s", fault)
        sys.exit(1)
    except KeyboardInterrupt:
        log.info("Interrupted.", exc_info=True)
        sys.exit(128 + signal.SIGINT)
    except Exception as fault:
        log.info("Traceback of an unexpected failure.", exc_info=True)
        cause = str(fault).partition("\n")[0]
        log.error("%s: %s. The traceback is in %s.", type(fault).__name__, cause, job.log[0])
        sys.exit(1)


def _log_to(path: Path) -> None:
    handlers: list[logging.Handler] = [logging.FileHandler(path, "w", encoding="utf-8")]
    if QUIET_JOBS not in os.environ:
        handlers.append(logging.StreamHandler())
        handlers[-1].setLevel(logging.WARNING)
    for handler in handlers:
        handler.setFormatter(_LevelOnEachLine())
        log.addHandler(handler)
    log.setLevel(logging.INFO)
    log.propagate = False


def _call(job: Any) -> None:
    call: Call = job.params[CALL]
    withheld = (CALL, FINGERPRINT, STAMPS, *call.follows)
    params = {name: value for name, value in job.params.items() if name not in withheld}
    function = _function(call.function)

    outputs = {name: Path(path) for name, path in job.output.items()}
    dataset = files.dataset_of(Path(job.output[0]))
    facts = {"dataset": dataset, "threads": job.threads, "resources": dict(job.resources.items())}
    inputs = {
        name: files.read(paths, call.draws)
        for name, paths in job.input.items()
        if name not in withheld
    }
    arguments = inputs | call.files | params | {fact: facts[fact] for fact in call.facts}
    with ThreadPoolExecutor(1) as spare:
        if call.meanwhile and job.threads > 1:
            # It only saves a later job time. That job meets any fault of it, and reports it.
            spare.submit(_function(call.meanwhile), **arguments)
        results = function(**arguments)
    del inputs, arguments  # writing a large table needs their memory

    is_named_tuple = isinstance(results, tuple)
    passed_on = [
        file for name, paths in job.input.items() if name not in withheld for file in _listed(paths)
    ]
    settings = files.inherited_settings(passed_on) | plain(params)
    with ExitStack() as stack:
        for name, path in outputs.items():
            value = getattr(results, name) if is_named_tuple else results[name]
            files.write(value, stack.enter_context(replacing(path)), dataset, settings)
    log.info("Wrote %s.", ", ".join(map(str, outputs.values())))
    log.info("Processor time: %.1f s.", time.process_time())


def import_ahead(job: Any) -> None:
    """Import what the job will: its step's modules, and those that read and write its files."""
    call: Call = job.params[CALL]
    for module in (call.function.rpartition(".")[0], *call.loads, *files.modules_for(job.output)):
        _imported(module)


def _function(dotted_name: str) -> Callable[..., Any]:
    module, _, name = dotted_name.rpartition(".")
    return getattr(_imported(module), name)


def _imported(module: str) -> ModuleType:
    """Imports make many objects and no garbage, so the collector is kept away from them."""
    gc.disable()
    try:
        return import_module(module)
    finally:
        gc.freeze()
        gc.enable()


def _listed(paths: str | list[str]) -> list[str]:
    return [paths] if isinstance(paths, str) else list(paths)

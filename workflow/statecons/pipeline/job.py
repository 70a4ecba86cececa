"""Run one rule: read its inputs, call one function, and write what it returns.

The function is `params.function` in the first module of `input.code`. Other inputs and params are
its keyword arguments, and it returns a value for each named output. An input whose name starts
with `after_` only orders the jobs.
"""

import inspect
import logging
import sys
from contextlib import ExitStack
from importlib import import_module
from pathlib import Path
from typing import Any

from statecons.atomic import replacing
from statecons.errors import StateconsError
from statecons.pipeline import files
from statecons.pipeline.modules import module_name
from statecons.pipeline.processors import hold_processors

log = logging.getLogger("statecons")


def run(job: Any) -> None:
    """`job` is the `snakemake` object of a script."""
    _log_to(Path(job.log[0]))
    try:
        with hold_processors(job.resources.get("processors", job.threads)):
            _call(job)
    except (StateconsError, OSError) as fault:
        for line in str(fault).splitlines():
            log.error(line)
        sys.exit(1)
    except Exception as fault:
        log.info("Traceback of an unexpected failure.", exc_info=True)
        cause = str(fault).partition("\n")[0]
        log.error("%s: %s. The traceback is in %s.", type(fault).__name__, cause, job.log[0])
        sys.exit(1)


def _log_to(path: Path) -> None:
    terminal = logging.StreamHandler()
    terminal.setLevel(logging.WARNING)
    for handler in (logging.FileHandler(path, "w", encoding="utf-8"), terminal):
        handler.setFormatter(logging.Formatter("%(levelname)s: %(message)s"))
        log.addHandler(handler)
    log.setLevel(logging.INFO)
    log.propagate = False


def _call(job: Any) -> None:
    inputs, params = dict(job.input.items()), dict(job.params.items())
    function = getattr(import_module(module_name(inputs.pop("code")[0])), params.pop("function"))
    outputs = {name: Path(path) for name, path in job.output.items()}
    dataset = files.dataset_of(next(iter(outputs.values())))
    offered = {"threads": job.threads, "dataset": dataset, "resources": dict(job.resources.items())}
    wanted = inspect.signature(function).parameters
    context = {name: value for name, value in offered.items() if name in wanted}
    arguments = {name: files.read(paths) for name, paths in inputs.items() if name[:6] != "after_"}

    results = function(**arguments, **params, **context)
    results = results._asdict() if hasattr(results, "_asdict") else results
    settings = files.inherited_settings(job.input) | params
    with ExitStack() as stack:
        for name, path in outputs.items():
            files.write(results[name], stack.enter_context(replacing(path)), dataset, settings)
    log.info("Wrote %s.", ", ".join(map(str, outputs.values())))

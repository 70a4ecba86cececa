"""A process that forks one job at a time, so that jobs share its imports and nothing else.

Most jobs take less time than importing pandas. `launching.py` starts launchers and sends the jobs.
"""

import os
import signal
import sys
import traceback
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import Any, NoReturn

from statecons.pipeline.job import import_ahead, run


def serve(build: Connection) -> None:
    """Answer each job with its exit code, which is negative for a signal, until the build ends."""
    # Ctrl-C reaches the whole process group. It is the job's to answer.
    usual = signal.signal(signal.SIGINT, signal.SIG_IGN)
    while True:
        job = build.recv()
        with suppress(Exception):  # the job meets the same fault, and has a log to put it in
            import_ahead(job)
        # A fork would lose the threads of a module that computes with JAX as it is imported.
        child = 0 if _has_started_jax() else os.fork()
        if child == 0:
            signal.signal(signal.SIGINT, usual)
            _run_and_exit(job)
        build.send(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]))


def _has_started_jax() -> bool:
    bridge = sys.modules.get("jax._src.xla_bridge")
    return bridge is not None and bridge.backends_are_initialized()


def _run_and_exit(job: Any) -> NoReturn:
    code = 1
    try:
        if folder := job.resources.get("tmpdir"):
            os.environ["TMPDIR"] = folder
        run(job)
        code = 0
    except SystemExit as stop:
        code = stop.code if isinstance(stop.code, int) else 1
    except BaseException:
        traceback.print_exc()
    finally:
        sys.stdout.flush()
        sys.stderr.flush()
        os._exit(code)


if __name__ == "__main__":
    with suppress(EOFError, ConnectionError):
        serve(Connection(int(sys.argv[1])))
    os._exit(0)  # taking pandas and JAX apart would only cost time

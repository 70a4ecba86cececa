"""Run a local build's jobs through launchers, in place of a new Python for each.

There is a launcher for each job that runs at once. A job is still a process of its own, so its
memory is given back and its crash ends no other.
"""

import atexit
import os
import subprocess
import sys
from multiprocessing import Pipe
from queue import Empty, LifoQueue
from typing import TYPE_CHECKING, Any

from snakemake.exceptions import WorkflowError
from snakemake.iocontainers import Snakemake

from statecons.pipeline.steps import Step
from statecons.pipeline.switches import ONE_THREAD

if TYPE_CHECKING:  # it cannot be the first module of Snakemake to be imported
    from snakemake.workflow import Workflow

_PYTHON = sys.executable  # before `build.py` quotes it for the shell
# A process that forks should have one thread, and Arrow's allocator would start another.
_NO_THREADS = ONE_THREAD | {"JE_ARROW_MALLOC_CONF": "background_thread:false"}


class Launcher:
    """The build's end of one process of `launcher.py`."""

    def __init__(self) -> None:
        self._connection, theirs = Pipe()
        command = [_PYTHON, "-P", "-m", "statecons.pipeline.launcher", str(theirs.fileno())]
        with theirs:
            self._process = subprocess.Popen(
                command, pass_fds=[theirs.fileno()], env=os.environ | _NO_THREADS
            )

    @property
    def is_alive(self) -> bool:
        """False once it was killed, or has run a job in its own process."""
        return self._process.poll() is None

    def run(self, job: Snakemake) -> int:
        """The job's exit code, which is negative for a signal."""
        try:
            self._connection.send(job)
            return self._connection.recv()
        except (EOFError, ConnectionError):
            return self._process.wait()

    def close(self) -> None:
        """End the process, and wait for it."""
        self._connection.close()
        self._process.wait()


def use_launchers(workflow: "Workflow") -> None:
    """Where jobs run on this machine and in this environment. Only on Linux is forking safe."""
    is_plain = not workflow.deployment_settings.deployment_method
    if not (sys.platform == "linux" and workflow.local_exec and is_plain):
        return
    idle: LifoQueue[Launcher] = LifoQueue()

    def run_job(*arguments: Any) -> None:
        files_and_settings, rule_name = arguments[:7], arguments[7]
        job = Snakemake(*files_and_settings, {}, rule_name, None)
        launcher = _living(idle)
        code = launcher.run(job)
        idle.put(launcher)
        if code:
            raise WorkflowError(subprocess.CalledProcessError(code, rule_name))

    def close() -> None:
        while not idle.empty():
            idle.get().close()

    atexit.register(close)
    for rule in workflow.rules:
        # A benchmark's memory and threads must be its own.
        if isinstance(rule.script, Step) and ".benchmarks." not in rule.script.function:
            rule.run_func = run_job


def _living(idle: LifoQueue[Launcher]) -> Launcher:
    while True:
        try:
            launcher = idle.get_nowait()
        except Empty:
            return Launcher()
        if launcher.is_alive:
            return launcher

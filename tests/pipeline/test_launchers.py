"""Jobs that are forked from a launcher share its imports, and nothing else."""

import signal
import sys

import pytest
from snakemake.iocontainers import (
    InputFiles,
    Log,
    OutputFiles,
    Params,
    ResourceList,
    Snakemake,
    Wildcards,
)

from statecons.locations import PACKAGE
from statecons.pipeline.job import CALL, Call
from statecons.pipeline.launching import Launcher

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks its jobs")

STEPS = """
import os, signal
IMPORTED_BY, CALLS = os.getpid(), []

def report():
    CALLS.append(1)
    return {"file": f"{IMPORTED_BY} {os.getpid()} {len(CALLS)}"}

def fail():
    raise ValueError("a slip")

def die():
    os.kill(os.getpid(), signal.SIGKILL)

def interrupt():
    for process in (os.getppid(), os.getpid()):
        os.kill(process, signal.SIGINT)
"""
COMPUTES_AS_IT_IS_IMPORTED = """
import jax.numpy as jnp
ONES = jnp.ones(3)

def total():
    return {"file": str(int((ONES + ONES).sum()))}
"""


@pytest.fixture
def launcher(tmp_path, monkeypatch):
    (tmp_path / "steps.py").write_text(STEPS)
    (tmp_path / "eager.py").write_text(COMPUTES_AS_IT_IS_IMPORTED)
    (tmp_path / "broken.py").write_text("def step(:\n")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", f"{tmp_path}:{PACKAGE.parent}")
    # A shell's background jobs ignore Ctrl-C, and so would the launcher's.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    started = Launcher()
    signal.signal(signal.SIGINT, before)
    yield started
    started.close()


def job(function):
    output, log = OutputFiles(fromdict={"file": "out.txt"}), Log(toclone=["job.log"])
    params = Params(fromdict={CALL: Call(function, (), {}, ())})
    return Snakemake(InputFiles(), output, params, Wildcards(), 1, ResourceList(), log, {}, "", 0)


def test_a_module_is_imported_once_and_no_job_sees_another_s_changes(launcher, tmp_path):
    reports = []
    for _ in range(3):
        assert launcher.run(job("steps.report")) == 0
        reports.append((tmp_path / "out.txt").read_text().split())
    importers, processes, calls = map(set, zip(*reports, strict=True))
    assert (len(importers), len(processes - importers), calls) == (1, 3, {"1"})


@pytest.mark.parametrize(
    ("function", "code", "logged"),
    [
        ("steps.fail", 1, "ERROR: ValueError: a slip"),
        ("broken.step", 1, "ERROR: SyntaxError"),
        ("steps.die", -signal.SIGKILL, ""),
        ("steps.interrupt", 128 + signal.SIGINT, "Interrupted."),
    ],
)
def test_a_job_that_ends_badly_says_how_and_the_next_one_runs(
    launcher, tmp_path, function, code, logged
):
    assert launcher.run(job(function)) == code
    assert logged in (tmp_path / "job.log").read_text()
    assert not (tmp_path / "out.txt").exists()
    assert launcher.run(job("steps.report")) == 0


def test_a_module_that_starts_jax_is_not_forked(launcher, tmp_path):
    assert launcher.run(job("eager.total")) == 0
    assert (tmp_path / "out.txt").read_text() == "6"
    assert not launcher.is_alive

"""Seeds, checkpoints, warm starts and pooling, on a few states so that runs are quick."""

from dataclasses import asdict, replace

import jax
import numpy as np
import pandas as pd
import pytest

from statecons.estimate import saved_runs
from statecons.estimate.ahead import compile_smoother
from statecons.estimate.pooling import pool
from statecons.estimate.posterior import Posterior
from statecons.estimate.sampling import run_smc, run_tables
from statecons.smc.sampler import Tuning
from support.economies import economy, problem_of

AREAS = ["AL", "KY", "MS", "TN", "OH", "PA", "TX", "WA"]


def few_areas(areas):
    whole = problem_of(economy(), "paper")
    return replace(
        whole,
        observations=whole.observations[whole.observations["area"].isin(areas)],
        initial_state=whole.initial_state[whole.initial_state["state"].isin(areas)],
    )


@pytest.fixture(scope="module")
def problem():
    return few_areas(AREAS)


@pytest.fixture(scope="module")
def with_a_division():
    return few_areas([*AREAS, "East South Central"])


def run(problem, folder, seed=1, run=1, warm_start=False, particles=300):
    tables = {
        name: getattr(problem, name)
        for name in ("observations", "initial_state", "national_path", "population")
    }
    tuning = asdict(Tuning(particles, pilot_particles=100))
    return saved_runs.sample(problem.model, tuning, seed, run, warm_start, str(folder), 1, **tables)


def edited(problem):
    rows = problem.observations
    noise = np.random.default_rng(0).normal(0, 0.01, len(rows)) * (rows["series"] == "sales_tax")
    return replace(problem, observations=rows.assign(value=rows["value"] + noise))


def interrupt(problem, folder, stages, monkeypatch):
    save, saves = saved_runs._save, []

    def save_then_stop(*arguments, **extra):
        saves.append(save(*arguments, **extra))
        if len(saves) == stages:
            raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(saved_runs, "_save", save_then_stop)
        run(problem, folder)


@pytest.mark.parametrize("case", ["problem", "with_a_division"])
def test_a_run_stopped_after_every_stage_ends_as_if_never_stopped(
    case, request, tmp_path, monkeypatch, caplog
):
    problem = request.getfixturevalue(case)
    with caplog.at_level("INFO"):
        expected = run(problem, tmp_path / "a/b/whole")
    count = sum("temperature" in record.message for record in caplog.records)
    for _ in range(count):
        interrupt(problem, tmp_path / "a/b/stopped", 1, monkeypatch)
    resumed = run(problem, tmp_path / "a/b/stopped")
    assert caplog.text.count("Carrying on") == count > 5
    for name in expected:
        pd.testing.assert_frame_equal(resumed[name], expected[name], check_exact=True)


@pytest.mark.parametrize("change", ["data", "seed", "particles", "prior", "damage"])
def test_a_checkpoint_from_anything_else_is_never_used(
    problem, tmp_path, monkeypatch, caplog, change
):
    folder = tmp_path / "a/b/run"
    interrupt(problem, folder, 3, monkeypatch)
    model = problem.model | {"parameters": problem.model["parameters"] | {"drift_sd": 0.1 + 1e-9}}
    problem = {"data": edited(problem), "prior": replace(problem, model=model)}.get(change, problem)
    if change == "damage":
        (folder / "checkpoint.npz").write_bytes((folder / "checkpoint.npz").read_bytes()[:900])
    settings = {"seed": {"seed": 2}, "particles": {"particles": 200}}.get(change, {})
    found, fresh = (
        run(problem, place, **settings)["particles"] for place in (folder, tmp_path / "a/b/new")
    )
    assert "Carrying on" not in caplog.text
    assert found.equals(fresh)


def test_a_warm_start_agrees_with_a_cold_run(problem, tmp_path, caplog):
    run(problem, tmp_path / "a/b/warm", particles=1500)
    warm = run(edited(problem), tmp_path / "a/b/warm", warm_start=True, particles=1500)
    assert "starts cold" not in caplog.text
    cold = run(edited(problem), tmp_path / "a/b/cold", seed=2, warm_start=True, particles=1500)
    assert "starts cold" in caplog.text
    first, second = (found["particles"].drop(columns="weight") for found in (warm, cold))
    assert ((first.mean() - second.mean()) / second.std()).abs().max() < 0.2
    assert warm["stages"]["log_evidence"].iloc[-1] == pytest.approx(
        cold["stages"]["log_evidence"].iloc[-1], abs=0.3
    )


def test_the_way_through_a_stand_in_agrees_with_tempering_from_the_prior(with_a_division):
    assert "East South Central" in set(with_a_division.observations["area"])
    short, direct = (
        run_tables(with_a_division, run_smc(with_a_division, Tuning(1500, pilot), seed=1))
        for pilot in (128, 0)
    )
    first, second = (found["particles"].drop(columns="weight") for found in (short, direct))
    assert ((first.mean() - second.mean()) / second.std()).abs().max() < 0.2
    assert (first.std() / second.std()).to_numpy() == pytest.approx(1, abs=0.15)
    assert short["stages"]["log_evidence"].iloc[-1] == pytest.approx(
        direct["stages"]["log_evidence"].iloc[-1], abs=0.4
    )
    assert short["stages"]["temperature"].tolist() == [1.0]


def test_the_smoother_that_is_compiled_ahead_is_the_one_that_is_used(problem, caplog):
    particles = pd.DataFrame(0.1, [0, 1], ["weight", *problem.spec.sampled])
    jax.config.update("jax_log_compiles", True)  # not the context manager, which is for one thread
    try:
        compile_smoother(warm_start=False, **vars(problem))
        assert "Compiling jit(on_batch)" in caplog.text
        caplog.clear()
        assert np.isfinite(Posterior(problem, particles, 10, 5, 1).draws.level).all()
    finally:
        jax.config.update("jax_log_compiles", False)
    assert "on_batch" not in caplog.text


def test_runs_differ_and_pool(problem, tmp_path):
    runs = [run(problem, tmp_path / f"a/b/{number}", run=number) for number in (1, 2, 3)]
    pooled = pool(*([found[name] for found in runs] for name in ("particles", "stages")))
    assert pooled["particles"]["weight"].sum() == pytest.approx(1)
    row = pooled["diagnostics"].set_index("quantity").loc["sigma"]
    means = [found["particles"]["sigma"].mean() for found in runs]
    assert row["between_sd"] == pytest.approx(np.std(means, ddof=1))
    assert 1 < row["r_hat"] < 1.05


def test_runs_that_disagree_draw_a_warning(caplog):
    rng = np.random.default_rng(0)
    particles = [
        pd.DataFrame({"weight": 0.01, "loglik": 0, "rho": rng.normal(k, 1, 100)}) for k in (0, 1)
    ]
    pool(particles, [pd.DataFrame({"log_evidence": [0.0]})] * 2)
    assert "disagree on rho" in caplog.text

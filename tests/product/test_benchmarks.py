import subprocess
from dataclasses import replace

import pytest

from statecons.benchmarks import builds, likelihoods, scaling
from statecons.errors import InputError
from statecons.settings import read_settings
from support.economies import economy, problem_of


def test_statsmodels_agrees_with_us_on_a_division_and_a_lone_state(monkeypatch):
    monkeypatch.setattr(likelihoods, "our_seconds", lambda problem: 1.0)
    whole = problem_of(economy(), "paper")
    areas = ["NJ", "NY", "PA", "Middle Atlantic", "WA"]
    problem = replace(
        whole,
        observations=whole.observations[whole.observations["area"].isin(areas)],
        initial_state=whole.initial_state[whole.initial_state["state"].isin(areas)],
    )
    _, *peers = likelihoods.compare("divisions", problem)
    assert [peer["implementation"] for peer in peers] == ["split", "dense"]
    assert max(peer["loglik_gap"] for peer in peers) < 1e-8


def test_a_made_up_panel_needs_no_columns_in_its_national_path():
    problem, truth = scaling.made_up_panel(3, 20, read_settings().model("paper"))
    panel = problem.panel(problem.in_likelihood)
    assert (len(panel.years), len(panel.areas)) == truth.shape == (20, 3)


def test_a_commit_is_built_with_its_own_code(tmp_path, monkeypatch):
    package = tmp_path / "workflow/statecons"
    package.mkdir(parents=True)
    (package / "__init__.py").touch()
    build = "import os; os.makedirs('results/{}', exist_ok=True)"
    (package / "__main__.py").write_text(build.format("committed"))
    for command in ("init", "add .", "-c user.name=test -c user.email=test commit -m first"):
        subprocess.run(["git", *command.split()], cwd=tmp_path, check=True, capture_output=True)
    (package / "__main__.py").write_text(build.format("edited"))
    monkeypatch.setattr(builds, "PROJECT", tmp_path)

    (row,) = builds.builds(["all"], {}, against="HEAD")["table"].itertuples()
    assert (row.dataset, row.dataset_against) == ("edited", "committed")
    assert row.ratio == row.seconds / row.seconds_against
    with pytest.raises(InputError, match="git cannot give 'absent'"):
        builds.builds(["all"], {}, against="absent")

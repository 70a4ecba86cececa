from dataclasses import replace

from statecons.benchmarks import likelihoods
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

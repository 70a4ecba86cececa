"""Simulated economies taken through the library, without Snakemake."""

from functools import cache

from statecons.estimate.posterior import Posterior
from statecons.estimate.problem import Problem
from statecons.estimate.sampling import run_smc, run_tables
from statecons.prepare.indicators import prepare_indicators
from statecons.prepare.observations import observe
from statecons.settings import load_settings, model_settings, observation_settings
from statecons.simulate.dataset import simulate
from statecons.smc.sampler import Tuning

SETTINGS = load_settings()
WINDOW = {"years_before": 1, "years_after": 1}


@cache
def economy(seed=1, scenario="paper"):
    """Shared between tests, so copy a table before changing it."""
    return simulate(seed, scenario)


def indicators_of(tables, own_series=None):
    return prepare_indicators(WINDOW, own_series or {}, **tables)["indicators"]


def problem_of(tables, spec, without=(), settings=SETTINGS):
    rows = indicators_of(tables).query("series not in @without")
    selection = observation_settings(settings, spec)
    seen = observe(rows, tables["population"], tables["national_pce"], selection)
    model = model_settings(settings, spec)
    return Problem(
        seen.observations, seen.initial_state, seen.national_path, tables["population"], model
    )


def posterior_of(problem, seed=1, particles=200, draws=400):
    progress = run_smc(problem, Tuning(particles), seed)
    return Posterior(problem, run_tables(problem, progress)["particles"], 10, draws, seed)

"""The whole method on simulated economies, whose truth is known."""

from functools import cache

import numpy as np
import pandas as pd
import pytest

from statecons.estimate.outputs import consumption_table, parameters_table, with_real_dollars
from statecons.tables.wide import wide
from support.economies import economy, posterior_of, problem_of

CASES = [
    (1, "paper", "paper"),
    (2, "paper", "paper"),
    (3, "paper", "paper"),
    (1, "national", "full"),
]


@cache
def fitted(seed, scenario, spec):
    return posterior_of(problem_of(economy(seed, scenario), spec), seed)


@pytest.mark.parametrize(("seed", "scenario", "spec"), CASES)
def test_90_percent_bands_cover_true_growth(seed, scenario, spec):
    table = fitted(seed, scenario, spec).summary(1970)
    truth = wide(economy(seed, scenario)["truth"], "log_pc").diff().loc[1970:]
    is_covered = (wide(table, "growth_q05") <= truth) & (truth <= wide(table, "growth_q95"))
    assert 0.87 <= is_covered.mean(axis=None) <= 0.93


@pytest.mark.parametrize(("seed", "scenario", "spec"), CASES)
def test_common_parameters_are_recovered(seed, scenario, spec):
    found = (
        parameters_table(fitted(seed, scenario, spec)).query("area.isna()").set_index("parameter")
    )
    truth = economy(seed, scenario)["true_parameters"].set_index("parameter")["value"]
    if spec == "full":  # its tax noise is that of a typical year, which the scales then widen
        truth = truth.drop("sigma_sales_tax")
    distance = ((found["mean"] - truth) / found["sd"]).dropna()
    assert len(distance) >= 6
    assert distance.abs().max() < 3.5, distance
    assert found.loc["sigma", "sd"] < 0.1 * truth["sigma"]


def test_paper_shaped_data_has_182_parameters():
    counts = parameters_table(fitted(*CASES[0])).query("area.notna()").groupby("parameter").size()
    assert counts.to_dict() == {"mu": 51, "alpha_pce": 51, "alpha_mrts": 28, "alpha_sales_tax": 46}
    assert len(parameters_table(fitted(*CASES[0]))) == 182


def test_states_add_up_to_the_nation_at_the_level_of_pce():
    tables = economy(1, "national")
    table = with_real_dollars(consumption_table(fitted(*CASES[-1]), 1970), tables["cpi"], 2012)
    dollars = wide(table, "per_capita") * wide(table, "population")
    ratio = np.log(dollars.sum(axis=1) / tables["national_pce"].set_index("year")["dollars"])
    assert ratio.diff().abs().max() < 1e-12
    assert np.log(dollars / wide(tables["pce"], "dollars")).abs().max(axis=None) < 0.01
    prices = tables["cpi"].set_index("year")["cpi"]
    assert (table["per_capita"] / table["real_per_capita"]).to_numpy() == pytest.approx(
        table["year"].map(prices / prices[2012]).to_numpy()
    )
    assert (
        table.set_index(["state", "year"])["n_series"][[("OR", 1980), ("OH", 2007)]].tolist()[0]
        == 1
    )


@pytest.mark.parametrize(("case", "common_error"), [(CASES[0], 1e-9), (CASES[-1], 2e-3)])
def test_every_draw_meets_the_census(case, common_error):
    posterior = fitted(*case)
    census = posterior.problem.observations.query("series == 'census'")
    panel = posterior.panel
    end = panel.years.get_indexer(census["year"])
    area = panel.areas.get_indexer(census["area"])
    level = posterior.draws.level
    if len(posterior.problem.national_path):
        level = level - posterior.problem.national_path[["log_pc"]].to_numpy()
    growth = level[:, end, area] - level[:, end - census["span"].to_numpy(), area]
    gap = pd.DataFrame(growth.T - (census["value"] - census["national"]).to_numpy()[:, None])
    # Adding up to the nation shifts all states alike, so it alone may part a draw from the census.
    by_interval = gap.groupby(census["year"].to_numpy())
    assert (by_interval.max() - by_interval.min()).max(axis=None) < 1e-9
    assert gap.abs().max(axis=None) < common_error

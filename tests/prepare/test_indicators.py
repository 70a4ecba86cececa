import numpy as np
import pandas as pd
import pytest

from statecons.errors import InputError
from statecons.prepare.changes import area_population
from statecons.prepare.noise import noise_scales
from statecons.prepare.observations import observe
from statecons.prepare.population import smooth_population
from statecons.prepare.wages import wage_changes
from statecons.settings import load_settings, observation_settings
from statecons.simulate import economy as made_up
from statecons.simulate.dataset import simulate
from statecons.sources.census import read_population
from statecons.tables.wide import wide
from support.economies import SETTINGS, economy, indicators_of
from support.tables import growth_by_year, table


def observed(tables, spec, settings=SETTINGS, rows=None):
    rows = indicators_of(tables) if rows is None else rows
    return observe(
        rows, tables["population"], tables["national_pce"], observation_settings(settings, spec)
    )


def test_without_noise_every_procedure_recovers_true_growth(monkeypatch):
    """Vintage breaks, 1972's charges, withheld cells, rates, fiscal years and the SIC link."""
    for module in ("economy", "survey"):
        monkeypatch.setattr(
            f"statecons.simulate.{module}.with_growth_noise", lambda rng, totals, sd: totals
        )
    tables = simulate(2, "paper")
    people = area_population(tables["population"])
    dollars = np.exp(wide(tables["truth"], "log_pc")) * people.iloc[:, :51]
    totals = area_population(made_up.tidy(dollars.rename_axis(columns="state"), "population"))
    truth = np.log(totals / people).stack()
    rows = indicators_of(tables).query("reason.isna() and span > 0")
    rows = rows.query("not (series == 'sales_tax' and area == 'NV')")  # it has no quarterly figures
    end, start = (
        truth[list(zip(rows["year"] - k * rows["span"], rows["area"], strict=True))] for k in (0, 1)
    )
    loading = np.where(rows["series"] == "wages", 1.15, 1)
    gap = (rows["value"] - loading * (end.to_numpy() - start.to_numpy())).abs()
    assert set(rows["series"]) == {"census", "mrts", "sales_tax", "wages"}
    assert gap.max() < 1e-9, rows[gap > 1e-9]


def test_the_simulated_economy_is_shaped_like_table_2():
    seen = observed(economy(), "paper")
    areas = seen.observations.groupby("series")["area"].nunique().to_dict()
    assert areas == {"census": 51, "mrts": 19 + 9, "pce": 51, "sales_tax": 46}
    assert 3800 < len(seen.observations) < 4300
    assert set(seen.initial_state["year"]) == {1963}


@pytest.mark.parametrize("spec", ["paper", "full"])
def test_every_candidate_is_kept_or_has_a_reason(spec):
    rows = indicators_of(economy())
    rows = rows[rows["series"].isin(observation_settings(SETTINGS, spec)["series"])]
    seen = observed(economy(), spec, rows=rows)
    assert len(seen.observations) + len(seen.exclusions) == len(rows)
    assert seen.exclusions["reason"].str.len().min() > 10


def test_the_census_is_measured_against_its_own_national_growth():
    tables = economy()
    census = observed(tables, "spending").observations.query("series == 'census' and year == 2007")
    cells = (
        tables["retail_census"]
        .query("system == 'NAICS'")
        .groupby(["year", "industry"])["dollars"]
        .sum()
    )
    basket = (cells[:, "44-45"] + cells[:, "722"] - cells[:, "454"]) / area_population(
        tables["population"]
    )["US"]
    assert census["national"].to_numpy() == pytest.approx(np.log(basket[2007] / basket[2002]))

    few = tables | {"retail_census": tables["retail_census"].query("state in ['OH', 'PA']")}
    assert "census" in set(observed(few, "paper").observations["series"])
    assert "census" not in set(observed(few, "spending").observations["series"])


def test_later_years_are_out_of_the_likelihood_and_their_indicators_noisier():
    rows = observed(
        economy(), "paper", load_settings({"estimation": {"last_year": 2013}})
    ).observations
    assert (rows["in_likelihood"] == (rows["year"] <= 2013)).all()
    assert rows.query("year > 2013").groupby("series")["noise_scale"].max().to_dict() == {
        "pce": 1,
        "sales_tax": 10,
    }


@pytest.mark.parametrize("per_head", [False, True])
def test_a_declared_indicator_needs_no_code(per_head):
    tables = economy() | {"cards": table("cards", "OH,1990,100", "OH,1991,110", "OH,1993,120")}
    rows = indicators_of(tables, {"cards": {"kind": "change", "per_head": per_head}}).query(
        "series == 'cards'"
    )
    people = area_population(tables["population"])["OH"]
    assert rows["value"].iloc[0] == pytest.approx(
        np.log(1.1 / (1 if per_head else people[1991] / people[1990]))
    )
    assert list(rows["reason"].notna()) == [False, True, True]


def test_one_state_in_other_units_is_refused():
    pce = economy()["pce"]
    wrong = pce.assign(dollars=pce["dollars"] / np.where(pce["state"] == "OH", 1000, 1))
    with pytest.raises(InputError, match="pce figure of OH in 1997 is a thousandfold jump"):
        indicators_of(economy() | {"pce": wrong})


def test_wages_are_weighted_by_spending_and_one_recoding_is_capped():
    codes, states = ["54", "55", "58"], ["OH", "PA"]
    growth = {"OH": [0.02, 0.0, 0.5], "PA": [0.0, 0.0, 0.0]}
    size = {"OH": 1, "PA": 1e9}  # so that Pennsylvania is the nation
    lines = [f"{s},{y},SIC,52-59,{3 * size[s]}" for s in states for y in (1990, 1991)]
    for state in states:
        for code, rate in zip(codes, growth[state], strict=True):
            lines += [
                f"{state},{1990 + k},SIC,{code},{size[state] * np.exp(k * rate)}" for k in (0, 1)
            ]
    weights = table("spending_weights", "SIC,54,3", "SIC,55,6", "SIC,58,1")
    ohio = [
        change for change in wage_changes(table("wages", *lines), weights) if change.area == "OH"
    ]
    assert np.log(growth_by_year(ohio)[1991]) == pytest.approx(0.3 * 0.02 + 0.1 * 0.07)


def test_noise_scales_find_noisy_areas_and_outliers():
    rng = np.random.default_rng(0)
    rows = pd.MultiIndex.from_product(
        [range(20), range(1900, 2000)], names=["area", "year"]
    ).to_frame(index=False)
    rows = rows.assign(series="tax", span=1, national=0.0, in_likelihood=True)
    rows["value"] = rng.normal(0, np.where(rows["area"] == 3, 0.04, 0.01))
    rows.loc[0, "value"] = 0.3
    scales = noise_scales(rows, ["tax"])
    assert scales[rows["area"] == 3].median() == pytest.approx(4, rel=0.25)
    assert 1.5 < 0.3 / (0.01 * scales[0]) < 3  # 30 standard deviations count as about two
    assert (noise_scales(rows, []) == 1).all()


def test_smoothed_population_meets_each_count_and_undoes_the_drift():
    tables = economy()
    smoothed = wide(
        smooth_population(tables["population_estimates"], tables["decennial_counts"])["smoothed"],
        "population",
    )
    truth = wide(tables["population"], "population")
    estimates = wide(tables["population_estimates"], "population")
    pd.testing.assert_frame_equal(smoothed.loc[1960::10], truth.loc[1960::10])
    error, raw = (
        np.log(people / truth).diff().loc[1961:2010].stack().std()
        for people in (smoothed, estimates)
    )
    assert error < raw / 10


def test_floridas_jump_in_2000_is_smoothed(mirror):
    tables = read_population(
        mirror / "census/historical_state_population_by_year.csv",
        mirror / "census/apportionment.csv",
    )
    estimates, counts = tables["population_estimates"], tables["decennial_counts"]
    raw, smoothed = (
        wide(t, "population")["FL"]
        for t in (estimates, smooth_population(estimates, counts)["smoothed"])
    )
    assert raw.pct_change()[2000] == pytest.approx(0.06, abs=0.003)
    assert smoothed.pct_change().loc[1997:2003].between(0.017, 0.023).all()
    assert smoothed[2000] == wide(counts, "population").loc[2000, "FL"]

import numpy as np
import pandas as pd
import pytest

from statecons.errors import InputError
from statecons.settings import model_settings, observation_settings
from statecons.tables.wide import wide
from statecons.validate.backcast import backcast
from statecons.validate.scores import score, score_backcasts
from support.economies import SETTINGS, economy, indicators_of


def predict(tables, cutoff=2007):
    return backcast(
        indicators_of(tables).query("series != 'mrts'"),
        tables["population"],
        tables["national_pce"],
        cutoff,
        observation_settings(SETTINGS, "full"),
        model_settings(SETTINGS, "full"),
        {"particles": 96, "pilot_particles": 128, "ess_retention": 0.5, "max_moves": 2},
        draws=100,
        seed=1,
    )


def scrambled(tables, is_hidden):
    rng, changed = np.random.default_rng(0), {}
    for name in ("pce", "retail_census"):
        table = tables[name]
        cell = table.groupby(["state", "year"]).ngroup()
        factor = rng.uniform(0.7, 1.3, cell.max() + 1)[cell]
        changed[name] = table.assign(
            dollars=table["dollars"] * np.where(is_hidden(table["year"]), factor, 1)
        )
    return tables | changed


def test_hidden_values_change_nothing_and_visible_ones_do():
    tables = economy(1, "national")
    expected = predict(tables)
    assert set(expected["year"]) == set(range(1998, 2008))
    assert predict(scrambled(tables, lambda year: year < 2007)).equals(expected)
    assert not predict(scrambled(tables, lambda year: year == 2007)).equals(expected)

    inputs = [tables[name] for name in ("population", "national_pce", "employment")]
    scores = score_backcasts([expected], [("full", 2007)], indicators_of(tables), *inputs)["scores"]
    assert scores["predictor"].iloc[0] == "full"
    assert set(scores["n"]) == {510}
    nation = scores.set_index("predictor").loc["the nation's growth"]
    people = wide(tables["population"], "population")
    national = np.log(
        tables["national_pce"].set_index("year")["dollars"] / people.sum(axis=1)
    ).diff()
    errors = (
        np.log(wide(tables["pce"], "dollars") / people).diff().sub(national, axis=0).loc[1998:2007]
    )
    assert nation["rmse"] == pytest.approx(100 * np.sqrt((errors**2).mean(axis=None)))
    assert np.isnan(nation["correlation"])


def test_scores_by_hand():
    actual = pd.DataFrame([[0.01, 0.03], [0.05, 0.09]])
    growth = actual.add([0.01, -0.03], axis=0)  # wrong only about year means
    assert score(actual, growth, growth - 0.02, growth + 0.02) == pytest.approx(
        {"rmse": np.sqrt(5), "correlation": 1, "coverage": 0.5, "n": 4}
    )


def test_a_cutoff_with_nothing_to_predict_is_refused():
    with pytest.raises(InputError, match="from 1998 to 2014, not 1990"):
        predict(economy(1, "national"), 1990)

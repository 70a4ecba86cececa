from dataclasses import asdict

import pytest

from statecons.errors import InputError
from statecons.pipeline.modules import modules
from statecons.settings import load_settings, model_settings, observation_settings, tuning_settings
from statecons.smc.sampler import Tuning


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ({"sampler": {"particels": 5}}, "sampler: .*'particels' was unexpected"),
        ({"sampler": {"particles": 3}}, "sampler.particles: 3 is less than"),
        ({"headline": "ful"}, "headline: ful is not an enabled"),
        ({"series": {"cards": {"kind": "change"}}}, "series.cards: 'noise' is a required"),
        (
            {"series": {"pce": {"noise": {"family": "normal", "mean": 0, "sd": 1}}}},
            "pce.noise.family",
        ),
        ({"specs": {"paper": {"parameters": {"rho": 1}}}}, "paper.parameters.rho"),
        ({"specs": {"paper": {"parameters": {"sigma_tax": 1}}}}, "sigma_tax: it names no series"),
        ({"estimation": {"initial_sd": float("nan")}}, "initial_sd"),
    ],
)
def test_bad_settings_are_named(overrides, message):
    with pytest.raises(InputError, match=f"config.yaml, .*{message}"):
        load_settings(overrides)


@pytest.mark.parametrize(
    ("text", "message"), [("seed: 1\nseed: 2", "line 2: seed is set twice"), ("a: [", "line 1")]
)
def test_bad_yaml_is_named(tmp_path, text, message):
    (tmp_path / "config.yaml").write_text(text)
    with pytest.raises(InputError, match=message):
        load_settings(file=tmp_path / "config.yaml")


def test_text_from_the_command_line_is_typed_and_a_prior_is_replaced_whole():
    prior = {"family": "log_normal", "median": "1e-2", "log_sd": "1"}
    settings = load_settings(
        {"series": {"mrts": {"noise": prior}}, "sampler": {"warm_start": "True"}}
    )
    assert model_settings(settings, "paper")["series"]["mrts"]["sigma"] == prior | {
        "median": 0.01,
        "log_sd": 1,
    }
    assert settings["sampler"]["warm_start"] is True


def test_one_specifications_settings_leave_the_others_alone():
    usual = load_settings()
    changed = load_settings({"specs": {"full": {"parameters": {"rho": 0.5}}}})
    assert model_settings(changed, "full") != model_settings(usual, "full")
    assert model_settings(changed, "spending") == model_settings(usual, "spending")
    assert observation_settings(changed, "full") == observation_settings(usual, "full")


def test_the_samplers_defaults_are_the_configs():
    assert asdict(Tuning()) == tuning_settings(load_settings())


def test_a_rule_depends_on_what_its_module_imports():
    names = [path.split("statecons/")[-1] for path in modules("model.likelihood")]
    assert names[0] == "model/likelihood.py"
    assert {"model/divisions.py", "model/cholesky.py", "errors.py"} <= set(names)
    assert "model/smoother.py" not in names

"""Load and validate the settings, and cut them into the slices that rules use."""

import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import jsonschema
import yaml

from statecons.errors import InputError, raise_all
from statecons.geography import STATES
from statecons.locations import PACKAGE, PROJECT
from statecons.tables.catalogue import TABLES

Settings = dict[str, Any]

BUILT_IN_SERIES = ("pce", "sales_tax", "mrts", "census", "census_partial", "wages")
# A series' parameters, with the key that sets each in its entry.
_DEFAULTS = {"loading": 1, "offset_decay": 0, "noise_trend": 0}
_ROLES = {"sigma": "noise"} | {role: role for role in ("offset_sd", *_DEFAULTS)}


class _Loader(yaml.SafeLoader):
    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict:
        # YAML would let a second `series:` replace the first without a word.
        names = [key.value for key, _ in node.value]
        for position, (key, _) in enumerate(node.value):
            if key.value in names[:position]:
                raise yaml.MarkedYAMLError(None, None, f"{key.value} is set twice", key.start_mark)
        return super().construct_mapping(node, deep)


def _read(path: Path) -> Settings:
    try:
        found = yaml.load(path.read_bytes(), _Loader) or {}
    except yaml.MarkedYAMLError as fault:
        line = fault.problem_mark.line + 1 if fault.problem_mark else "?"
        raise InputError(f"{path}, line {line}: {fault.problem}.") from fault
    except yaml.YAMLError as fault:
        raise InputError(f"{path}: it is not UTF-8 text.") from fault
    if not isinstance(found, dict):
        raise InputError(f"{path}: it must hold settings, as in `seed: 1`.")
    return found


def load_settings(overrides: Mapping[str, Any] | None = None, file: Path | None = None) -> Settings:
    """The project's config.yaml, then `file` if it exists, then `overrides`."""
    settings: Settings = {}
    own = _read(file) if file and file.exists() else {}
    for layer in (_read(PROJECT / "config.yaml"), own, overrides or {}):
        settings = _overlay(settings, _typed(layer))
    schema = jsonschema.Draft202012Validator(_read(PACKAGE / "config.schema.yaml"))
    faults = [
        (".".join(map(str, fault.absolute_path)) or "top level", fault.message)
        for fault in schema.iter_errors(settings)
    ] or list(_contradictions(settings))
    raise_all(sorted({f"config.yaml, {where}: {cause}." for where, cause in faults}))
    return settings


def _typed(value: Any) -> Any:
    """Numbers and truth values that arrive as text: 1e-3 in YAML, and anything in --config."""
    if isinstance(value, Mapping):
        return {key: each if key == "mirror" else _typed(each) for key, each in value.items()}
    if isinstance(value, list):
        return [_typed(each) for each in value]
    if isinstance(value, str) and re.fullmatch(r"-?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", value):
        value = float(value)
    if isinstance(value, float):
        return int(value) if value.is_integer() else value if abs(value) < 1e300 else str(value)
    return {"true": True, "false": False}.get(value.lower(), value) if type(value) is str else value


def _overlay(base: Any, layer: Any) -> Any:
    if not (isinstance(base, dict) and isinstance(layer, dict)) or "family" in layer:
        return layer
    return base | {key: _overlay(base.get(key), value) for key, value in layer.items()}


def _contradictions(settings: Settings) -> Iterator[tuple[str, str]]:
    series, specs = settings["series"], settings["specs"]
    if settings["headline"] not in enabled_specs(settings):
        yield "headline", f"{settings['headline']} is not an enabled specification"
    for name, entry in series.items():
        for spec in set(entry["specs"]) - set(specs):
            yield f"series.{name}.specs", f"there is no specification {spec}"
        if name in TABLES and name not in BUILT_IN_SERIES:
            yield f"series.{name}", "a table already has that name"
    known = {f"{role}_{name}" for role in _ROLES for name in series}
    for name, spec in specs.items():
        if name not in series["pce"]["specs"]:
            yield "series.pce.specs", f"it lacks {name}, which needs PCE for its level"
        for robust in spec["robust_series"]:
            if series.get(robust, {}).get("kind") != "change":
                yield f"specs.{name}.robust_series", f"{robust} is not a series of kind change"
        for parameter in set(spec["parameters"]) - known:
            if parameter.startswith(tuple(f"{role}_" for role in _ROLES)):
                yield f"specs.{name}.parameters.{parameter}", "it names no series"
    for unknown in set(settings["studies"]["series"]) - {*specs, "own"}:
        yield "studies.series", f"there is no specification {unknown}"
    studies = {name: each for name, each in settings["studies"].items() if isinstance(each, dict)}
    for name, study in studies.items():
        for sample in (study, *study.get("variants", {}).values()):
            for unknown in set(sample.get("left_out", ())) - set(STATES):
                yield f"studies.{name}.left_out", f"{unknown} is not a state's postal code"
        for first, last in study.get("samples", {}).values() or [
            (study["first_year"], study["last_year"])
        ]:
            if first >= last:
                yield f"studies.{name}", f"its first year, {first}, is not before its last"
    for cutoff in cutoffs(settings):
        if cutoff >= settings["estimation"]["last_year"]:
            yield "validation", f"the cutoff {cutoff} is not before estimation.last_year"


def enabled_specs(settings: Settings) -> list[str]:
    return [name for name, spec in settings["specs"].items() if spec.get("enabled", True)]


def cutoffs(settings: Settings) -> list[int]:
    return sorted({settings["validation"]["cutoff"], *settings["validation"]["other_cutoffs"]})


def indicator_settings(settings: Settings) -> Settings:
    """The series that users declared, with what turning their tables into logs needs."""
    return {
        name: {"kind": entry["kind"], "per_head": entry.get("per_head", False)}
        for name, entry in settings["series"].items()
        if name not in BUILT_IN_SERIES
    }


def model_settings(settings: Settings, spec: str) -> Settings:
    """The priors of one specification: common ones, and each of its series' own."""
    parameters = settings["specs"][spec]["parameters"]
    prefixes = tuple(f"{role}_" for role in _ROLES)
    return {
        "parameters": {name: p for name, p in parameters.items() if not name.startswith(prefixes)},
        "series": {
            name: {
                role: parameters.get(f"{role}_{name}", (_DEFAULTS | entry)[key])
                for role, key in _ROLES.items()
            }
            for name, entry in settings["series"].items()
            if spec in entry["specs"]
        },
    }


def observation_settings(settings: Settings, spec: str) -> Settings:
    """What decides a specification's observations. No prior is among it."""
    return {
        "series": [name for name, entry in settings["series"].items() if spec in entry["specs"]],
        "national_path": settings["specs"][spec]["national_path"],
        "robust_series": settings["specs"][spec]["robust_series"],
        "first_year": settings["panel"]["first_year"],
        **{key: settings["estimation"][key] for key in ("last_year", "later_noise", "initial_sd")},
    }


def tuning_settings(settings: Settings) -> Settings:
    return {k: v for k, v in settings["sampler"].items() if k not in ("runs", "warm_start")}

"""How a rule names its step, and what every such rule gets without saying so.

    rule pool:
        input: ...
        output: ...
        params: ...
        script: step("statecons.estimate.pooling.pool")

The rule's inputs and params are the function's arguments, by name. It returns a value for each of
the rule's outputs, by name.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, Literal

from snakemake.io import is_flagged
from snakemake.iocontainers import Wildcards
from snakemake.rules import Rule

from statecons.errors import raise_all
from statecons.pipeline import fingerprints
from statecons.pipeline.job import CALL, FINGERPRINT, STAMPS, Call
from statecons.pipeline.modules import module_file
from statecons.pipeline.signatures import mismatches, read_signature
from statecons.pipeline.wildcards import WildcardValues, combinations

# Snakemake finds both from the folder of the rule files.
_SCRIPT = "../scripts/call.py"
_ENVIRONMENT = "../../envs/environment.yaml"

Files = Mapping[str, Sequence[str | Path]]
Fact = Literal["dataset", "threads", "resources"]


class Step(str):
    """To Snakemake, the path of the one script. To `wire`, what that script is to call."""

    function: str
    facts: tuple[Fact, ...]
    files: Callable[[Wildcards], Files]
    loads: tuple[str, ...]
    follows: tuple[str, ...]
    meanwhile: str | None
    draws: int | None


def step(
    function: str,
    facts: Sequence[Fact] = (),
    files: Files | Callable[[Wildcards], Files] | None = None,
    loads: Sequence[str] = (),
    follows: Sequence[str] = (),
    meanwhile: str | None = None,
    draws: int | None = None,
) -> Step:
    """The `script` of a rule that calls `function`, given by its full dotted name.

    facts: what it is told of its job: "dataset", "threads" or "resources". They rerun nothing.
    files: arguments that are lists of files which no rule writes, such as the user's tables. Unlike
        inputs, they are followed by content alone, and may have any name.
    loads: modules that it imports by name as it runs, so that an edit to them reruns it too.
    follows: inputs and params whose change reruns the job, but which are not passed on.
    meanwhile: a function to call with the same arguments if the job has a thread to spare. It may
        only fill a cache, since an edit to it reruns nothing.
    draws: how many posterior draws it uses, if not all. It must follow from the rule's params.
    """
    named = Step(_SCRIPT)
    named.function, named.facts = function, tuple(facts)
    named.files = files if callable(files) else lambda _: files or {}
    named.loads, named.follows = tuple(loads), tuple(follows)
    named.meanwhile, named.draws = meanwhile, draws
    return named


def wire(
    rules: Sequence[Rule], values: WildcardValues, stamps: Callable[[Wildcards], list[str]]
) -> None:
    """Check each rule against its step, then give it a log, an environment and a fingerprint.

    `stamps` is called for each job as the DAG is built, and gives further inputs of it.
    """
    stepped = [rule for rule in rules if isinstance(rule.script, Step)]
    faults = [f"rule {rule.name}: {fault}." for rule in stepped for fault in _faults(rule, values)]
    raise_all(list(dict.fromkeys(faults)))
    for rule in stepped:
        rule.input_modifier = rule.log_modifier = rule.output_modifier
        if not rule.log:
            rule.set_log(_log_file(rule))
        rule.conda_env = _ENVIRONMENT
        rule.set_input(**{STAMPS: stamps})
        rule.set_params(**{FINGERPRINT: _fingerprint_of(rule), CALL: _call_of(rule.script)})


def _faults(rule: Rule, values: WildcardValues) -> Iterator[str]:
    named: Step = rule.script
    signature = read_signature(named.function)
    if signature is None:
        yield f"there is no function {named.function}"
        return
    if named.meanwhile and read_signature(named.meanwhile) is None:
        yield f"there is no function {named.meanwhile}"
    for module in named.loads:
        if not module_file(module.removeprefix("statecons.")).is_file():
            yield f"there is no module {module}"
    for wildcards in combinations(rule, values):
        functions = [item for item in rule.input if is_flagged(item, "unpack")]
        unpacked = [rule.apply_input_function(f, dict(wildcards.items()))[0] for f in functions]
        # The layout makes these names, and a table that is named after its file cannot be misnamed.
        derived = [name for inputs in (*unpacked, named.files(wildcards)) for name in inputs]
        derived += [name for name, files in rule.input.items() if _is_named_after(name, files)]
        given = [*derived, *rule.input.keys(), *rule.params.keys(), *named.facts]
        arguments = [name for name in given if name not in named.follows]
        for cause in mismatches(signature, arguments, derived, list(rule.output.keys())):
            yield f"{named.function} {cause}"
        for name in set(named.follows) - set(given):
            yield f"it has no input or parameter {name} to follow"


def _is_named_after(name: str, files: Any) -> bool:
    paths = files if isinstance(files, list) else [files]
    return all(isinstance(path, str) and _table_name(path) == name for path in paths)


def _table_name(path: str) -> str:
    return Path(path).stem.removesuffix("_smoothed")  # see Layout.clean


def _log_file(rule: Rule) -> str:
    """results/logs/<data set or experiment>/<each other wildcard>/<rule>.log"""
    folder = Path(rule.output[0]).parts[1]
    if "dataset" in rule.wildcard_names:
        folder = "{dataset}"
    others = [f"{{{name}}}" for name in sorted(rule.wildcard_names - {"dataset"})]
    return "/".join(["results/logs", folder, *others, f"{rule.name}.log"])


def _fingerprint_of(rule: Rule) -> Callable[[Wildcards], dict[str, str]]:
    # Snakemake itself compares params without their names, and passes over typed ones.
    named: Step = rule.script
    params = dict(rule.params.items())
    modules = (named.function.rpartition(".")[0], *named.loads)

    def fingerprint(wildcards: Wildcards) -> dict[str, str]:
        settings = {name: p(wildcards) if callable(p) else p for name, p in params.items()}
        files = [Path(file) for files in named.files(wildcards).values() for file in files]
        return {
            "step": named.function,
            "code": fingerprints.of_code(modules),
            "settings": fingerprints.of_values(settings),
            "files": fingerprints.of_files(files),
        }

    return fingerprint


def _call_of(named: Step) -> Callable[[Wildcards, Any], Call]:
    # Taking `output` tells Snakemake to leave this param out of its comparison.
    def call(wildcards: Wildcards, output: Any) -> Call:
        files = {name: list(map(Path, paths)) for name, paths in named.files(wildcards).items()}
        return Call(
            named.function,
            named.facts,
            files,
            named.follows,
            named.loads,
            named.meanwhile,
            named.draws,
        )

    return call

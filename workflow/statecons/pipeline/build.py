"""What the Snakefile does once its rules are read: wire them, and see the build through."""

import atexit
import shlex
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

from snakemake.settings.types import DAGSettings, DeploymentMethod
from snakemake.workflow import Workflow
from snakemake_interface_executor_plugins.settings import ExecMode

from statecons.errors import StateconsError
from statecons.pipeline import stamps, summary
from statecons.pipeline.console import Console
from statecons.pipeline.launching import use_launchers
from statecons.pipeline.layout import Layout
from statecons.pipeline.lock import lock_folder
from statecons.pipeline.session import NOTICES, default_dataset
from statecons.pipeline.steps import wire
from statecons.pipeline.waiting import look_behind_waits
from statecons.pipeline.wildcards import WildcardValues, outputs_of


class Build:
    """One call of Snakemake. Make it before the rules, and call `prepare` after them."""

    def __init__(self, workflow: Workflow, layout: Layout) -> None:
        self._workflow, self._layout = workflow, layout
        self._started = time.time()
        self._is_running = False
        self._console = Console(workflow)
        atexit.register(self._end)

    @property
    def _asked(self) -> DAGSettings:
        """The command's targets and options. They are known only once the Snakefile has been read."""
        return self._workflow.dag_settings or DAGSettings()

    @property
    def _will_run(self) -> bool:
        """Whether this is the call that runs jobs: no dry run, listing or job on a cluster's node."""
        workflow = self._workflow
        executes = workflow.executor_plugin is not None and not workflow.dryrun
        return executes and workflow.exec_mode == ExecMode.DEFAULT

    @property
    def may_download(self) -> bool:
        """Only the target `public` uses the network."""
        return "public" in self._asked.targets

    @property
    def fit_threads(self) -> int:
        """When one fit is all there is to do, it has the cores. Otherwise fits run side by side."""
        return 4 if set(self._asked.targets) == {"consumption"} else 1

    def is_forced(self, *rules_or_files: str) -> bool:
        """Whether -R or -f names any of them."""
        forced = {*self._asked.forcerun, *(self._asked.targets if self._asked.forcetargets else ())}
        return not forced.isdisjoint(rules_or_files)

    def prepare(self, values: WildcardValues) -> None:
        """Wire each rule to its step, and let the name of any rule be a target."""
        try:
            wire(list(self._workflow.rules), values, lambda _: self._start_job())
        except StateconsError as fault:
            sys.exit(f"ERROR: {fault}")
        _quote_python()
        # Snakemake has no hook between reading the command and building the DAG, so this makes one.
        prepare_dag = self._workflow._prepare_dag

        def after_reading_the_command(*arguments: Any, **options: Any) -> None:
            self._console.choose(self._will_run)
            names = self._asked.targets
            self._asked.targets = {each for name in names for each in self._meaning(name, values)}
            self._drop_unused_environments()
            if self._will_run:
                use_launchers(self._workflow)
            prepare_dag(*arguments, **options)
            look_behind_waits(self._workflow.dag)

        self._workflow._prepare_dag = after_reading_the_command

    def _drop_unused_environments(self) -> None:
        """Snakemake takes braces in an environment's path for wildcards, even with conda off."""
        if DeploymentMethod.CONDA not in self._workflow.deployment_settings.deployment_method:
            for rule in self._workflow.rules:
                rule.conda_env = None

    def _meaning(self, target: str, values: WildcardValues) -> list[str]:
        """Snakemake takes no rule with wildcards as a target, so it is given the rule's files."""
        if not self._workflow.is_rule(target):
            return [target]
        rule = self._workflow.get_rule(target)
        if not rule.has_wildcards():
            return [target, *self._layout.own_rules_after(target)]
        if "dataset" in rule.wildcard_names:
            values = {**values, "dataset": [default_dataset(self._layout)]}
        files = outputs_of(rule, values)
        if not files:
            sys.exit(f"ERROR: With these settings, the rule {target} has nothing to build.")
        return files

    def _start_job(self) -> list[str]:
        """Snakemake calls this for each job of the DAG. Unlike a hook, it cannot be turned off."""
        if self._will_run and not self._is_running:
            lock_folder()
            self._is_running = True
        return [stamps.of_records()]

    def _end(self) -> None:
        """A warning stands for as long as its job's results do, whether or not that job ran again."""
        texts = []
        if self._is_running:
            logs = sorted(Path(log) for job in self._workflow.dag.jobs for log in job.log)
            if self._console.is_showing_progress:
                self._console.end(logs, self._layout.typed_settings.headline)
            else:
                texts = [summary.warnings(logs), summary.causes(self._started)]
        for text in filter(None, [*texts, *NOTICES]):
            print(text, file=sys.stderr)


def _quote_python() -> None:
    """Snakemake puts this path in each job's shell command as it is, spaces and all."""
    if sys.platform == "win32":
        sys.executable = subprocess.list2cmdline([sys.executable])
    else:
        sys.executable = shlex.quote(sys.executable)

# State consumption from raw files to results. README.md lists the targets.

import os
import sys
import time

sys.path.insert(0, os.path.join(workflow.basedir, "workflow"))

from statecons import settings
from statecons.pipeline import session
from statecons.pipeline.layout import tables
from statecons.pipeline.modules import modules
from statecons.pipeline.targets import dataset_files

LAYOUT = session.begin(config)
SETTINGS = LAYOUT.settings
SPECS = settings.enabled_specs(SETTINGS)
CALL = os.path.join(workflow.basedir, "workflow", "scripts", "call.py")
ENVIRONMENT = os.path.join(workflow.basedir, "envs", "environment.yaml")
STARTED = time.time()


wildcard_constraints:
    dataset="public|simulated",
    spec="|".join(SPECS),
    series="|".join([*SPECS, "own"]),
    run=r"\d+",
    cutoff=r"\d{4}",


include: "workflow/rules/sources.smk"
include: "workflow/rules/simulate.smk"
include: "workflow/rules/prepare.smk"
include: "workflow/rules/estimate.smk"
include: "workflow/rules/validate.smk"
include: "workflow/rules/studies.smk"
include: "workflow/rules/report.smk"
include: "workflow/rules/publish.smk"
include: "workflow/rules/experiments.smk"
include: "workflow/rules/benchmark.smk"


rule all:
    default_target: True
    input:
        lambda _: dataset_files(LAYOUT, session.default_dataset(LAYOUT)),


rule public:
    input:
        dataset_files(LAYOUT, "public"),


rule simulated:
    input:
        dataset_files(LAYOUT, "simulated"),


rule consumption:
    input:
        lambda _: f"results/{session.default_dataset(LAYOUT)}/{SETTINGS['headline']}/consumption.parquet",


onstart:
    session.lock_folder()


onerror:
    print(session.causes(STARTED), file=sys.stderr)

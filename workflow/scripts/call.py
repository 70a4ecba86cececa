"""The script of every rule. `statecons.pipeline.job` says how a rule names its function."""

from statecons.pipeline.job import run

run(globals()["snakemake"])

# Publishers' files and the user's own, to clean tables.

import re

from statecons.sources.groups import RDA_COLUMNS


rule fetch:
    input:
        code=modules("sources.retrieval"),
    output:
        file="results/public/raw/{file}",
        receipt="results/public/raw/{file}.json",
    log:
        "results/logs/public/fetch/{file}.log",
    wildcard_constraints:
        file="|".join(map(re.escape, LAYOUT.sources)),
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mirror=LAYOUT.mirror or "",
        may_download=lambda _: int("public" in workflow.dag_settings.targets),
        download_retries=SETTINGS["download"]["retries"],
        download_timeout_ms=round(1000 * SETTINGS["download"]["timeout_seconds"]),
    params:
        function="fetch",
        source=lambda wildcards: LAYOUT.sources[wildcards.file]._asdict(),
    script:
        CALL


rule convert_rda:
    input:
        code=modules("sources.rda"),
        file="results/public/raw/{file}",
    output:
        table="results/public/raw/converted/{file}.parquet",
    log:
        "results/logs/public/convert/{file}.log",
    priority: 1
    conda:
        ENVIRONMENT
    resources:
        mem_mb=3500,
    params:
        function="convert",
        columns=lambda wildcards: RDA_COLUMNS[wildcards.file],
    script:
        CALL


for name, sources in LAYOUT.groups.items():

    rule:
        name:
            f"clean_{name}"
        input:
            unpack(lambda _, sources=sources: LAYOUT.clean_inputs(sources)),
            code=modules("sources.clean", *sources.reader_modules),
        output:
            **tables("results/public/clean", *sources.tables),
        log:
            f"results/logs/public/clean_{name}.log",
        conda:
            ENVIRONMENT
        params:
            function="clean",
            tables=list(sources.tables),
            reader=sources.reader,
        script:
            CALL

# The backcast on hidden data, and the paper's evaluation.

from statecons.pipeline.targets import backcast_file

CUTOFFS = settings.cutoffs(SETTINGS)
CUTOFF = SETTINGS["validation"]["cutoff"]


rule backcast:
    input:
        **LAYOUT.clean("population", "national_pce"),
        code=modules("validate.backcast"),
        indicators="results/{dataset}/prepared/indicators.parquet",
    output:
        **{f"backcast_{year}": backcast_file(SETTINGS, year) for year in CUTOFFS},
    log:
        "results/logs/{dataset}/{spec}/backcast.log",
    priority: 2
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        function="backcasts",
        cutoffs=CUTOFFS,
        selection=lambda wildcards: settings.observation_settings(SETTINGS, wildcards.spec),
        model=lambda wildcards: settings.model_settings(SETTINGS, wildcards.spec),
        tuning=settings.tuning_settings(SETTINGS)
        | {"particles": SETTINGS["validation"]["particles"]},
        draws=SETTINGS["estimation"]["draws"],
        seed=SETTINGS["seed"],
    script:
        CALL


rule scores:
    input:
        **LAYOUT.clean("population", "national_pce", "employment"),
        code=modules("validate.scores"),
        indicators="results/{dataset}/prepared/indicators.parquet",
        backcasts=[backcast_file(SETTINGS, year, spec) for spec in SPECS for year in CUTOFFS],
    output:
        scores="results/{dataset}/validation/scores.parquet",
    log:
        "results/logs/{dataset}/scores.log",
    conda:
        ENVIRONMENT
    params:
        function="score_backcasts",
        cases=[[spec, year] for spec in SPECS for year in CUTOFFS],
    script:
        CALL


rule evaluate:
    input:
        **LAYOUT.clean("national_pce", "employment", "comparison"),
        **tables(
            "results/{dataset}/{spec}", "consumption", "observations", "parameters", "response"
        ),
        code=modules("validate.evaluation"),
    output:
        **tables(
            "results/{dataset}/{spec}",
            "posteriors",
            "coverage",
            "comparisons",
            "national_growth",
            "autocorrelations",
            "smoothness",
        ),
    log:
        "results/logs/{dataset}/{spec}/evaluate.log",
    conda:
        ENVIRONMENT
    params:
        function="evaluate",
        model=lambda wildcards: settings.model_settings(SETTINGS, wildcards.spec),
    script:
        CALL

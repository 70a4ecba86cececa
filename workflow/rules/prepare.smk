# Clean tables to each specification's observations.

from statecons.pipeline.targets import INDICATOR_TABLES


rule smooth_population:
    input:
        code=modules("prepare.population"),
        estimates="results/{dataset}/clean/population_estimates.parquet",
        counts="results/{dataset}/clean/decennial_counts.parquet",
    output:
        smoothed="results/{dataset}/clean/population_smoothed.parquet",
    log:
        "results/logs/{dataset}/smooth_population.log",
    conda:
        ENVIRONMENT
    params:
        function="smooth_population",
    script:
        CALL


rule indicators:
    input:
        **LAYOUT.clean(*INDICATOR_TABLES, *settings.indicator_settings(SETTINGS)),
        code=modules("prepare.indicators"),
    output:
        **tables("results/{dataset}/prepared", "indicators", "census_cells", "mrts_overlaps"),
    log:
        "results/logs/{dataset}/indicators.log",
    conda:
        ENVIRONMENT
    params:
        function="prepare_indicators",
        tax_window={key: SETTINGS["sales_tax"][key] for key in ("years_before", "years_after")},
        own_series=settings.indicator_settings(SETTINGS),
    script:
        CALL


rule durables:
    input:
        **LAYOUT.clean("sales_tax_industry"),
        code=modules("prepare.durables"),
        census_cells="results/{dataset}/prepared/census_cells.parquet",
    output:
        census="results/{dataset}/clean/retail_census_durables.parquet",
        sales_tax="results/{dataset}/clean/sales_tax_durables.parquet",
    log:
        "results/logs/{dataset}/durables.log",
    conda:
        ENVIRONMENT
    params:
        function="durable_totals",
    script:
        CALL


rule observations:
    input:
        **LAYOUT.clean("population", "national_pce"),
        code=modules("prepare.observations"),
        indicators="results/{dataset}/prepared/indicators.parquet",
    output:
        **tables(
            "results/{dataset}/{spec}",
            "observations",
            "exclusions",
            "initial_state",
            "national_path",
        ),
    log:
        "results/logs/{dataset}/{spec}/observations.log",
    conda:
        ENVIRONMENT
    params:
        function="observe",
        selection=lambda wildcards: settings.observation_settings(SETTINGS, wildcards.spec),
    script:
        CALL

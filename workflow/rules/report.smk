# Figures, exports and the report.

from statecons.pipeline.modules import assets
from statecons.pipeline.targets import headline_first, page_inputs, study_series


rule state_figures:
    input:
        **tables("results/{dataset}/{spec}", "consumption", "observations"),
        code=modules("report.states"),
    output:
        figures=report(
            directory("results/{dataset}/{spec}/figures/states"),
            patterns=["{state}.png"],
            caption="../captions/state.rst",
            category="States, {dataset} data",
            subcategory="{spec}",
        ),
    log:
        "results/logs/{dataset}/{spec}/state_figures.log",
    conda:
        ENVIRONMENT
    params:
        function="state_figures",
        spec="{spec}",
    script:
        CALL


rule evaluation_figures:
    input:
        **tables(
            "results/{dataset}/{spec}",
            "particles",
            "posteriors",
            "coverage",
            "national_growth",
            "autocorrelations",
            "smoothness",
        ),
        code=modules("report.evaluation"),
    output:
        figures=report(
            directory("results/{dataset}/{spec}/figures/evaluation"),
            patterns=["{figure}.png"],
            caption="../captions/evaluation.rst",
            category="Evaluation, {dataset} data",
            subcategory="{spec}",
        ),
    log:
        "results/logs/{dataset}/{spec}/evaluation_figures.log",
    conda:
        ENVIRONMENT
    params:
        function="evaluation_figures",
        model=lambda wildcards: settings.model_settings(SETTINGS, wildcards.spec),
    script:
        CALL


rule exports:
    input:
        code=modules("report.exports"),
        consumption="results/{dataset}/{spec}/consumption.parquet",
    output:
        **{
            kind: f"results/{{dataset}}/exports/consumption_{{spec}}.{kind}"
            for kind in ("csv", "dta", "xlsx")
        },
    log:
        "results/logs/{dataset}/{spec}/exports.log",
    conda:
        ENVIRONMENT
    params:
        function="exports",
        spec="{spec}",
    script:
        CALL


rule page:
    input:
        **page_inputs(SETTINGS),
        code=modules("report.page"),
        assets=assets("report/assets/page.html", "report/assets/page.js", "report/assets/page.css"),
        scores="results/{dataset}/validation/scores.parquet",
        replication="results/{dataset}/replication.parquet",
    output:
        page="results/{dataset}/report.html",
    log:
        "results/logs/{dataset}/page.log",
    conda:
        ENVIRONMENT
    params:
        function="page",
        specs=headline_first(SETTINGS),
        series=study_series(SETTINGS),
        price_year=SETTINGS["panel"]["price_year"],
    script:
        CALL

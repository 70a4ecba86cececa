"""Figures and tables."""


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

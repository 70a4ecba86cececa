# The simulated economy, to the same clean tables.


rule simulate:
    input:
        code=modules("simulate.dataset"),
    output:
        **tables("results/simulated/clean", *LAYOUT.tables),
        **tables("results/simulated", "truth", "true_parameters"),
    log:
        "results/logs/simulated/simulate.log",
    conda:
        ENVIRONMENT
    params:
        scenario=SETTINGS["simulation"]["scenario"],
        effects=SETTINGS["simulation"].get("effects"),
        function="simulate",
        seed=SETTINGS["seed"],
        own_series=settings.indicator_settings(SETTINGS),
    script:
        CALL

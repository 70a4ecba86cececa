# Observations to the posterior and the consumption panel.

PROBLEM = {
    **tables("results/{dataset}/{spec}", "observations", "initial_state", "national_path"),
    **LAYOUT.clean("population"),
}
RUNS = [
    f"results/{{dataset}}/{{spec}}/runs/{run + 1}" for run in range(SETTINGS["sampler"]["runs"])
]
# When one fit is all there is to do, it should have the cores. Otherwise fits run side by side.
FIT_THREADS = lambda _: 4 if set(workflow.dag_settings.targets) == {"consumption"} else 1


rule sample:
    input:
        **PROBLEM,
        code=modules("estimate.saved_runs"),
    output:
        **tables("results/{dataset}/{spec}/runs/{run}", "particles", "stages"),
    log:
        "results/logs/{dataset}/{spec}/sample_{run}.log",
    priority: 2
    conda:
        ENVIRONMENT
    threads: FIT_THREADS
    resources:
        mem_mb=1500,
        runtime=30,
    params:
        function="sample",
        model=lambda wildcards: settings.model_settings(SETTINGS, wildcards.spec),
        tuning=settings.tuning_settings(SETTINGS),
        seed=SETTINGS["seed"],
        run=lambda wildcards: int(wildcards.run),
        warm_start=SETTINGS["sampler"]["warm_start"],
        state_folder=lambda wildcards, output: os.path.dirname(output.particles),
    script:
        CALL


rule pool:
    input:
        code=modules("estimate.pooling"),
        run_particles=[f"{run}/particles.parquet" for run in RUNS],
        run_stages=[f"{run}/stages.parquet" for run in RUNS],
    output:
        **tables("results/{dataset}/{spec}", "particles", "stages", "diagnostics"),
    log:
        "results/logs/{dataset}/{spec}/pool.log",
    conda:
        ENVIRONMENT
    params:
        function="pool",
    script:
        CALL


rule smooth:
    input:
        **PROBLEM,
        **LAYOUT.clean("cpi"),
        code=modules("estimate.outputs"),
        particles="results/{dataset}/{spec}/particles.parquet",
    output:
        **tables("results/{dataset}/{spec}", "consumption", "draws", "parameters", "response"),
    log:
        "results/logs/{dataset}/{spec}/smooth.log",
    priority: 1
    conda:
        ENVIRONMENT
    threads: FIT_THREADS
    resources:
        mem_mb=2000,
        runtime=15,
    params:
        function="smooth",
        model=lambda wildcards: settings.model_settings(SETTINGS, wildcards.spec),
        smoothing={key: SETTINGS["estimation"][key] for key in ("later_noise", "draws")}
        | {key: SETTINGS["panel"][key] for key in ("first_year", "price_year")},
        seed=SETTINGS["seed"],
    script:
        CALL

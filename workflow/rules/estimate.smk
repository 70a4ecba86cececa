# Observations to the posterior and the consumption panel.

WILDCARDS["run"] = [str(run + 1) for run in range(SETTINGS.sampler.runs)]
PROBLEM = {
    **tables("results/{dataset}/{fit}", "observations", "initial_state", "national_path"),
    **LAYOUT.clean("population"),
}
PRICES = LAYOUT.clean("cpi", "pce_prices", "national_pce_lines")
STREAM = lambda w: "" if w.fit in SPECS else panel_of(w.fit)
RUN = "results/{dataset}/{fit}/runs/{run}"
RUNS = [RUN.replace("{run}", run) for run in WILDCARDS["run"]]


rule sample:
    input:
        **PROBLEM,
    output:
        **tables(RUN, "particles", "stages"),
    log:
        "results/logs/{dataset}/{fit}/sample_{run}.log",
    priority: 2
    threads: lambda _: BUILD.fit_threads
    resources:
        mem_mb=1500,
        runtime=30,
    params:
        model=lambda wildcards: SETTINGS.model(panel_of(wildcards.fit)),
        tuning=SETTINGS.tuning(),
        seed=SETTINGS.seed,
        run=lambda wildcards: int(wildcards.run),
        warm_start=SETTINGS.sampler.warm_start,
        state_folder=lambda wildcards: RUN.format(**wildcards),
    script:
        step(
            "statecons.estimate.saved_runs.sample",
            facts=["threads"],
            meanwhile="statecons.estimate.ahead.compile_smoother",
        )


rule pool:
    input:
        run_particles=[f"{run}/particles.parquet" for run in RUNS],
        run_stages=[f"{run}/stages.parquet" for run in RUNS],
    output:
        **tables("results/{dataset}/{fit}", "particles", "stages", "diagnostics"),
    script:
        step("statecons.estimate.pooling.pool")


rule smooth:
    input:
        **PROBLEM,
        **PRICES,
        particles="results/{dataset}/{fit}/particles.parquet",
    output:
        **tables("results/{dataset}/{fit}", "consumption", "draws", "parameters", "response"),
    priority: 1
    threads: lambda _: BUILD.fit_threads
    resources:
        mem_mb=2000,
        runtime=15,
    params:
        model=lambda wildcards: SETTINGS.model(panel_of(wildcards.fit)),
        smoothing=lambda wildcards: SETTINGS.smoothing(wildcards.dataset),
        lines=lambda wildcards: SETTINGS.lines_of(panel_of(wildcards.fit)),
        stream=STREAM,
        seed=SETTINGS.seed,
    script:
        step("statecons.estimate.outputs.smooth", facts=["threads"])

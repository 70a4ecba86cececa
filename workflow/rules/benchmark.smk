# Speed beside other implementations. Each part holds every core, so that it runs alone.

from statecons.settings import model_settings

ON_DISK = "simulated" if LAYOUT.absent_files else "public"
PAPER_MODEL = model_settings(SETTINGS, "paper")
TUNING = settings.tuning_settings(SETTINGS)
STATES_CASE = LAYOUT.problem("states", ON_DISK, "paper")
BENCHMARKS = {
    "likelihoods": (
        "likelihoods",
        STATES_CASE | LAYOUT.problem("divisions", "simulated", "paper"),
        {"model": PAPER_MODEL},
    ),
    "scaling": ("scaling", {}, {"model": PAPER_MODEL}),
    "counties": ("scaling", {}, {"model": PAPER_MODEL, "tuning": TUNING, "seed": SETTINGS["seed"]}),
    "samplers": ("samplers", STATES_CASE, {"model": PAPER_MODEL, "tuning": TUNING}),
    "seeds": (
        "samplers",
        LAYOUT.problem("headline", ON_DISK, SETTINGS["headline"]),
        {
            "model": model_settings(SETTINGS, SETTINGS["headline"]),
            "tuning": TUNING,
            "later_noise": SETTINGS["estimation"]["later_noise"],
        },
    ),
    "builds": ("builds", {}, {"targets": ["consumption", "all", "simulated"]}),
}
ON_ONE_CORE = ("likelihoods", "scaling", "samplers")
BENCHMARK_FILES = {name: f"results/benchmark/{name}.parquet" for name in BENCHMARKS}
BENCHMARK_FILES["likelihoods"] = "results/benchmark.parquet"

for name, (library, inputs, arguments) in BENCHMARKS.items():

    rule:
        name:
            f"benchmark_{name}"
        input:
            **inputs,
            code=modules(f"benchmarks.{library}"),
        output:
            table=BENCHMARK_FILES[name],
        log:
            f"results/logs/benchmark/{name}.log",
        conda:
            ENVIRONMENT
        threads: lambda _: workflow.cores
        resources:
            processors=1 if name in ON_ONE_CORE else 2,
            mirror=LAYOUT.mirror or "",
            mem_mb=8000,
            runtime=60,
        params:
            **arguments,
            function=name,
        script:
            CALL


rule:
    name:
        "benchmark"
    input:
        list(BENCHMARK_FILES.values()),

# Speed beside other implementations. Each part holds every core, so that it runs alone.

ON_DISK = "simulated" if LAYOUT.absent_files else "public"
PAPER_MODEL = SETTINGS.model("paper")
TUNING = SETTINGS.tuning()
STATES_CASE = LAYOUT.problem("states", ON_DISK, "paper")
# Each part's step, inputs and params.
BENCHMARKS = {
    "likelihoods": (
        step("statecons.benchmarks.likelihoods.likelihoods"),
        STATES_CASE | LAYOUT.problem("divisions", "simulated", "paper"),
        {"model": PAPER_MODEL},
    ),
    "scaling": (step("statecons.benchmarks.scaling.scaling"), {}, {"model": PAPER_MODEL}),
    "counties": (
        step("statecons.benchmarks.scaling.counties", facts=["threads"]),
        {},
        {"model": PAPER_MODEL, "tuning": TUNING, "seed": SETTINGS.seed},
    ),
    "samplers": (
        step("statecons.benchmarks.samplers.samplers"),
        STATES_CASE,
        {"model": PAPER_MODEL, "tuning": TUNING},
    ),
    "seeds": (
        step("statecons.benchmarks.samplers.seeds", facts=["threads"]),
        LAYOUT.problem("headline", ON_DISK, SETTINGS.headline),
        {
            "model": SETTINGS.model(SETTINGS.headline),
            "tuning": TUNING,
            "later_noise": SETTINGS.estimation.later_noise,
        },
    ),
    "builds": (
        step("statecons.benchmarks.builds.builds", facts=["resources"]),
        {},
        {"targets": ["consumption", "all", "simulated"], "against": SETTINGS.benchmark.against},
    ),
}
if SETTINGS.benchmark.against:
    BENCHMARKS["against"] = (
        step("statecons.benchmarks.against.beside", facts=["resources"]),
        {},
        {"against": SETTINGS.benchmark.against},
    )
ON_ONE_CORE = ("likelihoods", "scaling", "samplers")
BENCHMARK_FILES = {name: f"results/benchmark/{name}.parquet" for name in BENCHMARKS}
BENCHMARK_FILES["likelihoods"] = "results/benchmark.parquet"

for name, (part, inputs, arguments) in BENCHMARKS.items():

    rule:
        name:
            f"benchmark_{name}"
        input:
            unpack(lambda _, inputs=inputs: inputs),
        output:
            table=BENCHMARK_FILES[name],
        log:
            f"results/logs/benchmark/{name}.log",
        threads: lambda _: workflow.cores
        resources:
            processors=1 if name in ON_ONE_CORE else 2,
            mirror=LAYOUT.mirror or "",
            mem_mb=8000,
            runtime=60,
        params:
            **arguments,
        script:
            part


rule:
    name:
        "benchmark"
    input:
        list(BENCHMARK_FILES.values()),

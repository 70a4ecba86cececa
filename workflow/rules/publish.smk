# Provenance, and the estimates that are committed in results/published/.

from statecons.pipeline.targets import published_specs, release_files

RELEASE = release_files(SETTINGS, "results/public/release")


rule provenance:
    input:
        unpack(lambda wildcards: LAYOUT.origins() if wildcards.dataset == "public" else {}),
        code=modules("report.provenance"),
        # So that the record is renewed whenever the estimates are.
        after_panels=[f"results/{{dataset}}/{spec}/consumption.parquet" for spec in SPECS],
    output:
        record="results/{dataset}/provenance.json",
    log:
        "results/logs/{dataset}/provenance.log",
    conda:
        ENVIRONMENT
    params:
        function="provenance",
        settings={
            key: value for key, value in SETTINGS.items() if key not in ("mirror", "download")
        },
    script:
        CALL


rule release:
    input:
        code=modules("report.release"),
        panels=[f"results/public/{spec}/consumption.parquet" for spec in published_specs(SETTINGS)],
        provenance="results/public/provenance.json",
    output:
        **RELEASE,
    log:
        "results/logs/public/release.log",
    conda:
        ENVIRONMENT
    params:
        function="release",
        specs=published_specs(SETTINGS),
        price_year=SETTINGS["panel"]["price_year"],
    script:
        CALL


# It declares no outputs, so no other target can ever overwrite the committed files.
rule publish:
    input:
        list(RELEASE.values()),
    log:
        "results/logs/public/publish.log",
    localrule: True
    conda:
        ENVIRONMENT
    shell:
        "mkdir -p results/published && cp -v {input:q} results/published | tee {log:q}"


rule check_published:
    input:
        code=modules("report.release"),
        fresh=list(RELEASE.values()),
        published=list(release_files(SETTINGS, "results/published").values()),
    output:
        gaps="results/public/validation/published_gaps.parquet",
    log:
        "results/logs/public/check_published.log",
    conda:
        ENVIRONMENT
    params:
        function="check_release",
    script:
        CALL

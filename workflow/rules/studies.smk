# The applications, for each consumption series, and the published figures beside ours.

from statecons.pipeline.studies import replication_inputs, study_inputs
from statecons.studies.catalogue import STUDIES, part_names

for name, study in STUDIES.items():
    files = {"results": f"results/{{dataset}}/{{series}}/{name}.parquet"}
    files |= {
        extra: f"results/{{dataset}}/{{series}}/{name}_{extra}.parquet"
        for extra in study.extra_outputs
    }

    rule:
        name:
            name
        input:
            unpack(lambda w, study=study: study_inputs(LAYOUT, study, w.dataset, w.series)),
        output:
            **files,
        params:
            settings=getattr(SETTINGS.studies, name),
            common=SETTINGS.studies.common(),
            seed=SETTINGS.seed,
        script:
            step(f"statecons.studies.{name}.analysis.{name}", draws=SETTINGS.studies.draws)

    rule:
        name:
            f"{name}_exhibits"
        input:
            unpack(lambda w, files=files: {key: file.format(**w) for key, file in files.items()}),
        output:
            figure=report(
                f"results/{{dataset}}/{{series}}/figures/{name}.png",
                caption="../captions/study.rst",
                category="Studies, {dataset} data",
                subcategory="{series}",
            ),
            figure_pdf=f"results/{{dataset}}/{{series}}/figures/{name}.pdf",
            appendix_figures=directory(f"results/{{dataset}}/{{series}}/figures/{name}_appendix"),
            main_latex=f"results/{{dataset}}/{{series}}/tables/{name}_main.tex",
            markdown=f"results/{{dataset}}/{{series}}/tables/{name}.md",
            latex=f"results/{{dataset}}/{{series}}/tables/{name}.tex",
        params:
            study=name,
            spec=lambda wildcards: wildcards.series,
            about=study.reading,
            level=SETTINGS.studies.level,
            settings=getattr(SETTINGS.studies, name),
        script:
            step(
                "statecons.report.studies.exhibits",
                loads=[f"statecons.studies.{name}", part_names("exhibits")[name]],
            )


rule replication:
    input:
        unpack(lambda wildcards: replication_inputs(SETTINGS, wildcards.dataset)),
    output:
        replication="results/{dataset}/replication.parquet",
    script:
        step(
            "statecons.studies.replication.replication",
            facts=["dataset"],
            loads=list(part_names("published").values()),
        )

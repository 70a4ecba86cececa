"""The files that make up a data set's build."""

from statecons.pipeline.layout import Layout
from statecons.settings import Settings, enabled_specs
from statecons.studies.catalogue import STUDIES

INDICATOR_TABLES = (
    *("population", "pce", "mrts", "wages", "spending_weights"),
    *("retail_census", "census_1972_ratios", "census_1972_taxes", "sic_naics_bridge"),
    *("sales_tax_revenue", "sales_tax_quarterly", "sales_tax_industry"),
    *("sales_tax_rates", "sales_tax_rate_changes", "tax_base_changes"),
)
_DERIVED_TABLES = ("population_smoothed", "retail_census_durables")
_SPEC_FILES = ("consumption.parquet", "figures/states", "figures/evaluation")


def backcast_file(settings: Settings, cutoff: int, spec: str = "{spec}") -> str:
    suffix = "" if cutoff == settings["validation"]["cutoff"] else f"_{cutoff}"
    return f"results/{{dataset}}/{spec}/backcast{suffix}.parquet"


def study_series(settings: Settings) -> list[str]:
    wanted = settings["studies"]["series"]
    return [name for name in (*enabled_specs(settings), "own") if name in wanted]


def headline_first(settings: Settings) -> list[str]:
    return list(dict.fromkeys([settings["headline"], *enabled_specs(settings)]))


def page_inputs(settings: Settings) -> dict[str, list[str]]:
    names = ("consumption", "observations", "exclusions", "stages", "posteriors", "diagnostics")
    folders = [f"results/{{dataset}}/{spec}" for spec in headline_first(settings)]
    figures = [
        f"results/{{dataset}}/{s}/figures/{study}.png"
        for s in study_series(settings)
        for study in STUDIES
    ]
    return {name: [f"{folder}/{name}.parquet" for folder in folders] for name in names} | {
        "figures": figures
    }


def published_specs(settings: Settings) -> list[str]:
    wanted = dict.fromkeys([settings["headline"], "spending"])
    return [spec for spec in wanted if spec in enabled_specs(settings)]


def release_files(settings: Settings, folder: str) -> dict[str, str]:
    names = [f"consumption_{spec}.csv" for spec in published_specs(settings)]
    return {n.split(".")[0]: f"{folder}/{n}" for n in (*names, "codebook.md", "provenance.json")}


def dataset_files(layout: Layout, dataset: str) -> list[str]:
    files = [f"clean/{table}.parquet" for table in (*layout.tables, *_DERIVED_TABLES)]
    files += [f"{spec}/{file}" for spec in enabled_specs(layout.settings) for file in _SPEC_FILES]
    files += [
        f"{s}/figures/{study}.png" for s in study_series(layout.settings) for study in STUDIES
    ]
    files += [f"exports/consumption_{spec}.csv" for spec in enabled_specs(layout.settings)]
    files += ["validation/scores.parquet", "replication.parquet", "provenance.json", "report.html"]
    return [f"results/{dataset}/{file}" for file in files]

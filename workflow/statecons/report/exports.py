"""A panel as CSV, Stata or xlsx, in long form, with each state's name and FIPS code."""

import io

import pandas as pd

from statecons.errors import InputError
from statecons.geography import NAME_OF, STATE_OF_FIPS
from statecons.tables.glossary import CONSUMPTION, SIMULATED_LABEL

FORMATS = ("csv", "dta", "xlsx")
_LABELS = CONSUMPTION | {
    "name": "State",
    "fips": "FIPS code",
    "draw": "Number of the posterior draw",
    "dataset": SIMULATED_LABEL,
}
_DRAW_LABELS = {"log_pc": "Log of retail consumption per head in current dollars, one draw"}
_SHEET_ROWS = 2**20 - 1


def export(panel: pd.DataFrame, kind: str, spec: str, dataset: str) -> bytes:
    if kind not in FORMATS:
        raise InputError(f"An export's name must end in one of: {', '.join(FORMATS)}.")
    table, after = panel.copy(), panel.columns.get_loc("state") + 1
    table.insert(
        after, "fips", table["state"].map({state: code for code, state in STATE_OF_FIPS.items()})
    )
    table.insert(after, "name", table["state"].map(NAME_OF))
    if dataset == "simulated":
        table.insert(0, "dataset", "simulated")
    labels = {name: (_LABELS | (_DRAW_LABELS if "draw" in table else {}))[name] for name in table}
    title = (
        SIMULATED_LABEL
        if dataset == "simulated"
        else f"statecons: state retail consumption, {spec}"
    )
    file = io.BytesIO()
    if kind == "csv":
        table.to_csv(file, index=False, lineterminator="\n")
    elif kind == "dta":
        table.to_stata(
            file, write_index=False, variable_labels=labels, data_label=title[:80], version=118
        )
    elif len(table) > _SHEET_ROWS:
        raise InputError(f"{len(table):,} rows do not fit in a sheet. Export them as csv or dta.")
    else:
        as_text = {"options": {"strings_to_formulas": False, "strings_to_urls": False}}
        with pd.ExcelWriter(file, "xlsxwriter", engine_kwargs=as_text) as book:
            table.to_excel(book, sheet_name="panel", index=False, freeze_panes=(1, 0))
            notes = pd.DataFrame(
                {"specification": spec, "data": title} | labels, index=["meaning"]
            ).T
            notes.to_excel(book, sheet_name="codebook")
    return file.getvalue()


def exports(consumption: pd.DataFrame, spec: str, dataset: str) -> dict[str, bytes]:
    return {kind: export(consumption, kind, spec, dataset) for kind in FORMATS}

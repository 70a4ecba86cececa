"""The one reader of users' tables. It reports every fault at once, and says what it skips."""

import logging
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from statecons.errors import InputError, raise_all
from statecons.tables import checks, dates, layout, numbers
from statecons.tables.catalogue import table_named
from statecons.tables.cells import Conventions, parse_cell
from statecons.tables.columns import Column, Table
from statecons.tables.grid import Sheet, read_sheets
from statecons.tables.schemas import conform, dtype_of
from statecons.tables.text import CellError, tidy_text

log = logging.getLogger(__name__)


class Line(NamedTuple):
    place: str
    cells: list[Any]


def read_own_table(name: str, paths: Sequence[Path]) -> pd.DataFrame:
    """The files' rows as the tidy table `name`."""
    return conform(name, read_placed_rows(table_named(name), paths))


def read_placed_rows(table: Table, paths: Sequence[Path]) -> pd.DataFrame:
    """The table's columns, and `place`: the file and row that each row came from."""
    records: list[dict[str, Any]] = []
    faults: list[str] = []
    for path in paths:
        try:
            records += _read_file(table, path, faults)
        except InputError as fault:
            faults.append(str(fault))
    rows = pd.DataFrame(records, columns=[*table.names, "place"])
    rows = rows.astype({column.name: dtype_of(column) for column in table.columns})
    is_repeat = rows.duplicated(table.names)
    if is_repeat.any():
        first = rows["place"][is_repeat].iloc[0]
        log.info("%d rows repeat another exactly and count once, first %s.", is_repeat.sum(), first)
    rows = rows[~is_repeat]
    faults += checks.conflicts(table, rows) + checks.unit_jumps(table, rows)
    raise_all(faults + checks.fractions(table, rows))
    return rows


def _read_file(table: Table, path: Path, faults: list[str]) -> list[dict[str, Any]]:
    found = [layout.find_header(table, readings) for readings in read_sheets(path)]
    needed = ", ".join(column.name for column in table.columns if not column.optional)
    has_table = any(header and not header.absent for _, header in found)
    records: list[dict[str, Any]] = []
    for sheet, header in found:
        if header is None or header.absent:
            figures = sum(bool(numbers.readings(cell)) for row in sheet.rows for cell in row)
            if has_table and figures < 4:
                log.info("%s holds no table and is skipped.", sheet.place)
            elif header is None:
                faults.append(f"{sheet.place}: no header was found. It needs the columns {needed}.")
            else:
                faults.append(
                    f"{sheet.place}, row {sheet.first_row + header.row}: the header lacks "
                    f"{', '.join(header.absent)}. It needs the columns {needed}."
                )
        else:
            records += _read_sheet(table, sheet, header, faults)
    return records


def _data_lines(table: Table, sheet: Sheet, header: layout.Header) -> tuple[list[Line], str]:
    """The rows of data, and the text around them."""
    titles = sheet.rows[header.row]
    lines = []
    around = [row for row in sheet.rows[: header.row] if not layout.is_comment(row)]
    for number, row in enumerate(sheet.rows[header.row + 1 :], sheet.first_row + header.row + 1):
        if not (layout.is_blank(row) or row == titles):
            line = Line(f"{sheet.place}, row {number}", row + [""] * (len(titles) - len(row)))
            if layout.is_comment(row):
                log.info("%s starts with # and is skipped.", line.place)
            else:
                lines.append(line)
    while lines and layout.is_note(table, header, lines[-1].cells):
        note = lines.pop()
        around.append(note.cells)
        log.info("%s is taken for a note and skipped.", note.place)
    if header.row:
        log.info("%s: the %d rows above the header are skipped.", sheet.place, header.row)
    return lines, " ".join(tidy_text(cell) for row in around for cell in row)


def _read_sheet(
    table: Table, sheet: Sheet, header: layout.Header, faults: list[str]
) -> Iterator[dict[str, Any]]:
    titles = [tidy_text(cell) for cell in sheet.rows[header.row]]
    header_place = f"{sheet.place}, row {sheet.first_row + header.row}"
    faults += [f"{header_place}: {fault}." for fault in header.faults]
    for position in header.unused:
        log.info("%s: the column '%s' is not used.", sheet.place, titles[position])
    lines, around = _data_lines(table, sheet, header)
    scale = _scales(table, header, around, header_place, faults)
    columns = {
        header.position[c.name]: c
        for c in (*table.columns, layout.DATE)
        if c.name in header.position
    }
    if header.across:
        columns |= dict.fromkeys(header.across, table.measures[0])

    def cells_of(wanted: list[Column]) -> list[Any]:
        return [line.cells[p] for line in lines for p, c in columns.items() if c in wanted]

    conventions = Conventions(
        numbers.decimal_mark(cells_of(table.measures), sheet.delimiter),
        sheet.delimiter,
        dates.date_order(
            cells_of([column for column in columns.values() if column.kind == "date"])
        ),
    )
    # Columns before the first title hold row numbers, as pandas and R write them.
    start = next(position for position, title in enumerate(titles) if title)
    for line in lines:
        before, values = len(faults), {}
        for position, cell in enumerate(line.cells):
            text = tidy_text(cell)
            if position in columns:
                try:
                    values[position] = parse_cell(cell, columns[position], conventions)
                except CellError as cause:
                    shown = f"'{text[:60]}'" if text else "it"
                    sentence = f"{line.place}, column {titles[position]}: {shown} {cause}"
                    faults.append(sentence if sentence.endswith("?") else f"{sentence}.")
            elif text and position > start and position not in header.unused:
                faults.append(
                    f"{line.place}, column {position + 1}: '{text[:60]}' is under no header. A "
                    "number with commas needs quotation marks."
                )
        if len(faults) == before:
            yield from _records(table, header, line, values, scale)


def _scales(
    table: Table, header: layout.Header, around: str, place: str, faults: list[str]
) -> dict[str, float]:
    """Units that a title or a note states apply where no header can state them."""
    stated = layout.stated_scale(around)
    amounts = [column.name for column in table.measures if column.is_scalable]
    if not (stated and amounts) or amounts[0] in header.scale:
        return header.scale
    if header.across:
        log.warning("%s: figures are taken to be in %s, as the text around says.", place, stated)
        return {amounts[0]: layout.SCALES[stated]}
    faults.append(
        f"{place}, column {amounts[0]}: the text around the table speaks of {stated}. Name the "
        f"column '{stated}' if the figures are in {stated}, or remove that text."
    )
    return {}


def _records(
    table: Table, header: layout.Header, line: Line, values: dict[int, Any], scale: dict[str, float]
) -> Iterator[dict[str, Any]]:
    shared = {column.name: column.default for column in table.columns} | {"place": line.place}
    record: dict[str, Any] = shared | {name: values[p] for name, p in header.position.items()}
    if "date" in record and "year" not in header.position:
        record |= {"year": record["date"].year, "month": record["date"].month}
    spread = [
        record | {key: value, table.measures[0].name: values[position]}
        for position, (key, value) in header.across.items()
        if tidy_text(line.cells[position])
    ]
    for each in spread if header.across else [record]:
        scaled = {name: round(each[name] * by, 6) for name, by in scale.items() if each[name]}
        yield each | scaled

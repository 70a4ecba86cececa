"""Find a table in a sheet: its header, what each column holds, and the notes around it."""

import re
from dataclasses import dataclass, field
from difflib import get_close_matches
from typing import Any

from statecons.tables import dates, numbers
from statecons.tables.columns import Column, Table
from statecons.tables.grid import Sheet
from statecons.tables.places import find_area, nearest_area
from statecons.tables.text import simplified, tidy_text

SCALES = {"thousands": 1e3, "millions": 1e6, "billions": 1e9}
DATE = Column("date", "date", "stands for the year and the month")
_ROWS_SEARCHED = 60


@dataclass
class Header:
    row: int
    position: dict[str, int] = field(default_factory=dict)
    # Columns that each hold one year or month: position -> (the key's name, its value).
    across: dict[int, tuple[str, int]] = field(default_factory=dict)
    scale: dict[str, float] = field(default_factory=dict)
    unused: list[int] = field(default_factory=list)
    absent: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)


def find_header(table: Table, readings: list[Sheet]) -> tuple[Sheet, Header | None]:
    """The first row that has every column needed, else the one that comes closest."""
    candidates = [
        (sheet, _match(table, number, row))
        for sheet in readings
        for number, row in enumerate(sheet.rows[:_ROWS_SEARCHED])
        if not is_comment(row)
    ]
    candidates = [pair for pair in candidates if pair[1].position]
    if not candidates:
        return readings[0], None
    return min(candidates, key=lambda pair: len(pair[1].absent))


def stated_scale(text: str) -> str | None:
    if re.search(r"\$ ?1,?000\b(?!,)|\b000s\b", text):
        return "thousands"
    return next((scale for scale in SCALES if scale[:-1] in text.lower()), None)


def _column_named(table: Table, cell: Any) -> Column | None:
    name = simplified(cell)
    exact = [column for column in table.columns if name == simplified(column.name)]
    bare = simplified(re.sub(r"\(.*\)|\[.*\]", "", tidy_text(cell)))
    bare = re.sub(r"\b(?:in )?(?:thousands|millions|billions)(?: of)?\b", "", bare).strip()
    if not bare and stated_scale(name):
        return next((column for column in table.measures if column.is_scalable), None)
    loose = [
        column
        for column in table.columns
        if bare.replace(" ", "")
        in [simplified(spelling).replace(" ", "") for spelling in (column.name, *column.aliases)]
    ]
    if name == "date" and "month" in table.key_names:
        loose.append(DATE)
    return next(iter(exact + loose), None)


def _match(table: Table, number: int, row: list[Any]) -> Header:
    header = Header(number)
    for position, cell in enumerate(row):
        column = _column_named(table, cell)
        if column is None:
            header.unused += [position] if tidy_text(cell) else []
        elif column.name not in header.position:
            header.position[column.name] = position
            scale = stated_scale(tidy_text(cell)) if column.is_scalable else None
            header.scale |= {column.name: SCALES[scale]} if scale else {}
        elif column.kind in ("state", "area"):  # a name beside its code
            header.unused.append(position)
        else:
            header.faults.append(f"two columns could be {column.name}. Rename or remove one")
    supplied = set(header.position) | ({"year", "month"} if "date" in header.position else set())
    if len(table.measures) == 1 and table.measures[0].name not in supplied:
        for key, find in (("year", dates.find_year), ("month", dates.month_named)):
            if key in table.key_names and key not in supplied and not header.across:
                found = {position: find(row[position]) for position in header.unused}
                header.across = {p: (key, value) for p, value in found.items() if value}
                supplied |= {key, table.measures[0].name} if header.across else set()
    header.unused = [position for position in header.unused if position not in header.across]
    lacking = [column for column in table.columns if column.name not in supplied]
    header.absent = [column.name for column in lacking if not column.optional]
    for position in header.unused:
        name = tidy_text(row[position])
        # Ignoring such a column would put a default in its place, or lose a year.
        for close in get_close_matches(name.lower(), [c.name for c in lacking], 1, 0.75):
            header.faults.append(f"the column '{name}' is unknown. Is it {close}?")
        if header.across and re.search(r"\d\d", name):
            header.faults.append(f"the column '{name}' is neither a plain year nor a month")
    return header


def is_blank(row: list[Any]) -> bool:
    return not any(tidy_text(cell) for cell in row)


def is_comment(row: list[Any]) -> bool:
    return bool(row) and tidy_text(row[0]).startswith("#") and not numbers.is_missing(row[0])


def is_note(table: Table, header: Header, row: list[Any]) -> bool:
    """Prose with no figure where one belongs. A mistyped row of data must not pass for a note."""
    first = next(tidy_text(cell) for cell in row if tidy_text(cell))
    if re.match(r"(?i)(?:sources?|notes?)\b.*[: ]|(?:sources?|notes?)$", first):
        return True
    places = [*header.across, *(header.position.get(column.name) for column in table.measures)]
    figures = [row[p] for p in places if p is not None and p < len(row)]
    if any(numbers.readings(cell, True) for cell in figures):
        return False
    is_alone = sum(bool(tidy_text(cell)) for cell in row) == 1
    is_prose = re.search(r"[A-Za-z]", first) and (" " in first or is_alone)
    is_place = find_area(first) or (len(first) < 22 and nearest_area(first))
    return bool(is_prose) and not is_place

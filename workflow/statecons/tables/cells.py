"""One cell as the value that its column takes."""

import re
from typing import Any, NamedTuple

from statecons.tables import dates, numbers
from statecons.tables.columns import MEASURES, Column
from statecons.tables.places import parse_place
from statecons.tables.text import CellError, simplified, tidy_text

_WHOLE_YEAR = {"annual", "year", "total", "all"}


class Conventions(NamedTuple):
    """What the rest of a sheet shows about a cell that could be read two ways."""

    decimal_mark: str | None = None
    delimiter: str | None = None
    date_order: str | None = None


def parse_cell(cell: Any, column: Column, conventions: Conventions) -> Any:
    if column.kind in MEASURES:
        return None if numbers.is_missing(cell) else _measure(cell, column.kind, conventions)
    text = tidy_text(cell)
    if not text or (column.optional and column.kind != "text" and numbers.is_missing(cell)):
        if column.optional:
            return column.default
        raise CellError("is empty")
    match column.kind:
        case "state" | "area":
            return parse_place(text, column.kind == "state")
        case "year":
            return _known(dates.find_year(cell), "is not a four-digit year")
        case "month" if column.optional and text.lower() in _WHOLE_YEAR:
            return None
        case "month":
            return dates.month_named(cell) or _whole(text, 12, "is not a month")
        case "quarter":
            return _whole(text.lower().strip("q"), 4, "is not a quarter from 1 to 4")
        case "integer":
            return _whole(text, 10**6, "is not a whole number from 1 up")
        case "date":
            return dates.parse_date(cell, conventions.date_order)
        case "industry":
            return _industry(text)
        case "choice":
            spelt = simplified(text)
            # Any start that fits just one choice will do: gross, Dem, R.
            fitting = [c for c in column.choices if spelt and simplified(c).startswith(spelt)]
            cause = f"is not one of: {', '.join(column.choices)}"
            return _known(fitting[0] if len(fitting) == 1 else None, cause)
        case _:
            return cell.strip() if isinstance(cell, str) else text


def _known(value: Any, cause: str) -> Any:
    if value is None:
        raise CellError(cause)
    return value


def _whole(text: str, most: int, cause: str) -> int:
    found = re.fullmatch(r"(\d{1,7})(?:[.,]0+)?", text)
    return _known(int(found[1]) if found and 1 <= int(found[1]) <= most else None, cause)


def _measure(cell: Any, kind: str, conventions: Conventions) -> float:
    is_percent = kind in ("rate", "percent")
    value = numbers.parse_number(cell, conventions.decimal_mark, conventions.delimiter, is_percent)
    if value < 0 and kind != "number":
        raise CellError("is negative")
    if kind == "rate" and 0 < value < 0.2 and "%" not in str(cell):
        raise CellError(f"looks like a fraction. Rates are in percent: {100 * value:g}")
    if is_percent and value > 25:
        raise CellError("is too large for a rate in percent")
    return value


def _industry(text: str) -> str:
    code = re.sub(r"[.,]0$|^(?:sic|naics) ?|[()]", "", text.lower())
    code = re.sub(r" ?(?:excluding|except|excl|ex|less)\.? ?", " ex ", code).replace(" - ", "-")
    known = re.fullmatch(r"\d{2,8}(?: ex \d{3,8})?|\d{2,3}-\d{2,3}|all", code)
    return _known(known and code, "is not an industry code such as 54, 52-59, 44-45 or 55 ex 554")

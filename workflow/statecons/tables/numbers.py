"""Numbers as people write them, with either decimal mark."""

import math
import re
from collections import Counter
from collections.abc import Iterable
from numbers import Real
from typing import Any

from statecons.tables.text import CellError, tidy_text

_MISSING = {"", "na", "n/a", "n.a.", "nan", "null", "none", "#n/a", "<na>", "x", "d", "l", "t", "s"}
_MISSING |= {".", "..", "...", "-", "--", "---"}


def _pattern(decimal: str, group: str) -> re.Pattern[str]:
    whole = rf"[1-9]\d{{0,2}}(?:[{group} ']\d{{3}})+|\d+"
    return re.compile(rf"[+-]?(?:(?:{whole})(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][+-]?\d+)?")


_FORMS = {".": _pattern(".", ","), ",": _pattern(",", ".")}


def is_missing(cell: Any) -> bool:
    return isinstance(cell, str) and tidy_text(cell).lower().strip("()") in _MISSING


def readings(cell: Any, percent: bool = False) -> dict[str, float]:
    """The cell's value under each decimal mark with which it is a number."""
    if isinstance(cell, Real) and not isinstance(cell, bool):
        return dict.fromkeys(_FORMS, float(cell)) if math.isfinite(cell) else {}
    text = re.sub(r"(?:US)?\$ ?|USD", "", tidy_text(cell)).strip()
    text = text.removesuffix("%").strip() if percent else text
    text = re.sub(r"^\((.*)\)$|^(.*\d)-$", r"-\1\2", text)  # accountants' negatives
    found: dict[str, float] = {}
    for mark, form in _FORMS.items():
        if len(text) < 40 and form.fullmatch(text):
            value = float(re.sub(rf"[^\d{mark}eE+-]", "", text).replace(mark, "."))
            found |= {mark: value} if math.isfinite(value) else {}
    return found


def decimal_mark(cells: Iterable[Any], delimiter: str | None) -> str | None:
    """The mark that a sheet's numbers show. Failing that, a comma-separated file's is the point."""
    shown = Counter(
        next(iter(found)) for found in (readings(cell, True) for cell in cells) if len(found) == 1
    )
    if shown:
        return shown.most_common(1)[0][0]
    return "." if delimiter == "," else None


def parse_number(cell: Any, mark: str | None, delimiter: str | None, percent: bool) -> float:
    found = readings(cell, percent)
    if not found:
        raise CellError("is not a number")
    if mark in found:
        return found[mark]
    if mark is not None:
        raise CellError(f"does not fit the other numbers, whose decimal mark is '{mark}'")
    if found["."] == found[","] or ("," not in str(cell) and delimiter != ";"):
        return found["."]
    raise CellError(
        f"could be {found['.']:g} or {found[',']:g}. Write it with no thousands separator, or "
        "with other than three decimals"
    )

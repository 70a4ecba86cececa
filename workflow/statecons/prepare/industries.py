"""Industry codes as a tree, so that a total and its parts are never counted twice."""

from collections.abc import Iterable, Mapping
from functools import cache

import numpy as np

Cells = Mapping[str, float]  # dollars by code; NaN where withheld

RETAIL = {"SIC": ("52-59",), "NAICS": ("44-45", "722")}
NONSTORE = {"SIC": "596", "NAICS": "454"}
# Each code with its sign.
DURABLES = {
    "SIC": {"52": 1, "55": 1, "554": -1, "57": 1},
    "NAICS": {"441": 1, "442": 1, "443": 1, "444": 1},
}
_PARTS = {
    "52-59": [str(code) for code in range(52, 60)],
    "44-45": [str(code) for code in (*range(441, 449), *range(451, 455))],
    "72": ["721", "722"],
}


@cache
def contains(outer: str, inner: str) -> bool:
    """Whether all of `inner` lies in `outer`. A code contains itself."""
    if outer in (inner, "all"):
        return True
    (outer, _, left_out) = outer.partition(" ex ")
    (inner, _, also_out) = inner.partition(" ex ")
    if left_out and (inner.startswith(left_out) or left_out.startswith(inner)):
        return bool(also_out) and left_out.startswith(also_out) and inner.startswith(outer)
    if "-" in outer:
        return outer[:2] <= inner[:2] and (inner[3:] if "-" in inner else inner[:2]) <= outer[3:]
    return "-" not in inner and inner.startswith(outer)


def overlaps(first: str, second: str) -> bool:
    """Whether the two codes share any industry."""
    (one, _, one_out) = first.partition(" ex ")
    (other, _, other_out) = second.partition(" ex ")
    is_left_out = (one_out and contains(one_out, other)) or (other_out and contains(other_out, one))
    return (contains(one, other) or contains(other, one)) and not is_left_out


def widest(codes: Iterable[str]) -> list[str]:
    """The codes that no other one contains."""
    codes = sorted(set(codes))
    return [c for c in codes if not any(other != c and contains(other, c) for other in codes)]


def is_retail(system: str, code: str) -> bool:
    """Whether the code lies within retail trade or restaurants. `system` is SIC or NAICS."""
    return any(contains(total, code) for total in RETAIL[system])


def sales_of(cells: Cells, code: str) -> float:
    """The code's own figure, else the sum of a complete set of its parts, else NaN."""
    if not np.isnan(cells.get(code, np.nan)):
        return cells[code]
    for other, dollars in cells.items():
        whole, _, left_out = other.partition(" ex ")
        if left_out and whole == code and not np.isnan(dollars + cells.get(left_out, np.nan)):
            return dollars + cells[left_out]
        if left_out == code and not np.isnan(cells.get(whole, np.nan) - dollars):
            return cells[whole] - dollars
    return sum(sales_of(cells, part) for part in _PARTS[code]) if code in _PARTS else np.nan


def basket_sales(cells: Cells, basket: Mapping[str, int]) -> float:
    """The sum of the basket's codes, each with its sign. NaN if any of them cannot be found."""
    return sum(sign * sales_of(cells, code) for code, sign in basket.items())


def overfull(cells: Cells) -> list[str]:
    """Codes whose listed parts add up to more than they do, beyond rounding."""
    known = {code: dollars for code, dollars in cells.items() if not np.isnan(dollars)}
    return [
        code
        for code, dollars in known.items()
        if sum(known[p] for p in widest(c for c in known if c != code and contains(code, c)))
        > 1.005 * dollars
    ]

"""States and divisions as people write them."""

import re
from difflib import get_close_matches
from functools import lru_cache
from typing import Any

from statecons.geography import DIVISIONS, NAME_OF, NATION, STATE_OF_FIPS, STATE_OF_NAME, STATES
from statecons.tables.text import CellError, tidy_text

_FOOTNOTES = re.compile(
    r"(?:[\s,*\u2020\u2021\u00a7#]|\d{1,2}/?|\(\w{1,2}\)|\[\w{1,2}\]|(?<=\s)[a-z]/|/\d)++$"
)


def _letters(text: str) -> str:
    return re.sub(r"[^a-z0-9]", "", text.lower())


_AREAS = {
    _letters(spelling): area
    for spelling, area in {
        **STATE_OF_NAME,
        **{area: area for area in (*STATES, *DIVISIONS, NATION)},
        **{f"{division} division": division for division in DIVISIONS},
        **dict.fromkeys(["Washington DC", "Dist. of Columbia", "Dist. of Col."], "DC"),
        **dict.fromkeys(["United States", "USA"], NATION),
        "Mid Atlantic": "Middle Atlantic",
    }.items()
}


@lru_cache(maxsize=4096)
def find_area(cell: Any) -> str | None:
    text = tidy_text(cell)[:60]
    if code := re.fullmatch(r"(\d{1,2})(?:000)?(?:[.,]0+)?", text):
        return STATE_OF_FIPS.get(int(code[1]))
    return _AREAS.get(_letters(_FOOTNOTES.sub("", text)))


def nearest_area(cell: Any) -> str | None:
    close = get_close_matches(_letters(tidy_text(cell)[:60]), _AREAS, 1, 0.66)
    return NAME_OF.get(_AREAS[close[0]], _AREAS[close[0]]) if close else None


def parse_place(cell: Any, states_only: bool) -> str:
    area = find_area(cell)
    if area is None:
        nearest = nearest_area(cell)
        kind = "state" if states_only else "state or division"
        raise CellError(f"is not a known {kind}" + (f". Is it {nearest}?" if nearest else ""))
    if states_only and area not in STATES:
        raise CellError("is not a state, and this table takes states only")
    return area

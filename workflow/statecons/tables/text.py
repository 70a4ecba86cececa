"""Cell text with its accidents of typing and saving removed."""

import re
import unicodedata
from typing import Any

_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\xad"))
_PLAIN = _INVISIBLE | dict.fromkeys(map(ord, "\u2010\u2011\u2012\u2013\u2014\u2212"), "-")
_PLAIN |= {0x2019: "'"}
# Compatibility folding would turn a raised footnote mark into one more digit.
_RAISED = re.compile("[\u00b9\u00b2\u00b3\u2070\u2074-\u2079]+")


class CellError(ValueError):
    """Why a cell cannot be read, as the end of a sentence that starts with its text."""


def tidy_text(cell: Any) -> str:
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    text = str(cell)
    if not text.isascii():
        text = unicodedata.normalize("NFKC", _RAISED.sub("", text)).translate(_PLAIN)
    # Spreadsheets keep a code as text by writing ="06" or '06.
    return re.sub(r'^="(.*)"$|^\'(?=\d)', r"\1", " ".join(text.split()))


def simplified(cell: Any) -> str:
    """Lower-case words and digits, for matching headers and choices."""
    return " ".join(re.findall(r"[a-z0-9]+", tidy_text(cell).lower()))

"""Withheld SIC cells of the 1997 census, from its NAICS figures (Breach and Gupta, F.2)."""

import numpy as np
import pandas as pd

from statecons.prepare.industries import Cells, contains, sales_of, widest

BRIDGE_YEAR = 1997


def impute(sic: Cells, naics: Cells, bridge: pd.DataFrame) -> dict[str, float]:
    """Values for the withheld cells that can be filled. Published parts are used as they are."""
    pieces = bridge.dropna(subset=["sic", "dollars"])
    totals = bridge[bridge["sic"].isna()].dropna(subset="dollars")
    national = dict(zip(totals["naics"], totals["dollars"], strict=True))
    published = [c for c, dollars in naics.items() if dollars >= 0 and national.get(c, 0) > 0]

    def state_share(code: str) -> float:
        around = [other for other in published if contains(other, code)]
        narrowest = min(around, key=national.__getitem__, default=None)
        return np.nan if narrowest is None else naics[narrowest] / national[narrowest]

    filled = dict(sic)
    withheld = [code for code, dollars in sic.items() if np.isnan(dollars)]
    # Narrowest first, so that a wider cell adds up parts that are already filled.
    for code in sorted(withheld, key=lambda c: sum(contains(c, other) for other in sic)):
        filled[code] = sales_of(filled, code)
        if np.isnan(filled[code]) and "-" not in code:
            parts = widest(c for c in filled if c != code and contains(code, c))
            inside = [row for row in pieces.itertuples() if contains(code, row.sic)]
            rest = [row for row in inside if not any(contains(part, row.sic) for part in parts)]
            # A cell with published parts alone has a withheld remainder that the bridge must give.
            if rest or any(part in withheld for part in parts):
                filled[code] = sum(filled[part] for part in parts) + sum(
                    row.dollars * state_share(row.naics) for row in rest
                )
    return {code: filled[code] for code in withheld if not np.isnan(filled[code])}

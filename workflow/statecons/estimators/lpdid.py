"""Local-projection difference in differences (Dube, Girardi, Jorda and Taylor 2023).

Series are wide: time by unit. Treatment lasts once it starts.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from statecons.estimators.design import Design, Model, build_design

TREATED = "treated"


@dataclass(frozen=True)
class EventStudy:
    # By unit. `start` is the first treated period, NaN for never. Other columns pass to the rows.
    units: pd.DataFrame
    controls: Mapping[str, pd.DataFrame] = field(default_factory=dict)  # as they enter at the event
    outcome_lags: int = 0  # past one-period changes of the outcome
    # False weights each cohort by its variance, as OLS does. True weights treated units equally.
    equal_weights: bool = False

    def design(
        self, outcome: pd.DataFrame, horizon: int, exposure: pd.DataFrame | None = None
    ) -> Design:
        """The change from the period before the event to `horizon` after it.

        Newly treated units are compared with those still untreated at the horizon. A horizon
        under -1 gives a pre-trend. With `exposure`, the event instruments its change.
        """
        times = pd.RangeIndex(outcome.index.min(), outcome.index.max() + 1)
        start = self.units["start"].fillna(np.inf).to_numpy()
        now = times.to_numpy()[:, None]
        time, unit = np.nonzero((start == now) | (start > now + max(horizon, 0)))

        def change(series: pd.DataFrame, later: int, earlier: int | None) -> np.ndarray:
            series = series.reindex(columns=self.units.index)
            end = series.reindex(times + later).to_numpy(float)[time, unit]
            return end if earlier is None else end - change(series, earlier, None)

        controls = {name: change(series, 0, None) for name, series in self.controls.items()}
        controls |= {
            f"lag {k}": change(outcome, -k, -k - 1) for k in range(1, self.outcome_lags + 1)
        }
        columns = {
            "change": change(outcome, horizon, -1),
            TREATED: 1.0 * (start[unit] == times[time]),
        }
        columns |= {} if exposure is None else {"exposure": change(exposure, horizon, -1)}
        complete = ~np.isnan(sum((columns | controls).values()))
        rows = self.units.iloc[unit[complete]].reset_index(drop=True)
        rows = rows.assign(
            time=times[time[complete]], **{k: v[complete] for k, v in (columns | controls).items()}
        )
        # OLS weights a cohort by N p (1 - p), and its treated units number N p.
        untreated = 1 - rows.groupby("time")[TREATED].transform("mean")
        rows["weight"] = (1 / untreated.where(untreated > 0)) if self.equal_weights else 1.0
        treatment, instruments = (TREATED, []) if exposure is None else ("exposure", [TREATED])
        return build_design(
            rows, Model("change", [treatment], instruments, list(controls), ["time"], "weight")
        )

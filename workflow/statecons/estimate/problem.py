"""Observations and priors, as the model takes them."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from statecons.geography import DIVISION_OF
from statecons.model.panel import Panel, build_panel
from statecons.model.settings import ModelSettings
from statecons.model.specification import Specification, specify


@dataclass(frozen=True)
class Problem:
    """The first four are tables of docs/outputs.md. `model` is `Settings.model`, or its plain form.

    `group_of` names the group, such as a division, whose observations cover each area.
    With `whole_from`, the filter carries every series from that year at the latest. That changes no
    result, and lets problems whose series begin in different later years share a compiled filter.
    """

    observations: pd.DataFrame
    initial_state: pd.DataFrame
    national_path: pd.DataFrame
    population: pd.DataFrame
    model: ModelSettings | Mapping[str, Any]
    group_of: Mapping[str, str] = field(default_factory=lambda: DIVISION_OF)
    whole_from: int | None = None

    @cached_property
    def spec(self) -> Specification:
        """The parameters. A series with no observations has none."""
        return specify(ModelSettings.of(self.model), self.observations["series"])

    @cached_property
    def people(self) -> pd.DataFrame:
        """Population, year by state."""
        return self.population.pivot(index="year", columns="state", values="population")

    @property
    def in_likelihood(self) -> pd.DataFrame:
        """The observations that inform the parameters: those up to estimation.last_year."""
        return self.observations[self.observations["in_likelihood"]]

    def panel(self, rows: pd.DataFrame, shock_scale: pd.Series | None = None) -> Panel:
        """The chosen observations, less the nation's figures where states move around those."""
        initial = self.initial_state
        if len(self.national_path):
            initial = initial.assign(mean=initial["mean"] - self.national_path["log_pc"].iloc[0])
        relative = rows.assign(value=rows["value"] - rows["national"])
        last_year = int(rows["year"].max())
        path = self.national_path
        spread = path.set_index("year")["log_spread"] if "log_spread" in path else None
        panel = build_panel(
            relative, initial, self.people, last_year, self.group_of, shock_scale, spread
        )
        if self.whole_from is None:
            return panel
        latest = max(self.whole_from - int(panel.years[0]), 0)
        needed = tuple(min(year, latest) for year in panel.layout.first_needed)
        return replace(panel, layout=replace(panel.layout, first_needed=needed))

    def log_per_head(self, level: np.ndarray, panel: Panel) -> np.ndarray:
        """The filter's levels (..., year, area) as consumption.

        Around a national path, states are shifted together so that their dollars add up to a fixed
        multiple of the nation's. The multiple is the one that keeps them at PCE's level.
        """
        if self.national_path.empty:
            return level
        people = self.people.loc[panel.years, panel.areas]
        shares = people.div(people.sum(axis=1), axis=0).to_numpy()
        excess = np.log(np.einsum("...ya,ya->...y", np.exp(level), shares))
        has_pce = panel.years.isin(self.observations["year"][self.observations["series"] == "pce"])
        path = self.national_path.set_index("year")["log_pc"][panel.years].to_numpy()
        shift = path - excess + excess[..., has_pce].mean(axis=-1, keepdims=True)
        return level + shift[..., None]

"""A figure for each state: the estimate, its band and its inputs."""

from collections.abc import Iterator
from itertools import cycle
from typing import TypedDict

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from statecons.exhibits.style import COLOURS, GREY, MARKERS
from statecons.geography import DIVISION_OF, NAME_OF


def input_growth(observations: pd.DataFrame) -> pd.DataFrame:
    """Each input as growth a year: a level by its change, and a longer change by its mean."""
    rows = observations.sort_values("year")
    steps = rows.groupby(["series", "area", "span"])[["value", "year"]].diff()
    span = rows["span"].where(rows["span"] > 0, steps["year"])
    growth = rows["value"].where(rows["span"] > 0, steps["value"]) / span
    return rows[["series", "area", "year"]].assign(span=span, growth=growth).dropna()


class StateFigures(TypedDict):
    """A folder, as pairs of file name and figure."""

    figures: Iterator[tuple[str, Figure]]


def state_figures(consumption: pd.DataFrame, observations: pd.DataFrame, spec: str) -> StateFigures:
    """A figure for each state, named as in CA.png. Save each before taking the next, which redraws it."""
    return {"figures": _figures(consumption, input_growth(observations), spec)}


def _figures(
    consumption: pd.DataFrame, inputs: pd.DataFrame, spec: str
) -> Iterator[tuple[str, Figure]]:
    # One figure redrawn, since making axes takes longer than drawing on them.
    figure = Figure(figsize=(9, 4.8))
    figure.subplots_adjust(left=0.07, right=0.99, top=0.93, bottom=0.17)
    axes = figure.subplots()
    axes.set_ylabel("Growth per head, current dollars, percent a year")
    axes.set_xlim(consumption["year"].min() - 1, consumption["year"].max() + 1)
    looks = dict(zip(sorted(set(inputs["series"])), cycle(zip(COLOURS, MARKERS, strict=True))))
    in_legend: list[str] = []
    for state, rows in consumption.groupby("state"):
        for artist in [*axes.lines, *axes.collections, *figure.texts]:
            artist.remove()
        shown = inputs[inputs["area"].isin([state, DIVISION_OF[state]])]
        _draw_estimate(axes, rows)
        _draw_inputs(axes, shown, state, looks)
        axes.set_ylim(*_limits(rows, shown))
        axes.set_title(f"{NAME_OF[state]}: retail consumption, specification {spec}", y=1.01)
        if (labels := axes.get_legend_handles_labels()[1]) != in_legend:
            axes.legend(ncols=7, loc="upper center", bbox_to_anchor=(0.5, -0.07), columnspacing=1.2)
            in_legend = labels
        yield f"{state}.png", figure


def _draw_estimate(axes: Axes, rows: pd.DataFrame) -> None:
    low, high = 100 * rows["growth_q05"], 100 * rows["growth_q95"]
    axes.fill_between(rows["year"], low, high, color="#d5d5d5", linewidth=0, label="90% band")
    axes.plot(rows["year"], 100 * rows["growth"], color="black", linewidth=1.4, label="estimate")


def _draw_inputs(
    axes: Axes, inputs: pd.DataFrame, state: str, looks: dict[str, tuple[str, str]]
) -> None:
    """A division's series as crosses, a change over several years as a bar, the rest as points."""
    for (series, area), part in inputs.groupby(["series", "area"]):
        (colour, marker), growth = looks[series], 100 * part["growth"]
        if area != state:
            axes.plot(part["year"], growth, "x", color=GREY, ms=4, label=f"{series}, {area}")
        elif part["span"].max() > 1:
            ends = (part["year"] - part["span"] + 0.5, part["year"] + 0.5)
            axes.hlines(growth, *ends, color=colour, linewidth=2, label=f"{series}, mean")
        else:
            axes.plot(part["year"], growth, marker, color=colour, ms=3.5, label=series)


def _limits(rows: pd.DataFrame, inputs: pd.DataFrame) -> tuple[float, float]:
    """In whole percent, with four points to spare around the band and one around the inputs."""
    bottom = min([100 * rows["growth_q05"].min() - 4, *(100 * inputs["growth"] - 1)])
    top = max([100 * rows["growth_q95"].max() + 4, *(100 * inputs["growth"] + 1)])
    return np.floor(bottom), np.ceil(top)

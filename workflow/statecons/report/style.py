"""The look that all figures share. Okabe and Ito's colours suit colour-blind eyes."""

from typing import Any

import matplotlib as mpl
from matplotlib.figure import Figure

BLUE, ORANGE, GREEN, VERMILION, PURPLE, SKY = (
    "#0072b2",
    "#e69f00",
    "#009e73",
    "#d55e00",
    "#cc79a7",
    "#56b4e9",
)
COLOURS = [BLUE, ORANGE, GREEN, VERMILION, PURPLE, SKY]
MARKERS = "os^DvP"
GREY = "#666666"

mpl.rcParams.update(
    {
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.titlesize": 10,
        "axes.titlelocation": "left",
        "axes.prop_cycle": mpl.cycler(color=COLOURS),
        "font.size": 9,
        "legend.frameon": False,
        "text.parse_math": False,  # a dollar sign in a user's label is a dollar sign
    }
)


def panels(
    title: str, rows: int = 1, columns: int = 1, size: tuple[float, float] = (9, 4.5), **shared: Any
) -> tuple[Figure, list]:
    """A figure and its axes. The strip at the foot is kept free for the simulated data label."""
    figure = Figure(figsize=size, layout="constrained")
    figure.get_layout_engine().set(rect=(0, 0.2 / size[1], 1, 1 - 0.2 / size[1]))  # type: ignore[union-attr, call-arg]
    figure.suptitle(title, x=0.01, ha="left", weight="bold", wrap=True)
    return figure, list(figure.subplots(rows, columns, squeeze=False, **shared).flat)

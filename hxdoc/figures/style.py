"""The look that all figures share."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

HOT, COLD = "#b5452f", "#2b6399"
COLOURS = {"hot": HOT, "cold": COLD}
FILLS = {"hot": "#f0cfc4", "cold": "#c9dbec"}
INK, GREY, PALE = "#000000", "#7a7a7a", "#dedede"
STREAM_LINES: dict[str, dict[str, Any]] = {
    "hot": {"color": HOT},
    "cold": {"color": COLD, "ls": (0, (5, 1.5))},
}
TEXT_WIDTH = 165.0  # mm
_MM_PER_INCH = 25.4

SETTINGS: dict[Any, Any] = {
    "font.family": ["STIXGeneral", "DejaVu Serif", "DejaVu Sans"],
    "font.size": 9.5,
    "text.parse_math": False,
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "grid.color": PALE,
    "grid.linewidth": 0.4,
    "xtick.major.width": 0.6,
    "ytick.major.width": 0.6,
    "lines.linewidth": 1.3,
    "legend.frameon": False,
    "pdf.fonttype": 42,
    "svg.hashsalt": "hxdoc",
}


def sheet(height: float) -> Figure:
    """An empty figure as wide as the text; sizes are in millimetres."""
    return Figure(figsize=(TEXT_WIDTH / _MM_PER_INCH, height / _MM_PER_INCH), facecolor="none")


def panel(figure: Figure, left: float, bottom: float, width: float, height: float) -> Axes:
    """Axes at this place on the figure, in millimetres."""
    whole_height = figure.get_figheight() * _MM_PER_INCH
    across, up = 1 / TEXT_WIDTH, 1 / whole_height
    return figure.add_axes((left * across, bottom * up, width * across, height * up))


def finish_plot(axes: Axes, across: str, up: str) -> None:
    """Adds the labels of the axes, the grid and any legend."""
    axes.set_xlabel(across)
    axes.set_ylabel(up)
    axes.grid(True)
    if axes.get_legend_handles_labels()[0]:
        axes.legend(loc="lower center", bbox_to_anchor=(0.5, 0.98), ncols=5, borderpad=0)


def shortened(text: str, most: int) -> str:
    """On one line of at most so many characters."""
    text = " ".join(text.split())
    return text if len(text) <= most else f"{text[: most - 1]}…"

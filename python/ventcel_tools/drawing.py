"""What all figures share."""

import math
from collections.abc import Sequence

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, MaxNLocator

from .arrays import Reals

MOST_LABELS = 16  # beyond that, they hide what they explain
_LONGEST_LABEL = 55  # the letters that fit under a panel
DECADES = 8  # of a logarithmic scale
NEGATIVE = "crimson"  # the colour of values below zero
ROUND_OFF = 1e-9  # a value that is less negative than this, over the largest, counts as zero


def plain(text: str) -> str:
    """A user's words, so that matplotlib shows them as they are rather than as mathematics."""
    return "".join(c if c.isprintable() else "?" for c in text).replace("$", r"\$")


def panels(count: int, title: str, columns: int = 2,
           size: tuple[float, float] = (4.8, 3.6)) -> tuple[Figure, list[Axes]]:
    """A figure with `count` panels, each of `size` inches, filled row by row."""
    columns = min(columns, count)
    rows = math.ceil(count / columns)
    figure = Figure(figsize=(size[0] * columns, size[1] * rows + 0.3), dpi=110, layout="constrained")
    figure.suptitle(plain(title))
    return figure, [figure.add_subplot(rows, columns, i + 1) for i in range(count)]


def positive(values: Reals | Sequence[float | None]) -> Reals:
    """Leaves a gap for each value that a logarithmic axis cannot show."""
    array = np.array(values, dtype=float)
    return np.where(np.isfinite(array) & (array > 0), array, np.nan)


def label(axes: Axes, x: str, y: str, title: str = "") -> None:
    axes.set(xlabel=x, ylabel=y, title=title)
    axes.grid(alpha=0.3)


def legend_below(axes: Axes, handles: Sequence[Artist] = ()) -> None:
    """Where it covers nothing. The figure grows by the room that its longest legend takes."""
    figure, handles = axes.figure, handles or axes.get_legend_handles_labels()[0]
    earlier = max((other.get_legend().get_window_extent().height for other in figure.axes if other.get_legend()),
                  default=0)
    names = [name if len(name) <= _LONGEST_LABEL else name[:_LONGEST_LABEL].rstrip("\\") + "..."
             for name in (handle.get_label() for handle in handles)]
    columns = max(1, min(4, _LONGEST_LABEL // (max(map(len, names)) + 7)))
    legend = axes.legend(handles, names, loc="upper center", bbox_to_anchor=(0.5, 0), borderaxespad=4.2, ncols=columns,
                         fontsize="small", frameon=False)
    figure.set_figheight(figure.get_figheight() + max(legend.get_window_extent().height - earlier, 0) / figure.dpi)


def label_within_decades(axis: Axis) -> None:
    """A short logarithmic axis would otherwise have a single label."""
    low, high = axis.get_view_interval()
    if 3 * low < high < 100 * low:
        axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        axis.set_major_formatter("{x:g}")
        axis.set_minor_formatter("")


def count_along_x(axes: Axes) -> None:
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))

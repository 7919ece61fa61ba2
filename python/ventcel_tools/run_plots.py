"""The curves of one run. Each function gives None if the run has nothing to show."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib import colormaps, cycler
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from ventcel import RunFolder

from .arrays import Reals
from .drawing import (DECADES, MOST_LABELS, NEGATIVE, ROUND_OFF, count_along_x, label, legend_below, panels, plain,
                      positive)

_LINES = cycler(linestyle=["-", "--", ":"]) * cycler(color=colormaps["tab10"].colors)
_EXCHANGES = ("boundary: ", "well: ", "package: ", "fixed: ")  # columns of budget.csv that count inward

Curves = Sequence[tuple[str, Reals]]


@dataclass(frozen=True)
class LogAxes:
    time: bool = False
    values: bool = False


def _legend(axes: Axes) -> None:
    if len(axes.lines) <= MOST_LABELS:
        legend_below(axes, axes.lines)


def convergence_figure(run: RunFolder) -> Figure | None:
    table = run.table("convergence.csv", "window", "iteration", "residual")
    residuals = positive(table["residual"])
    if np.isnan(residuals).all():
        return None
    figure, (axes,) = panels(1, run.titled("Convergence of the Schwarz iteration"), size=(6, 4))
    axes.set_prop_cycle(_LINES)
    for window in np.unique(table["window"]):
        rows = table["window"] == window
        axes.semilogy(table["iteration"][rows], residuals[rows], marker=".", label=f"window {window:g}")
    label(axes, "iteration", "relative residual on the interfaces")
    count_along_x(axes)
    if len(axes.lines) > 1:
        _legend(axes)
    return figure


def _take_logarithms(axes: Axes, time: Reals, curves: Curves) -> None:
    """Marks the times of negative values along the lower edge, as the axis cannot show them."""
    values = np.array([curve for _, curve in curves])
    largest = np.max(values, initial=0, where=np.isfinite(values))
    if largest > 0:
        axes.set_yscale("log", nonpositive="mask")
        axes.set_ylim(max(np.nanmin(positive(values)), largest / 10**DECADES) / 2, 2 * largest)
        if (negative := (values < -ROUND_OFF * largest).any(axis=0)).any():
            axes.plot(time[negative], np.full(negative.sum(), 0.02), "v", color=NEGATIVE, markersize=4,
                      transform=axes.get_xaxis_transform(), label=f"negative, down to {np.nanmin(values):.2g}")


def _draw_histories(axes: Axes, time: Reals, curves: Curves, quantity: str, title: str = "",
                    logarithmic: LogAxes = LogAxes()) -> None:
    axes.set_prop_cycle(_LINES)
    for name, values in curves:
        axes.plot(time, values, label=plain(name))
    label(axes, "time", quantity, title)
    axes.ticklabel_format(scilimits=(-3, 4))
    if logarithmic.time:
        axes.set_xscale("log", nonpositive="mask")
    if logarithmic.values:
        _take_logarithms(axes, time, curves)


def breakthrough_figure(run: RunFolder, logarithmic: LogAxes = LogAxes()) -> Figure | None:
    table = run.table("points.csv", "time")
    curves = [(f"at ({', '.join(name.split()[2:])})", values) for name, values in table.starting_with("c at ")]
    curves += [(" " + name.partition(": ")[2], values) for name, values in table.starting_with("observation: ")]
    if not curves:
        return None
    figure, (axes,) = panels(1, run.titled("Breakthrough curves"), size=(6, 4))
    _draw_histories(axes, table["time"], curves, "c", logarithmic=logarithmic)
    _legend(axes)
    return figure


def release_figure(run: RunFolder, logarithmic: LogAxes = LogAxes()) -> Figure | None:
    """What leaves the domain or passes between materials, each in the direction of its total at the end."""
    table = run.table("budget.csv", "time")
    totals = [(f"{'out through' if total[-1] <= 0 else 'in through'} {name.replace(':', '', 1)}",
               -total if total[-1] <= 0 else total)
              for prefix in _EXCHANGES for name, total in table.starting_with(prefix)]
    for name, total in table.starting_with("transfer: "):
        first, _, second = name.removeprefix("transfer: ").partition(" -> ")
        totals.append((f"from {first} to {second}", total) if total[-1] >= 0 else (f"from {second} to {first}", -total))
    totals = [(name, total) for name, total in totals if total.any()]
    if not totals:
        return None

    time = table["time"]
    figure, (left, right) = panels(2, run.titled("Release"), size=(5.2, 3.9))
    rates = [(name, np.diff(total) / np.diff(time)) for name, total in totals]
    _draw_histories(left, time[1:], rates, "mass per time", "Rate in each step", logarithmic)
    _draw_histories(right, time, totals, "mass", "Total since t = 0", logarithmic)
    _legend(left)
    return figure


def budget_figure(run: RunFolder) -> Figure:
    table = run.table("budget.csv", "time", "mass", "source", "boundary", "decay", "interface_defect")
    terms = [("in the domain", table["mass"]), ("from sources", table["source"]),
             ("in through boundaries", table["boundary"]), ("lost to decay", table["decay"]),
             ("interface defect", table["interface_defect"])]
    parts = {"By material": table.starting_with("mass: "), "Inflow by boundary": table.starting_with("boundary: ")}
    shown = {"Totals since t = 0": terms} | {title: curves for title, curves in parts.items() if len(curves) > 1}

    figure, all_axes = panels(len(shown), run.titled("Mass budget"), columns=3)
    for axes, (title, curves) in zip(all_axes, shown.items()):
        _draw_histories(axes, table["time"], curves, "mass", title)
        if curves is terms:
            axes.lines[0].set(linewidth=5, alpha=0.4)  # it often coincides with one of the others
        _legend(axes)
    return figure

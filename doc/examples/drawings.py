"""How each example's run is drawn, on a left and a right pair of axes."""
from __future__ import annotations

from typing import Any, Callable

import numpy as np
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import LogNorm

import comparisons as exact
from closed_forms import Array
from program import Run

Axes = Any


def paint(axes: Axes, corners: Array, values: Array, title: str, **style: Any) -> None:
    cells = PolyCollection(corners, array=values, cmap="YlGnBu", **{"antialiased": False, "linewidth": 0, **style})
    axes.add_collection(cells)
    axes.margins(0)
    axes.autoscale_view()
    axes.set(title=title, xlabel="x (m)", ylabel="y (m)")
    axes.figure.colorbar(cells, ax=axes, shrink=0.85)


def borders(axes: Axes, xs: list[float], ys: list[float]) -> None:
    for draw, places in (axes.axvline, xs), (axes.axhline, ys):
        for place in places:
            draw(place, color="grey", linewidth=0.6, linestyle="--")


def overlay(axes: Axes, x: Array, computed: Array, truth: Array, label: str, every: int = 1) -> None:
    line, = axes.plot(x, truth, linewidth=1, label=label)
    axes.plot(x[::every], computed[::every], "o", markersize=3, color=line.get_color())


def finish(axes: Axes, xlabel: str, ylabel: str = "c") -> None:
    axes.set(title="Ventcel (dots), closed form (lines)", xlabel=xlabel, ylabel=ylabel)
    axes.legend(frameon=False)


def breakthrough(axes: Axes, run: Run, truth: Callable[[float], Array], labels: list[str], every: int) -> None:
    times, curves = run.curves()
    for computed, values, label in zip(curves.T, np.array([truth(t) for t in times]).T, labels):
        overlay(axes, times, computed, values, label, every)


def column(run: Run, left: Axes, right: Axes) -> None:
    for index, t in enumerate(exact.COLUMN_TIMES):
        fields = run.fields(index)
        x = fields.centres[:, 0]
        overlay(left, x, fields["c"], exact.column(x, t), f"{t} days", every=5)
    borders(left, [10], [])
    finish(left, "x (cm)")
    right.plot(exact.COLUMN_DEPTHS, (run.values() - exact.COLUMN_TABLE).T, "o-", markersize=3, linewidth=0.6)
    right.axhspan(-5e-4, 5e-4, color="0.92")
    right.set(title="Ventcel minus the table (grey: its rounding)", xlabel="x (cm)")


def plume(run: Run, left: Axes, right: Axes) -> None:
    fields = run.fields()
    paint(left, fields.corners, fields["c"], "c (g/m³) after 200 days")
    borders(left, [100], [60])
    left.set_aspect("equal")
    points = np.array([[43.3, 25], [86.6, 50], [129.9, 75], [173.2, 100]])
    breakthrough(right, run, lambda t: exact.plume(points, t), ["50 m", "100 m", "150 m", "200 m"], 16)
    finish(right, "days", "c on the axis (g/m³)")


def channel(run: Run, left: Axes, right: Axes) -> None:
    fields = run.fields(0)
    paint(left, fields.corners, fields["c"], "c after 40 days")
    borders(left, [], [-0.25, 0.25])
    left.set_ylim(-0.5, 0.5)
    labels = [f"x = {x} m" for x in exact.CHANNEL_WELLS]
    breakthrough(right, run, lambda t: exact.channel(exact.CHANNEL_WELLS, t), labels, 32)
    finish(right, "days")


def matrix_diffusion(run: Run, left: Axes, right: Axes) -> None:
    fields = run.fields()
    paint(left, fields.corners, fields["c"], "c in the rock after 10,000 days", clim=(0, 1))
    left.axhline(0, color="black", linewidth=0.8)
    left.set(xlim=(0, 4), ylim=(-1, 1))
    for index, t in enumerate(exact.TRITIUM_TIMES):
        ends, c = run.fractures(index)
        centres = ends.mean(axis=1)
        overlay(right, centres[:, 0], c, exact.tritium(centres, t), f"{t:,} days")
    right.set_xlim(0, 4)
    finish(right, "x (m)", "c in the fracture")


def fracture_network(run: Run, left: Axes, right: Axes) -> None:
    ends, c = run.fractures(0)
    left.add_collection(LineCollection(ends, colors="0.8", linewidths=0.6))
    reached = LineCollection(ends[c > 0.01], array=c[c > 0.01], cmap="YlGnBu", linewidths=2, norm=LogNorm(1e-3, 1))
    left.add_collection(reached)
    left.figure.colorbar(reached, ax=left, shrink=0.85)
    left.set(title="c in the fractures after 6 days", xlabel="x (m)", ylabel="y (m)", xlim=(0, 100), ylim=(0, 100),
             aspect="equal")
    days, rates = exact.network_outflow(run)
    right.semilogy(days[1:], rates[1:] / run.budget("boundary: upstream")[-1], "o-", markersize=3)
    right.set(title="Outflow, as a share of the pulse per day", xlabel="days", ylim=(1e-4, 1))


def repository(run: Run, left: Axes, right: Axes) -> None:
    fields = run.fields(1)
    paint(left, fields.corners, fields["c"], "c after 200,000 years")
    borders(left, [500, 3450], [65, 75])
    x, y = fields.centres.T
    middle = np.flatnonzero(abs(x - 2000) < 5)
    middle = middle[np.argsort(y[middle])]
    for index, t in enumerate(exact.REPOSITORY_TIMES):
        overlay(right, y[middle], run.fields(index)["c"][middle], exact.repository(y[middle], t), f"{t:,.0f} years", 2)
    right.set_ylim(top=4)
    finish(right, "y (m), through the middle")


def inclusion(run: Run, left: Axes, right: Axes) -> None:
    fields = run.fields()
    paint(left, fields.corners, np.linalg.norm(fields["flux"], axis=1), "Size of the flux",
          antialiased=True, linewidth=0.2, edgecolor="grey")
    left.set(aspect="equal", xlabel="x", ylabel="y")
    x, y = fields.centroids.T
    near = np.flatnonzero(abs(y) < 0.08)
    near = near[np.argsort(x[near])]
    overlay(right, x[near], (fields["c"] - 4 - x)[near], (exact.inclusion(fields.centroids) - 4 - x)[near],
            "cells along y = 0")
    borders(right, [-1, 1], [])
    finish(right, "x", "disturbance, c - (4 + x)")


def injection(run: Run, left: Axes, right: Axes) -> None:
    fields = run.fields()
    paint(left, fields.corners, fields["c"], "c after 4 days", antialiased=True, linewidth=0.2, edgecolor="grey")
    left.set_aspect("equal")
    radius = np.linalg.norm(fields.centres, axis=1)
    outward = np.argsort(radius)
    for index, t in enumerate(exact.INJECTION_TIMES):
        overlay(right, radius[outward], run.fields(index)["c"][outward], exact.injection(radius[outward], t),
                f"t = {t} d", every=20)
    borders(right, [4], [])
    finish(right, "distance from the well (m)")


def spill(run: Run, left: Axes, right: Axes) -> None:
    fields = run.fields(dimension=3)
    layer = abs(fields.centres[:, 2] + 1.5) < 0.1
    paint(left, fields.corners[layer, :4, :2], fields["c"][layer], "c (g/m³) at z = -1.5 m after 100 days")
    borders(left, [5], [2])
    left.set_aspect("equal")
    breakthrough(right, run, lambda t: exact.spill(exact.SPILL_WELLS, t), ["well 1", "well 2", "well 3"], 2)
    finish(right, "days", "c (g/m³)")


def point_source(run: Run, left: Axes, right: Axes) -> None:
    fields = run.fields()
    paint(left, fields.corners, fields["c"], "c (g/m³) after a year", clim=(0, 4))
    borders(left, [61], [-41, 41])
    left.set_aspect("equal")
    labels = [f"({x}, {y})" for x, y in exact.POINT_SOURCE_WELLS]
    breakthrough(right, run, lambda t: exact.point_source(exact.POINT_SOURCE_WELLS, t), labels, 15)
    finish(right, "days", "c (g/m³)")


def radial(run: Run, left: Axes, right: Axes) -> None:
    fields = run.fields()
    paint(left, fields.corners, fields["c"], "c after 27 days")
    borders(left, [-21, 21], [-21, 21])
    left.set_aspect("equal")
    x, y = fields.centres.T
    axis = np.flatnonzero((abs(y) < 0.5) & (x > 1) & (x < 110))
    axis = axis[np.argsort(x[axis])]
    for index, t in enumerate(exact.RADIAL_TIMES):
        overlay(right, x[axis], run.fields(index)["c"][axis], exact.radial(x[axis], t), f"{t} days")
    finish(right, "r (m)")


def push_and_pull(run: Run, left: Axes, right: Axes) -> None:
    fields = run.fields(0)
    paint(left, fields.corners, fields["c"], "c when the pumping starts")
    left.set(aspect="equal", xlim=(-30, 30), ylim=(-30, 30))
    times, curves = run.curves()
    overlay(right, times[times > 10], curves[times > 10, 0], exact.push_and_pull(times[times > 10]), "pumped water", 25)
    finish(right, "days")


def landfill(run: Run, left: Axes, right: Axes) -> None:
    fields = run.fields()
    paint(left, fields.corners, fields["c"], "c (g/m³) after 400 years, and the head")
    left.tricontour(*fields.centres.T, fields["head"], 15, colors="grey", linewidths=0.5)
    left.plot(704, 204, "r+")
    left.set_aspect("equal")
    times, (plane, well, river) = exact.discharges(run)
    for rate, label in (plane, "across x = 600"), (well, "into the well"), (river, "into the river"):
        right.plot(times, rate / exact.LANDFILL_LOAD, label=label)
    right.set(title="Discharge over the landfill's load", xlabel="years", xlim=(0, 150))
    right.legend(frameon=False)


def far_field(run: Run, left: Axes, right: Axes) -> None:
    fields = run.fields(1)
    paint(left, fields.corners, np.maximum(fields["I-129"], 1e-8), "I-129 (mol/m³) after 300,000 years",
          norm=LogNorm(1e-8, 1e-2))
    for level in -50, 50:
        left.plot([0, 2000], [level, level + 80], color="grey", linewidth=0.6)
    years = np.geomspace(2e4, 1e7, 60)
    for nuclide, truth in zip(exact.NUCLIDES, np.array([exact.release_rates(t) for t in years]).T):
        times, moles = exact.released(run, nuclide)
        line, = right.loglog(years, truth, linewidth=1, label=nuclide)
        right.plot((times[1:] + times[:-1]) / 2, np.diff(moles) / np.diff(times), "o", markersize=2,
                   color=line.get_color())
    right.set(xlim=(2e4, 1e7), ylim=(1e-11, 1e-4))
    finish(right, "years", "release from the clay (mol/year per m)")


def solvent_chain(run: Run, left: Axes, right: Axes) -> None:
    fields = run.fields()
    paint(left, fields.corners, fields["VC"], "Vinyl chloride (g/m³) after 20 years")
    left.plot([40, 60, 60, 40, 40], [10, 10, 30, 30, 10], color="black", linewidth=0.8)
    left.plot(301.25, -11.25, "o", color="black", markersize=4)
    for name in exact.SOLVENTS:
        curve = run.table("points", name)
        right.plot(curve["time"] / 365, curve["observation: supply"], label=name)
    right.set(title="In the pumped water", xlabel="years", ylabel="c (g/m³)")
    right.legend(frameon=False)


def solvent_column(run: Run, left: Axes, right: Axes) -> None:
    for axes, index in (left, 1), (right, 2):
        fields, t = run.fields(index), exact.SOLVENT_TIMES[index]
        x = fields.centres[:, 0]
        for name, truth in zip(exact.SOLVENTS, exact.solvents(x, t)):
            overlay(axes, x, fields[name], truth, name, every=6)
        axes.set(yscale="log", xlim=(0, 600), ylim=(1e-2, 150))
        finish(axes, "x (m)", f"c (g/m³) after {t} days")


def near_field(run: Run, left: Axes, right: Axes) -> None:
    for nuclide in run.summary["species"]:
        budget = run.table("budget", nuclide)
        years = budget["time"]
        left.semilogy(years / 1e6, np.maximum(budget["precipitated"], 1e-9), label=nuclide)
        right.semilogy((years[1:] + years[:-1]) / 2e6, -np.diff(budget["boundary: rock"]) / np.diff(years))
    left.set(title="Precipitated (mol per m²)", xlabel="million years", ylim=(1e-3, 3))
    left.legend(frameon=False)
    right.set(title="Release into the rock (mol/year per m²)", xlabel="million years", ylim=(1e-9, 1e-5))


PICTURES: dict[str, Callable[[Run, Axes, Axes], None]] = {
    "layered-column": column, "oblique-plume": plume, "fast-channel": channel,
    "repository": repository, "inclusion": inclusion, "injection": injection, "spill-3d": spill,
    "point-source": point_source, "radial-injection": radial, "push-and-pull": push_and_pull, "landfill": landfill,
    "far-field": far_field, "solvent-chain": solvent_chain, "solvent-column": solvent_column,
    "matrix-diffusion": matrix_diffusion, "fracture-network": fracture_network, "near-field": near_field}

"""Convergence in space or in time: each level halves the cell widths, or the time steps."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from ventcel import RunFolder

from ..case import Case
from ..drawing import label, label_within_decades, legend_below, panels, positive
from ..errors import InputError
from ..fields import Field, errors_between_block_meshes, errors_on_one_mesh, read_field
from ..results import Row
from ..runner import Runner

QUANTITIES = ("concentration", "flux")
Errors = dict[str, float]  # by quantity


@dataclass(frozen=True)
class Refinement:
    runs: list[RunFolder]  # from coarse to fine
    errors: list[Errors]
    reference: str  # in words

    def table(self) -> list[Row]:
        rows: list[Row] = []
        for level, (run, errors) in enumerate(zip(self.runs, self.errors)):
            row: dict[str, object] = {"level": level, "cells": run.cells, "steps": most_steps(run)}
            for quantity in QUANTITIES:
                row[f"{quantity}_error"] = errors.get(quantity)
                row[f"{quantity}_rate"] = rate(self.errors[level - 1], errors, quantity) if level else None
            rows.append(row | {"iterations": run.iterations, "converged": str(run.converged).lower()})
        return rows

    def figure(self, title: str, in_space: bool) -> Figure:
        figure, (left, right) = panels(2, title)
        sizes = [run.cells if in_space else most_steps(run) for run in self.runs]
        curves = {q: [errors.get(q) for errors in self.errors] for q in QUANTITIES if q in self.errors[0]}
        for (quantity, curve), marker in zip(curves.items(), "os"):
            left.plot(sizes, positive(curve), marker=marker, label=quantity)
        draw_first_order(left, sizes, list(curves.values()))
        right.plot(sizes, [run.iterations for run in self.runs], marker="o")
        right.set_ylim(0, 1.2 * max(run.iterations for run in self.runs) + 1)
        right.locator_params(axis="y", integer=True)

        unit = "cells" if in_space else "steps of the finest time grid"
        label(left, unit, "relative $L^2$ error at the end time", f"Against {self.reference}")
        label(right, unit, "iterations", "Schwarz iterations")
        for axes in (left, right):
            mark_levels(axes, sizes)
        legend_below(left)
        return figure


def most_steps(run: RunFolder) -> int:
    return sum(max(period) for period in run.steps)


def rate(coarse: Errors, fine: Errors, quantity: str) -> float | None:
    before, after = coarse.get(quantity, 0), fine.get(quantity, 0)
    return math.log2(before / after) if before > 0 and after > 0 else None


def mark_levels(axes: Axes, sizes: Sequence[int]) -> None:
    axes.set_xscale("log")
    axes.set_xticks(sizes, [str(size) for size in sizes])
    axes.set_xticks([], minor=True)


def draw_first_order(axes: Axes, sizes: Sequence[int], curves: Sequence[Sequence[float | None]]) -> None:
    """A guide below the curves, which halves from level to level."""
    starts = positive([curve[0] for curve in curves])
    if not np.isnan(starts).all():
        axes.semilogy(sizes, 0.7 * np.nanmin(starts) / 2 ** np.arange(len(sizes)), ":", color="grey",
                      label="first order")
        label_within_decades(axes.yaxis)


def end_field(run: RunFolder) -> Field:
    files = run.field_files()
    return read_field(files[max(files)])


def single_domain(case: Case, steps: str) -> Case:
    """A reference that many runs can share; Reference/Single domain steps solves it again for each."""
    return case.with_fields(True).with_keys({"Decomposition/Subdomains": "single", "Time/Steps": steps,
                                             "Time/Windows": ""})


def _has_formula(probe: RunFolder) -> bool:
    return bool(probe.keys["Reference/Concentration"] or probe.keys["Reference/Flux"])


def _run_levels(runner: Runner, cases: list[Case], fields: bool) -> list[RunFolder]:
    return list(runner.run_all("Levels", dict(enumerate(case.with_fields(fields) for case in cases))).values())


def _against_formulas(runner: Runner, cases: list[Case]) -> Refinement:
    runs = _run_levels(runner, cases, fields=False)
    return Refinement(runs, [run.errors for run in runs], "the case's formulas")


def _against_next_level(runner: Runner, cases: list[Case], distance: Callable[[Field, Field], Errors]) -> Refinement:
    runs = _run_levels(runner, cases, fields=True)
    fields = [end_field(run) for run in runs]
    return Refinement(runs, [*map(distance, fields, fields[1:]), {}], "the next level")


def in_space(runner: Runner, case: Case, levels: int) -> Refinement:
    case = case.without_single_domain()  # it has the same mesh, and so the same error in space
    probe = runner.probe(case)
    if probe.keys["Mesh/File"]:
        raise InputError(f"{case.path}: a study in space refines a block mesh, and this case has Mesh/File. "
                         "Make finer meshes with Gmsh, and run each with a formula in Reference/Concentration.")
    first = probe.keys["Mesh/Refinements"]
    cases = [case.with_keys({"Mesh/Refinements": f"{first} + {level}"}) for level in range(levels)]
    if _has_formula(probe):
        return _against_formulas(runner, cases)
    return _against_next_level(runner, cases, errors_between_block_meshes)


def in_time(runner: Runner, case: Case, levels: int) -> Refinement:
    probe = runner.probe(case)
    case = case.without_material_steps(probe).without_single_domain()
    cases = [case.with_steps([[n << level for n in period] for period in probe.steps]) for level in range(levels)]
    if _has_formula(probe):
        return _against_formulas(runner, cases)

    if steps := probe.keys["Reference/Single domain steps"]:
        reference = runner.run("Single-domain reference", single_domain(case, steps))
        if most_steps(reference) > most_steps(probe) << (levels - 1):
            runs, exact = _run_levels(runner, cases, fields=True), end_field(reference)
            return Refinement(runs, [errors_on_one_mesh(end_field(run), exact) for run in runs],
                              f"one domain with {most_steps(reference)} steps")
    return _against_next_level(runner, cases, errors_on_one_mesh)

"""The error after a fixed number of iterations over the (p, q) plane, around the optimized pair."""

import itertools
import math
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from ventcel import RunFolder

from ..arrays import Reals
from ..case import FITTED, ITERATIONS, Case, display_name
from ..drawing import label_within_decades, legend_below, panels, positive
from ..errors import InputError
from ..results import Row
from ..runner import Runner
from .error_equation import error_equation, first_window, iterate_errors, probe_interfaces

_REACH = 4  # the grid goes this factor beyond the optimized pairs, each way


@dataclass(frozen=True)
class Scan:
    condition: str
    iterations: int
    p: Reals
    q: Reals
    errors: dict[str, Reals]  # [p, q] by iteration
    optimized: Reals  # [interface, (p, q)]
    optimized_errors: dict[str, float]  # with each interface's own pair

    def table(self) -> list[Row]:
        rows: list[Row] = []
        for iteration, errors in self.errors.items():
            points = [("grid", self.p[i], self.q[j], float(error)) for (i, j), error in np.ndenumerate(errors)]
            points += [("optimized", p, q, self.optimized_errors[iteration]) for p, q in self.optimized]
            rows += [{"method": iteration, "kind": kind, "p": float(p), "q": float(q), "error": error}
                     for kind, p, q, error in points]
        return rows

    def best(self, iteration: str) -> tuple[float, float, float]:
        """p, q and the error at the best point of the grid."""
        errors = self.errors[iteration]
        i, j = np.unravel_index(np.argmin(np.nan_to_num(errors, nan=np.inf)), errors.shape)
        return float(self.p[i]), float(self.q[j]), float(errors[i, j])

    def digest(self) -> list[Row]:
        return [{"method": display_name(iteration), "error, optimized": self.optimized_errors[iteration],
                 **dict(zip(("best p of the grid", "best q", "error there"), self.best(iteration)))}
                for iteration in self.errors]

    def figure(self, title: str) -> Figure:
        figure, both = panels(len(self.errors), f"{title}: {display_name(self.condition)}", size=(4.8, 4))
        exponents = np.log10([positive(errors) for errors in self.errors.values()])
        known = exponents[np.isfinite(exponents)] if np.isfinite(exponents).any() else np.zeros(1)
        levels = MaxNLocator(14, steps=[1, 2, 5, 10]).tick_values(known.min() - 0.01, known.max() + 0.01)
        for axes, iteration, values in zip(both, self.errors, exponents):
            bands = axes.contourf(self.p, self.q, values.T, levels, cmap="viridis")
            axes.contour(bands, colors="black", linewidths=0.3, linestyles="solid")
            self._annotate(axes, iteration)
        figure.colorbar(bands, ax=both, label=f"$\\log_{{10}}$ of the error of c after {self.iterations} iterations")
        return figure

    def _annotate(self, axes: Axes, iteration: str) -> None:
        axes.plot(*self.best(iteration)[:2], "o", color="white", markeredgecolor="black", markersize=13, clip_on=False,
                  label="best of the grid")
        axes.plot(*self.optimized.T, "*", color="red", markeredgecolor="white", markersize=12, label="optimized")
        axes.set(xscale="log", yscale="log", xlabel="p", ylabel="q", title=display_name(iteration))
        label_within_decades(axes.xaxis)
        label_within_decades(axes.yaxis)
        legend_below(axes)


def _last_error(run: RunFolder, iterations: int) -> float:
    errors = iterate_errors(run)
    diverged = len(errors) <= iterations and not errors[-1] < errors[0]
    return math.nan if diverged else float(errors[-1])


def study(runner: Runner, case: Case, iterations: int, points: int) -> Scan:
    probe = probe_interfaces(runner, case)
    condition = probe.keys["Schwarz/Transmission"].lower()
    if condition == "manual":
        raise InputError(f"{case.path}: a manual transmission has no p and q to scan. Add --set "
                         '"Schwarz/Transmission = weighted ventcel" --set "Schwarz/Alpha =" --set "Schwarz/Beta =".')
    if condition == FITTED:  # it has no p and q, and these turn it into the weighted conditions
        condition = "weighted ventcel"
    case = error_equation(first_window(case, probe), iterations).with_condition(condition)
    variants = {iteration: case.with_iteration(iteration) for iteration in ITERATIONS}

    tuned = runner.run_all("Optimized parameters", variants)
    optimized = np.array([interface["parameters"] for interface in tuned[ITERATIONS[0]].interfaces])
    p, q = (np.geomspace(values.min() / _REACH, values.max() * _REACH, points) for values in optimized.T)

    grid = list(itertools.product(range(points), repeat=2))
    runs = runner.run_all("Scan", {(iteration, i, j): variant.with_keys({"Schwarz/Parameters": f"{p[i]}, {q[j]}"})
                                   for iteration, variant in variants.items() for i, j in grid})
    errors = {iteration: np.reshape([_last_error(runs[iteration, i, j], iterations) for i, j in grid], (points, points))
              for iteration in ITERATIONS}
    return Scan(condition, iterations, p, q, errors, optimized,
                {iteration: _last_error(run, iterations) for iteration, run in tuned.items()})

"""The error against the iteration, for each transmission condition, with Jacobi and with GMRES."""

from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..arrays import Reals
from ..case import CONDITIONS, FITTED, ITERATIONS, Case, display_name
from ..drawing import count_along_x, label, legend_below, panels, positive
from ..results import Row
from ..runner import Runner
from .error_equation import ERROR_LABEL, error_equation, first_window, iterate_errors, probe_interfaces

_AS_GIVEN = "as in the case"
_REDUCTION = 1e-6
_STYLES = dict(zip((*CONDITIONS, FITTED, _AS_GIVEN),
                   [("tab:blue", "s"), ("m", "^"), ("tab:red", "o"), ("tab:green", "D"), ("black", "x")]))


@dataclass(frozen=True)
class Curves:
    errors: dict[tuple[str, str], Reals]  # by iteration and condition

    def table(self) -> list[Row]:
        return [{"method": iteration, "condition": condition, "iteration": k, "error": float(error)}
                for (iteration, condition), curve in self.errors.items() for k, error in enumerate(curve)]

    def needed(self, iteration: str, condition: str) -> str:
        """The iterations that reduce the error by a factor of a million."""
        curve = self.errors[iteration, condition]
        (reached,) = np.nonzero(curve <= _REDUCTION * curve[0])
        return str(reached[0]) if reached.size else f"> {len(curve) - 1}"

    def digest(self) -> list[Row]:
        return [{"iterations for a reduction by 1e6": display_name(condition),
                 **{display_name(iteration): self.needed(iteration, condition) for iteration in ITERATIONS}}
                for condition in dict.fromkeys(condition for _, condition in self.errors)]

    def draw(self, axes: Axes, iteration: str, title: str) -> None:
        for (method, condition), curve in self.errors.items():
            if method == iteration:
                colour, marker = _STYLES[condition]
                axes.plot(positive(curve), color=colour, marker=marker, markersize=4, label=display_name(condition))
        axes.set_yscale("log")
        label(axes, "iteration", ERROR_LABEL, title)
        count_along_x(axes)
        legend_below(axes)

    def figure(self, title: str) -> Figure:
        figure, both = panels(len(ITERATIONS), title)
        both[1].sharey(both[0])
        for axes, iteration in zip(both, ITERATIONS):
            self.draw(axes, iteration, display_name(iteration))
        return figure


def measure(runner: Runner, case: Case, iterations: int, task: str = "Curves", as_given: bool = False,
            conditions: tuple[str, ...] = CONDITIONS) -> Curves:
    """`case` has one window. `as_given` adds a curve for its own parameters."""
    case = error_equation(case, iterations)
    variants = {condition: case.with_condition(condition) for condition in conditions}
    if as_given:
        variants[_AS_GIVEN] = case
    runs = runner.run_all(task, {(iteration, name): variant.with_iteration(iteration)
                                 for iteration in ITERATIONS for name, variant in variants.items()})
    return Curves({key: iterate_errors(run) for key, run in runs.items()})


def study(runner: Runner, case: Case, iterations: int) -> Curves:
    probe = probe_interfaces(runner, case)
    as_given = bool(probe.keys["Schwarz/Parameters"]) or probe.keys["Schwarz/Transmission"].lower() == "manual"
    return measure(runner, first_window(case, probe), iterations, as_given=as_given, conditions=(*CONDITIONS, FITTED))

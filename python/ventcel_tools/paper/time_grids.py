"""Test case 2: the errors on four pairs of time grids, against one domain with fine steps."""

from dataclasses import dataclass

from matplotlib.figure import Figure
from ventcel import RunFolder

from ..drawing import label, panels
from ..fields import errors_on_one_mesh
from ..results import Row
from ..runner import Runner
from ..studies.refinement import (QUANTITIES, Errors, draw_first_order, end_field, mark_levels, rate,
                                  single_domain)
from .cases import Sizes, paper_case

_COARSE, _FINE = 12, 16
_GRIDS = {"coarse-coarse": (_COARSE, _COARSE), "coarse-fine": (_COARSE, _FINE),
          "fine-coarse": (_FINE, _COARSE), "fine-fine": (_FINE, _FINE)}
_STYLES = ("mD-", "gx--", "b^--", "ro-")  # the paper's colours and markers


@dataclass(frozen=True)
class TimeGrids:
    sizes: Sizes
    runs: dict[tuple[int, str], RunFolder]  # by level and pair of grids
    errors: dict[str, list[Errors]]  # by pair of grids, for each level

    def table(self) -> list[Row]:
        rows: list[Row] = []
        for name, errors in self.errors.items():
            for level, error in enumerate(errors):
                row: dict[str, object] = {"grids": name}
                row["steps_1"], row["steps_2"] = self.runs[level, name].steps[0]
                for quantity in QUANTITIES:
                    row[f"{quantity}_error"] = error[quantity]
                    row[f"{quantity}_rate"] = rate(errors[level - 1], error, quantity) if level else None
                rows.append(row)
        return rows

    def digest(self) -> list[Row]:
        return [{"Errors of c, flux": name,
                 **{f"{_COARSE << n} and {_FINE << n} steps": ", ".join(f"{error[q]:.4f}" for q in QUANTITIES)
                    for n, error in enumerate(errors)}} for name, errors in self.errors.items()]

    def figure(self) -> Figure:
        figure, both = panels(2, f"Test case 2: errors against one domain with {self.sizes.reference_steps} steps")
        steps = [_COARSE << level for level in range(self.sizes.grid_levels)]
        for axes, quantity in zip(both, QUANTITIES):
            curves = [[error[quantity] for error in errors] for errors in self.errors.values()]
            for name, curve, style in zip(self.errors, curves, _STYLES):
                axes.plot(steps, curve, style, fillstyle="none", linewidth=1, label=name)
            draw_first_order(axes, steps, curves)
            mark_levels(axes, steps)
            label(axes, "steps of the coarse grid", "relative $L^2$ error at t = 0.5", quantity.capitalize())
            axes.legend(fontsize="small")
        return figure


def measure(runner: Runner, sizes: Sizes) -> TimeGrids:
    case = paper_case("time-grids", sizes.grid_cells).without_single_domain().with_fields(True)
    cases = {(level, name): case.with_steps([[n << level for n in steps]])
             for level in range(sizes.grid_levels) for name, steps in _GRIDS.items()}
    cases[0, "reference"] = single_domain(case, str(sizes.reference_steps))
    runs = runner.run_all("Time grids", cases)
    reference = end_field(runs.pop((0, "reference")))
    return TimeGrids(sizes, runs, {name: [errors_on_one_mesh(end_field(runs[level, name]), reference)
                                          for level in range(sizes.grid_levels)] for name in _GRIDS})

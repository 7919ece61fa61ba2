"""Writes two MODFLOW 6 simulations for a Problem: the flow, and the transport that reads its results."""

import math
from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from pathlib import Path

from .problems import Point, Problem
from .resolution import Resolution

RIM = 1e-3  # thickness of the rim, in cells
NEGLIGIBLE = 1e-6  # a cell with a weaker source, relative to the peak, gets none
SCALE = 1e9  # of all concentrations, since the linear solver stalls on residuals below 1e-8

# In a linear solve: the loosest that keeps the answer. With the short steps of the first two, one iteration does.
LAST_CHANGE = {"drift": 1, "channel": 1, "far-field": 1e-10}


def block(name: str, *lines: str) -> str:
    return "\n".join([f"BEGIN {name}", *lines, f"END {name}\n"])


def array_text(name: str, values: Iterable[float]) -> str:
    first, *others = values
    if all(value == first for value in others):
        return f"{name}\nCONSTANT {first}"
    return f"{name}\nINTERNAL\n" + "\n".join(map(str, (first, *others)))


class Grid:
    """The cells, row by row from the top.

    MODFLOW fixes values in cells, not on faces. A rim of very thin cells around the mesh puts them on the boundary.
    """

    def __init__(self, problem: Problem, resolution: Resolution) -> None:
        def with_rim(nodes: list[float]) -> list[float]:
            if problem.open_boundary:
                return nodes
            return [nodes[0] - RIM * (nodes[1] - nodes[0]), *nodes, nodes[-1] + RIM * (nodes[-1] - nodes[-2])]

        columns = list(pairwise(with_rim(problem.x.nodes(resolution.x))))
        rows = list(pairwise(with_rim(problem.y.nodes(resolution.y))))[::-1]
        self.x, self.y = ([(a + b) / 2 for a, b in cells] for cells in (columns, rows))
        self.widths, self.heights = ([b - a for a, b in cells] for cells in (columns, rows))
        self.centres = {f"1 {row + 1} {column + 1}": (x, y)
                        for row, y in enumerate(self.y) for column, x in enumerate(self.x)}
        self.areas = [height * width for height in self.heights for width in self.widths]
        self.outermost = [cell for cell, (x, y) in self.centres.items()
                          if x in (self.x[0], self.x[-1]) or y in (self.y[0], self.y[-1])]

    def discretization(self) -> str:
        return (block("options", "NOGRB")
                + block("dimensions", "NLAY 1", f"NROW {len(self.y)}", f"NCOL {len(self.x)}")
                + block("griddata", array_text("delr", self.widths), array_text("delc", self.heights),
                        array_text("top", [1]), array_text("botm", [0])))

    def data(self, **functions: Callable[[Point], float]) -> str:
        """Arrays of values at the centres."""
        return block("griddata", *(array_text(name, map(function, self.centres.values()))
                                   for name, function in functions.items()))


def write_simulation(folder: Path, kind: str, periods: Sequence[str], solver: str, packages: dict[str, str]) -> None:
    """A simulation with one model."""
    files = {f"model.{name}": text for name, text in packages.items()}
    files["model.nam"] = (block("options", *["SAVE_FLOWS"] * (kind == "gwf"))
                          + block("packages", *(f"{name}6 model.{name}" for name in packages)))
    files["model.tdis"] = block("dimensions", f"NPER {len(periods)}") + block("perioddata", *periods)
    files["model.ims"] = solver
    files["mfsim.nam"] = (block("options", "NOCHECK") + block("timing", "TDIS6 model.tdis")
                          + block("models", f"{kind}6 model.nam model") + block("exchanges")
                          + block("solutiongroup 1", "IMS6 model.ims model"))
    folder.mkdir()
    for name, text in files.items():
        (folder / name).write_text(text)


def cell_list(options: Sequence[str], periods: Sequence[Sequence[str]]) -> str:
    """A package that lists cells in each period."""
    return (block("options", *options) + block("dimensions", f"MAXBOUND {max(map(len, periods))}")
            + "".join(block(f"period {number}", *lines) for number, lines in enumerate(periods, 1)))


def write_flow(problem: Problem, grid: Grid, folder: Path) -> None:
    """A head that falls at a slope of one along the flow, so that each material's conductivity is its speed."""
    u, v = max((material.velocity for material in problem.materials), key=lambda velocity: math.hypot(*velocity))

    def head(point: Point) -> float:
        return 1e5 - (u * point[0] + v * point[1]) / math.hypot(u, v)

    write_simulation(folder, "gwf", [f"{problem.periods[-1].end} 1 1"], block("options"), {
        "dis": grid.discretization(),
        "ic": grid.data(strt=head),
        "npf": block("options", "SAVE_SPECIFIC_DISCHARGE", "SAVE_SATURATION")
        + grid.data(icelltype=lambda p: 0, k=lambda p: math.hypot(*problem.material(p).velocity) or 1e-15),
        "chd": cell_list([], [[f"{cell} {head(grid.centres[cell])}" for cell in grid.outermost]]),
        "oc": block("options", "HEAD FILEOUT model.hds", "BUDGET FILEOUT model.cbc")
        + block("period 1", "SAVE HEAD ALL", "SAVE BUDGET ALL")})


def write_transport(problem: Problem, grid: Grid, steps: Sequence[int], folder: Path) -> None:
    """Centred advection is of second order and linear, unlike TVD. No tensor is oblique, so XT3D is not needed."""
    material = problem.material
    dispersion = {"diffc": lambda p: material(p).diffusion / material(p).porosity}
    if any(any(each.dispersivities) for each in problem.materials):
        dispersion |= {"alh": lambda p: material(p).dispersivities[0], "ath1": lambda p: material(p).dispersivities[1]}
    decay = {"decay": lambda p: problem.decay} if problem.decay else {}

    packages = {
        "dis": grid.discretization(),
        "fmi": block("packagedata", "GWFHEAD FILEIN ../flow/model.hds", "GWFBUDGET FILEIN ../flow/model.cbc"),
        "ic": grid.data(strt=lambda p: SCALE * problem.initial(p)),
        "mst": block("options", *["FIRST_ORDER_DECAY"] * len(decay))
        + grid.data(porosity=lambda p: material(p).porosity, **decay),
        "adv": block("options", "SCHEME central"),
        "dsp": block("options", "XT3D_OFF") + grid.data(**dispersion),
        "ssm": block("options") + block("sources"),
        "oc": block("options", "CONCENTRATION FILEOUT model.ucn") + block("period 1", "SAVE CONCENTRATION LAST")}
    if not problem.open_boundary:
        packages["cnc"] = cell_list([], [[f"{cell} 0" for cell in grid.outermost]])
    if problem.source.height:
        packages["src"] = _source(problem, grid)
    write_simulation(folder, "gwt", _periods(problem, steps), _solver(problem), packages)
    if problem.pulsation:
        (folder / "pulse.ts").write_text(_pulse(problem))


def _periods(problem: Problem, steps: Sequence[int]) -> list[str]:
    """Unequal steps cost an iterative solver nothing. So they grow like the time, or threefold after a jump."""
    lines = [f"{problem.lengths[0]} {steps[0]} 1"]
    for (before, period), length, count in zip(pairwise(problem.periods), problem.lengths[1:], steps[1:]):
        growth = 3 if before.source != period.source else period.end / before.end
        lines.append(f"{length} {count} {growth ** (1 / count)}")
    return lines


def _solver(problem: Problem) -> str:
    """BiCGSTAB with modified ILU. The problem is linear, so the first outer iteration is accepted."""
    return (block("options", "PRINT_OPTION none") + block("nonlinear", "OUTER_DVCLOSE 1e30", "OUTER_MAXIMUM 5")
            + block("linear", "LINEAR_ACCELERATION bicgstab", "INNER_MAXIMUM 200", "RELAXATION_FACTOR 1",
                    f"INNER_DVCLOSE {SCALE * LAST_CHANGE[problem.name]}", "INNER_RCLOSE 1e30"))


def _source(problem: Problem, grid: Grid) -> str:
    """A rate for each cell, which one time series multiplies if the source pulses."""
    rates = [f"{cell} {'pulse ' * bool(problem.pulsation)}{SCALE * problem.source(centre) * area}"
             for (cell, centre), area in zip(grid.centres.items(), grid.areas)
             if problem.source(centre) > NEGLIGIBLE * problem.source.height]
    options = ["AUXILIARY rate", "AUXMULTNAME rate", "TS6 FILEIN pulse.ts"] if problem.pulsation else []
    return cell_list(options, [rates if period.source else [] for period in problem.periods])


def _pulse(problem: Problem) -> str:
    """MODFLOW searches the table for each cell and step, so it is short, and makes up for what chords cut off."""
    angle = 2 * math.pi / 24
    amplitude = (angle / 2 / math.sin(angle / 2)) ** 2
    entries = range(math.ceil(problem.periods[-1].end * problem.pulsation / angle) + 2)
    return (block("attributes", "NAME pulse", "METHOD linearend")
            + block("timeseries", *(f"{i * angle / problem.pulsation} {1 + amplitude * math.sin(i * angle)}"
                                    for i in entries)))

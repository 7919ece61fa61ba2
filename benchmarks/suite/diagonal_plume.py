"""MT3DMS's problem 4 (Zheng and Wang 1999): a steady source in a flow at 45 degrees to the grid, for 1000 days.

The error is the L2 distance of the means over the problem's cells of 10 m from their closed form. Both programs solve
only the band that the plume reaches, and may divide those cells.
"""

import array
import math
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import meshio
import numpy as np
from scipy.special import roots_legendre

from .bench import Bench
from .figure import draw_plumes
from .modflow import PROGRAM, RECORD_HEADER
from .modflow_input import array_text, block, cell_list, write_simulation
from .report import COST, cost, percent, print_table, ratio
from .timing import Job, measure, race

N, WIDTH, SOURCE = 100, 10, 20  # cells along each axis, their width, and the source's number along both
POROSITY, SPEED, ALONG, ACROSS, MASS_RATE, END = 0.14, 1, 2, 0.2, 10, 1000
FLUX = POROSITY * SPEED / math.sqrt(2)  # along each axis
HALF_BAND = 7  # cells
TARGET = 0.05

Means = dict[tuple[int, int], float]
BAND = [(i, j) for j in range(SOURCE - 1, N) for i in range(SOURCE - 1, N) if abs(i - j) <= HALF_BAND]


@dataclass(frozen=True)
class ModflowRun:
    scheme: str
    division: int
    steps: int

    def __str__(self) -> str:
        return f"MODFLOW 6, {self.scheme}, cells of {WIDTH / self.division:.3g} m, {self.steps} steps"


# On the problem's own cells, and then the cheapest that were found to reach the target or to come near it.
MODFLOW_RUNS = (ModflowRun("tvd", 1, 100), ModflowRun("utvd", 1, 200), ModflowRun("central", 1, 100),
                ModflowRun("central", 4, 160), ModflowRun("utvd", 4, 200))
VENTCEL_RUNS = ((1, "sdirk4", 20), (1, "sdirk2", 16))  # degree, scheme and steps


@cache
def closed_form() -> Means:
    """The Gaussian of each moment of release, averaged over the source's cell and over each other."""
    nodes, weights = roots_legendre(12)
    shifts = np.concatenate([nodes - 1, nodes + 1]) * WIDTH / 2  # between two points of two cells
    shares = np.concatenate([weights, weights]) / 2 * (1 - abs(shifts) / WIDTH)
    edges = np.concatenate([[0], np.geomspace(0.25, 20, 30), np.arange(22, END + 1, 2.0)])
    ages, spans = (edges[1:] + edges[:-1]) / 2, np.diff(edges)
    height = MASS_RATE / POROSITY / (4 * math.pi * math.sqrt(ALONG * ACROSS))

    def mean(i: int, j: int) -> float:
        x, y = np.meshgrid((i - SOURCE) * WIDTH + shifts, (j - SOURCE) * WIDTH + shifts)
        along, across = ((x + y) / math.sqrt(2))[..., None], ((x - y) / math.sqrt(2))[..., None]
        travel = SPEED * ages
        clouds = np.exp(-(along - travel) ** 2 / (4 * ALONG * travel) - across ** 2 / (4 * ACROSS * travel)) / travel
        return float(shares @ (clouds @ spans) @ shares) * height

    return {(i, j): mean(i, j) for j in range(SOURCE - 4, N) for i in range(SOURCE - 4, N) if abs(i - j) <= 14}


def error(means: Means) -> float:
    exact = closed_form()
    return math.dist([means.get(cell, 0) for cell in exact], list(exact.values())) / math.hypot(*exact.values())


def ventcel_job(bench: Bench, degree: int, scheme: str, steps: int) -> Job:
    return bench.job("diagonal-plume", f"Discretization/Degree = {degree}", f"Time/Scheme = {scheme}",
                     f"Time/Steps = {steps}", "Output/Fields = true", threads=1)


def ventcel_means(folder: Path) -> Means:
    grid = meshio.read(folder / "output" / "solution-0000.vtu")
    centres = grid.points[grid.cells[0].data].mean(axis=1) // WIDTH
    return {(int(x), int(y)): float(c) for (x, y, _), c in zip(centres, grid.cell_data["c"][0])}


def modflow_job(bench: Bench, run: ModflowRun) -> Job:
    """Solves for the flow, too. The job to time is the transport alone."""
    n, size = (N - SOURCE + 1) * run.division, WIDTH / run.division

    def coarse(row: int, column: int) -> tuple[int, int]:
        return SOURCE - 1 + column // run.division, SOURCE - 1 + (n - 1 - row) // run.division

    band = set(BAND)
    cells = [(row, column) for row in range(n) for column in range(n)]
    active = {cell for cell in cells if coarse(*cell) in band}
    rim = [(r, c) for r, c in sorted(active) if not {(r - 1, c), (r + 1, c), (r, c - 1), (r, c + 1)} <= active]
    grid = (block("options", "NOGRB") + block("dimensions", "NLAY 1", f"NROW {n}", f"NCOL {n}")
            + block("griddata", *(array_text(name, [value]) for name, value in
                                  (("delr", size), ("delc", size), ("top", 1), ("botm", 0))),
                    array_text("idomain", [int(cell in active) for cell in cells])))

    def data(**values: float) -> str:
        return block("griddata", *(array_text(name, [value]) for name, value in values.items()))

    def solver(change: float, acceleration: str, outer_change: float) -> str:
        return (block("options", "PRINT_OPTION none")
                + block("nonlinear", f"OUTER_DVCLOSE {outer_change}", "OUTER_MAXIMUM 100")
                + block("linear", f"LINEAR_ACCELERATION {acceleration}", "INNER_MAXIMUM 1000",
                        f"INNER_DVCLOSE {change}", "INNER_RCLOSE 1e30"))

    folder = bench.new_folder()
    write_simulation(folder / "flow", "gwf", [f"{END} 1 1"], solver(1e-8, "cg", 1e-6), {
        "dis": grid, "ic": data(strt=1e4),
        "npf": block("options", "SAVE_SPECIFIC_DISCHARGE", "SAVE_SATURATION") + data(icelltype=0, k=FLUX),
        "chd": cell_list([], [[f"1 {r + 1} {c + 1} {1e4 + (r - c) * size}" for r, c in rim]]),
        "oc": block("options", "HEAD FILEOUT model.hds", "BUDGET FILEOUT model.cbc")
        + block("period 1", "SAVE HEAD ALL", "SAVE BUDGET ALL")})
    # Only TVD is nonlinear. The tolerances are the loosest that keep the answer.
    loose = solver(1e-3, "bicgstab", 1e-2 if "tvd" in run.scheme else 1e30)
    write_simulation(folder / "transport", "gwt", [f"{END} {run.steps} 1"], loose, {
        "dis": grid, "ic": data(strt=0), "mst": data(porosity=POROSITY),
        "fmi": block("packagedata", "GWFHEAD FILEIN ../flow/model.hds", "GWFBUDGET FILEIN ../flow/model.cbc"),
        "adv": block("options", f"SCHEME {run.scheme}"), "dsp": data(alh=ALONG, ath1=ACROSS),
        "ssm": block("options") + block("sources"),
        "src": cell_list([], [[f"1 {r + 1} {c + 1} {MASS_RATE / run.division ** 2}"
                               for r, c in cells if coarse(r, c) == (SOURCE, SOURCE)]]),
        "oc": block("options", "CONCENTRATION FILEOUT model.ucn") + block("period 1", "SAVE CONCENTRATION LAST")})
    measure(Job([PROGRAM], folder / "flow"))
    return Job([PROGRAM], folder / "transport")


def modflow_means(folder: Path, division: int) -> Means:
    values, n = array.array("d", (folder / "model.ucn").read_bytes()[RECORD_HEADER:]), (N - SOURCE + 1) * division
    parts = [(a, b) for a in range(division) for b in range(division)]
    return {(i, j): sum(values[(n - 1 - (j - SOURCE + 1) * division - b) * n + (i - SOURCE + 1) * division + a]
                        for a, b in parts) / len(parts) for i, j in BAND}


def compare(bench: Bench) -> None:
    """The time to an error of 5% on MT3DMS's problem 4, against each scheme of MODFLOW 6, on one thread."""
    own = [ventcel_job(bench, *choice) for choice in VENTCEL_RUNS]
    others = [modflow_job(bench, run) for run in MODFLOW_RUNS]
    measurements = race(own + others, bench.repeats)

    names = [f"Ventcel, degree {degree}, {steps} steps of {scheme}" for degree, scheme, steps in VENTCEL_RUNS]
    means = ([ventcel_means(job.folder) for job in own]
             + [modflow_means(job.folder, run.division) for job, run in zip(others, MODFLOW_RUNS)])
    errors = list(map(error, means))
    best = min((each.seconds for each, size in zip(measurements, errors[:len(own)]) if size <= TARGET),
               default=math.nan)
    print_table(["", "Error", *COST, "Over Ventcel's best"],
                ([name, percent(size), *cost(each), ("over " if size > TARGET else "") + ratio(each.seconds, best)]
                 for name, size, each in zip([*names, *MODFLOW_RUNS], errors, measurements)),
                "MODFLOW's time is that of the transport alone, with XT3D.")

    if bench.figure:
        shown = {"Closed form": closed_form(), f"Ventcel: off by {errors[0]:.0%}": means[0]}
        for k, run in enumerate(MODFLOW_RUNS, len(own)):
            if run.division == 1 and "tvd" in run.scheme:
                shown[f"MODFLOW 6, {run.scheme.upper()}: off by {errors[k]:.0%}"] = means[k]
        draw_plumes(shown, WIDTH, bench.figure)

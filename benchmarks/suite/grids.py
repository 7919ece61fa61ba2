"""MODFLOW's grids: Voronoi cells against squares, and a part of a model against the whole."""

import math
from pathlib import Path

from . import uniform_flow
from .bench import MIMETIC, Bench, Run
from .problems import Reference
from .report import COST, cost, percent, print_table, ratio

POROSITY, END, WIDTH = 0.25, 250, 20
DISPERSIVITIES = 5, 1
START = 450, 500
SHIFT = uniform_flow.FLUX / POROSITY * END
POINTS = [(START[0] + SHIFT + dx, START[1] + dy) for dx in (-41, 1, 43) for dy in (1, 27)]
ELEMENTS = {"degree 0": "Discretization/Degree = 0", "degree 1": "Discretization/Degree = 1", "mimetic": MIMETIC}
ERROR = f"The error is the largest at {len(POINTS)} points, over the peak, against the closed form of a Gaussian cloud."

CASE = f"""set Dimension = 3
subsection Flow
  set Model  = modflow
  set Grid   = flow.grb
  set Budget = flow.cbc
end
subsection Time
  set End    = {END}
  set Steps  = 100
  set Scheme = sdirk2
end
subsection Material
  set Porosity                  = {POROSITY}
  set Longitudinal dispersivity = {DISPERSIVITIES[0]}
  set Transverse dispersivity   = {DISPERSIVITIES[1]}
  set Initial value             = exp(-((x - {START[0]})^2 + (y - {START[1]})^2) / (2 * {WIDTH}^2))
end
subsection Output
  set Points = {"; ".join(f"{x}, {y}, {-uniform_flow.THICKNESS / 2}" for x, y in POINTS)}
end
"""


def _case(bench: Bench, plan: uniform_flow.Plan, layers: int) -> Path:
    folder = bench.new_folder()
    uniform_flow.write(plan, layers, folder)
    (folder / "cloud.prm").write_text(CASE)
    return folder / "cloud.prm"


def _error(run: Run) -> str:
    along, across = (WIDTH**2 + 2 * dispersivity * SHIFT for dispersivity in DISPERSIVITIES)
    peak = WIDTH**2 / math.sqrt(along * across)
    exact = (peak * math.exp(-(x - START[0] - SHIFT)**2 / (2 * along) - (y - START[1])**2 / (2 * across))
             for x, y in POINTS)
    return percent(run.answer.error(Reference(tuple(exact), (peak,) * len(POINTS))))


def _beside(run: Run, other: Run) -> list[str]:
    return [*cost(run.measurement), _error(run), ratio(run.seconds, other.seconds),
            ratio(run.megabytes, other.megabytes)]


def voronoi(bench: Bench, n: int = 100) -> None:
    """MODFLOW's Voronoi cells against its squares with as many faces, in three layers and on one thread."""
    layers = 3
    polygons = uniform_flow.voronoi(n)
    more_faces = polygons.n_faces(layers) / uniform_flow.squares(n).n_faces(layers)
    plans = {"Squares": uniform_flow.squares(round(n * math.sqrt(more_faces))), "Voronoi": polygons}
    cases = [_case(bench, plan, layers) for plan in plans.values()]
    rows = []
    for element, setting in ELEMENTS.items():
        runs = bench.time([bench.job(case, setting, threads=1) for case in cases])
        rows += [[f"{name}, {element}", run.summary["cells"], plan.n_faces(layers), *_beside(run, runs[0])]
                 for (name, plan), run in zip(plans.items(), runs)]
    print_table(["Grid and element", "Cells", "Faces", *COST, "Error", "Time ratio", "Memory ratio"], rows, ERROR)


def part(bench: Bench, n: int = 400) -> None:
    """A part of a MODFLOW model against the whole, with the mimetic element and on one thread."""
    case = _case(bench, uniform_flow.squares(n), 3)
    parts = {"Whole": "1", "A quarter": "abs(x - 520) < 250 && abs(y - 500) < 250",
             "A sixteenth": "abs(x - 520) < 160 && abs(y - 500) < 97.5"}
    runs = bench.time([bench.job(case, MIMETIC, f"Mesh/Where = {where}", threads=1) for where in parts.values()])
    print_table(["Part", "Cells", *COST, "Error", "Time ratio", "Memory ratio"],
                ([name, run.summary["cells"], *_beside(run, runs[0])] for name, run in zip(parts, runs)), ERROR)

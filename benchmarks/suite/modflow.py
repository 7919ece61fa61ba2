"""MODFLOW 6 as a contender. The model is in modflow_input.py."""

import array
import math
from pathlib import Path

from .bench import REPOSITORY, Bench
from .contender import Contender
from .modflow_input import SCALE, Grid, write_flow, write_transport
from .problems import Answer, Point, Problem
from .resolution import Resolution
from .timing import BenchmarkError, Job, measure

PROGRAM = REPOSITORY / "build-peers" / "bin" / "mf6"
RECORD_HEADER = 52  # bytes before the values of each time in a concentration file


class Modflow(Contender):
    name = "MODFLOW 6"
    time_order = 1
    set_up = 1
    has_samples = False

    def takes(self, problem: Problem) -> bool:
        return not problem.is_large

    def prepare(self, bench: Bench, problem: Problem, resolution: Resolution) -> Job:
        """Solves for the flow, too. The job to time is the transport alone."""
        if not PROGRAM.exists():
            raise BenchmarkError("MODFLOW 6 is missing: run benchmarks/install-peers")
        folder, grid = bench.new_folder(), Grid(problem, resolution)
        write_flow(problem, grid, folder / "flow")
        write_transport(problem, grid, resolution.steps, folder / "transport")
        measure(Job([PROGRAM], folder / "flow"))
        return Job([PROGRAM], folder / "transport")

    def read_answer(self, problem: Problem, resolution: Resolution, folder: Path) -> Answer:
        grid = Grid(problem, resolution)
        stencils = [_stencil(problem, grid, point) for point in problem.points]
        data, size = (folder / "model.ucn").read_bytes(), RECORD_HEADER + 8 * len(grid.centres)
        fields = (array.array("d", data[i * size + RECORD_HEADER:(i + 1) * size])
                  for i, period in enumerate(problem.periods) if period.reported)
        return Answer(tuple(sum(weight * field[cell] for cell, weight in stencil) / SCALE
                            for field in fields for stencil in stencils))


def _stencil(problem: Problem, grid: Grid, point: Point) -> list[tuple[int, float]]:
    """Cells and their weights for bicubic interpolation within the point's material, which adds next to no error."""
    def weights(centres: list[float], place: float, usable: list[bool]) -> dict[int, float]:
        near = sorted((i for i, good in enumerate(usable) if good), key=lambda i: abs(centres[i] - place))[:4]
        return {i: math.prod((place - centres[j]) / (centres[i] - centres[j]) for j in near if j != i) for i in near}

    material = problem.material(point)
    columns = weights(grid.x, point[0], [problem.material((x, point[1])) is material for x in grid.x])
    rows = weights(grid.y, point[1], [problem.material((point[0], y)) is material for y in grid.y])
    return [(row * len(grid.x) + column, rows[row] * columns[column]) for row in rows for column in columns]

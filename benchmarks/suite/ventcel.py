"""Ventcel as a contender: its case file, with another mesh and other steps."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from .bench import SINGLE_DOMAIN, Bench, probes, read_answer
from .contender import Contender
from .problems import Answer, Problem
from .resolution import Resolution
from .timing import Job


def _join(numbers: Iterable[float], separator: str = ", ") -> str:
    return separator.join(map(str, numbers))


def mesh_settings(problem: Problem, resolution: Resolution) -> list[str]:
    axes = (("X", problem.x, resolution.x), ("Y", problem.y, resolution.y), ("Z", problem.y, resolution.y))
    return [f"Mesh/{name}{key} = {_join(values)}" for name, axis, cells in axes[:problem.dimension]
            for key, values in (("", axis.edges), (" cells", axis.counts(cells)), (" grading", axis.gradings))]


class Ventcel(Contender):
    """On one domain: on meshes that are graded to fit, local steps gain nothing."""

    def __init__(self, degree: int, time_order: int) -> None:
        self.name = f"Ventcel, degree {degree}, order {time_order}"
        self.degree, self.space_order, self.time_order = degree, degree + 2, time_order
        self.set_up = 60 // time_order

    def takes(self, problem: Problem) -> bool:
        return self.time_order == 4 or not problem.is_large

    def prepare(self, bench: Bench, problem: Problem, resolution: Resolution) -> Job:
        return bench.job(problem.name, *mesh_settings(problem, resolution), probes(problem), SINGLE_DOMAIN,
                         f"Discretization/Degree = {self.degree}", f"Time/Scheme = sdirk{self.time_order}",
                         f"Time/End = {_join(period.end for period in problem.periods)}",
                         f"Time/Steps = {_join(resolution.steps, '; ')}", threads=1)

    def prepare_samples(self, bench: Bench, problem: Problem, resolution: Resolution, n_samples: int) -> Job:
        job = self.prepare(bench, problem, resolution)
        (job.folder / "table.csv").write_text("scale\n" + "".join(f"{1 + 1e-6 * k}\n" for k in range(n_samples)))
        return replace(job, command=[*job.command, "--samples", "table.csv"])

    def read_answer(self, problem: Problem, resolution: Resolution, folder: Path) -> Answer:
        return read_answer(folder)

"""Ventcel as a contender: its case file, with another mesh and other steps."""

from collections.abc import Iterable
from pathlib import Path

from .bench import SINGLE_DOMAIN, Bench, probes, read_answer
from .contender import Contender
from .problems import Answer, Problem
from .resolution import Resolution
from .timing import Job

SECOND_ORDER = "Time/Scheme = sdirk2"


def _join(numbers: Iterable[float], separator: str = ", ") -> str:
    return separator.join(map(str, numbers))


def mesh_settings(problem: Problem, resolution: Resolution) -> list[str]:
    return [f"Mesh/{name}{key} = {_join(values)}"
            for name, axis, cells in (("X", problem.x, resolution.x), ("Y", problem.y, resolution.y))
            for key, values in (("", axis.edges), (" cells", axis.counts(cells)), (" grading", axis.gradings))]


class Ventcel(Contender):
    """With local steps, the named material is the first subdomain, and the rest is the second."""

    def __init__(self, local_steps: bool = False, threads: int = 1) -> None:
        self.name = "Ventcel, local steps" if local_steps else "Ventcel, one domain"
        self.subdomains = 2 if local_steps else 1
        self.threads = threads

    def on_two_threads(self) -> "Ventcel":
        return Ventcel(self.subdomains > 1, threads=2)

    def prepare(self, bench: Bench, problem: Problem, resolution: Resolution) -> Job:
        steps = [_join(row, "; ") for row in resolution.steps]
        settings = [*mesh_settings(problem, resolution), probes(problem), SECOND_ORDER,
                    f"Time/End = {_join(period.end for period in problem.periods)}", f"Time/Steps = {steps[-1]}"]
        if self.subdomains == 1:
            settings.append(SINGLE_DOMAIN)
        else:
            settings += ["Decomposition/Subdomains = materials", "Schwarz/Tolerance = 1e-4",
                         f"Material {problem.named_material}/Steps = {steps[0]}"]
        return bench.job(problem.name, *settings, threads=self.threads)

    def read_answer(self, problem: Problem, resolution: Resolution, folder: Path) -> Answer:
        return read_answer(folder)

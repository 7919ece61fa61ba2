"""Runs of Ventcel, and what their summaries say."""

import json
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .problems import Answer, Problem
from .timing import Job, Measurement, measure, race

REPOSITORY = Path(__file__).resolve().parents[2]
SINGLE_DOMAIN = "Decomposition/Subdomains = single"
MIMETIC = "Discretization/Element = mimetic"

# Open MPI refuses root, the usual user in a container. The rest spares it a search for networks.
MPI_ENVIRONMENT = {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
                   "OMPI_MCA_pml": "ob1", "OMPI_MCA_btl": "self,vader"}


def case_file(name: str) -> Path:
    return REPOSITORY / "parameters" / ("paper" if name == "smooth" else "benchmarks") / f"{name}.prm"


def probes(problem: Problem) -> str:
    """The setting that makes Ventcel report the values at the problem's points."""
    return "Output/Points = " + "; ".join(", ".join(map(str, point)) for point in problem.points)


def _read_summary(folder: Path) -> Any:
    return json.loads((folder / "output" / "summary.json").read_text())


def _answer(summary: dict[str, Any]) -> Answer:
    return Answer(tuple(value for moment in summary["points"] for value in moment["values"]))


def read_answer(folder: Path) -> Answer:
    """The values at the points, from a job that has run in this folder."""
    return _answer(_read_summary(folder))


@dataclass(frozen=True)
class Run:
    """A finished run of Ventcel."""

    measurement: Measurement
    summary: dict[str, Any]

    @classmethod
    def read(cls, job: Job, measurement: Measurement) -> "Run":
        return cls(measurement, _read_summary(job.folder))

    @property
    def seconds(self) -> float:
        return self.measurement.seconds

    @property
    def megabytes(self) -> float:
        return self.measurement.megabytes

    @property
    def iterations(self) -> int:
        return int(self.summary["iterations"])

    @property
    def error(self) -> float:
        """The relative L2 error of the concentration, if the case has a reference."""
        return float(self.summary["errors"]["concentration"])

    @property
    def answer(self) -> Answer:
        return _answer(self.summary)


@dataclass(frozen=True)
class Bench:
    """The build under test, a folder for its output, and how often to time each job."""

    build: Path
    scratch: Path
    repeats: int
    figure: Path | None = None  # where to draw the diagonal plume
    settings: tuple[str, ...] = ()  # for every run of Ventcel

    def new_folder(self) -> Path:
        return Path(tempfile.mkdtemp(dir=self.scratch))

    def job(self, case: str | Path, *settings: str, threads: int = 2, ranks: int | None = None) -> Job:
        """Ventcel on a case's name or file, started by mpirun if `ranks` is given."""
        file = case if isinstance(case, Path) else case_file(case)
        command: list[str | Path] = [self.build / "ventcel", file, "--output", "output"]
        command += ["--threads", str(threads)]
        for setting in ("Output/Fields = false", *self.settings, *settings):
            command += ["--set", setting]
        if ranks is None:
            return Job(command, self.new_folder())
        return Job(["mpirun", "-n", str(ranks), *command], self.new_folder(), MPI_ENVIRONMENT)

    def time(self, jobs: Sequence[Job]) -> list[Run]:
        """The best run of each job, side by side."""
        return list(map(Run.read, jobs, race(jobs, self.repeats)))

    def solve(self, case: str, *settings: str) -> Run:
        """One run, for its results alone."""
        job = self.job(case, *settings)
        return Run.read(job, measure(job))

"""What the comparison asks of a program."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from pathlib import Path

from .bench import Bench
from .problems import Answer, Problem
from .resolution import Resolution
from .timing import BenchmarkError, Job, Measurement


class Contender(ABC):
    """A program with one choice of its methods. The orders and the set-up only guide the search."""

    name: str
    space_order = 2
    time_order = 2
    set_up = 30  # the cost of starting a period, in steps
    has_samples = True

    @property
    def program(self) -> str:
        return self.name.partition(",")[0]

    def takes(self, problem: Problem) -> bool:
        return True

    @abstractmethod
    def prepare(self, bench: Bench, problem: Problem, resolution: Resolution) -> Job:
        """Writes the input, and returns the job to time."""

    def prepare_samples(self, bench: Bench, problem: Problem, resolution: Resolution, n_samples: int) -> Job:
        """One process that solves the problem so often, each time with a slightly larger diffusion."""
        raise BenchmarkError(f"{self.name} takes no samples")

    @abstractmethod
    def read_answer(self, problem: Problem, resolution: Resolution, folder: Path) -> Answer:
        """What the job has left in its folder."""


@dataclass(frozen=True)
class Result:
    """One timed run of a contender, and its error."""

    contender: Contender
    resolution: Resolution
    measurement: Measurement
    error: float

    @property
    def seconds(self) -> float:
        return self.measurement.seconds

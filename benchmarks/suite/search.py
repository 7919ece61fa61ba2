"""Finds the cheapest resolution at which a program reaches an error.

Doubling one count of cells or steps shows the error that is due to it, and the program's order says how that falls.
This model gives a ladder of resolutions, each the cheapest for its modelled error. Real runs then pick the rung.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from .bench import Bench
from .contender import Contender
from .problems import Problem, Reference
from .resolution import Resolution
from .timing import BenchmarkError, UntrustedResult, measure

RUNG = 1.1  # the ratio of the errors of two rungs
MOST_CELLS = 500_000
SHORT = 1.0  # seconds
PATIENCE = 4  # misses in a row


@dataclass(frozen=True)
class Trial:
    resolution: Resolution
    errors: list[float]
    seconds: float

    @property
    def error(self) -> float:
        return max(abs(error) for error in self.errors)


class Search:
    def __init__(self, bench: Bench, contender: Contender, problem: Problem, reference: Reference) -> None:
        self.bench, self.contender, self.problem, self.reference = bench, contender, problem, reference
        self.trials: dict[Resolution, Trial] = {}
        guess = problem.first_guess
        coarser = contender.space_order - 1
        steps = tuple(math.ceil(count / (3 if contender.time_order > 2 else 1)) for count in guess.steps)
        self._calibrate(Resolution(guess.x // coarser, guess.y // coarser, steps))
        # Again nearer to the errors that matter, as far as that is cheap.
        level = 3e-3 if contender.time_order > 1 else 0.1
        self._calibrate(next((rung for rung in self._ladder() if self._modelled(rung) < level), self.base))

    def best(self, errors: Sequence[float], time_limit: float) -> Iterator[Trial]:
        """A run for each of the falling errors. The last may miss its error, if finer runs would pass the limit."""
        ladder = list(self._ladder())
        latest = self.trials[self.base]
        for error in errors:
            ladder_in_time = [rung for rung in ladder if self._seconds(rung, latest) <= time_limit]
            if not ladder_in_time:
                raise BenchmarkError(f"{self.contender.name} has no run of {self.problem.name}.prm within the limit")
            latest = self._climb(ladder_in_time, error, latest)
            if latest.error > error:
                yield latest
                return
            self._descend(ladder[:ladder.index(latest.resolution) + 1], error)
            yield min((trial for trial in self.trials.values() if trial.error <= error),
                      key=lambda trial: self._cost(trial.resolution))

    def _climb(self, ladder: Sequence[Resolution], error: float, known: Trial) -> Trial:
        """Scales the model to the latest run, and tries the rung that should do, until one does or none is left."""
        while True:
            wanted = error * self._modelled(known.resolution) / known.error
            known = self._try(next((rung for rung in ladder if self._modelled(rung) <= wanted), ladder[-1]))
            if known.error <= error or known.resolution == ladder[-1]:
                return known

    def _descend(self, ladder: Sequence[Resolution], error: float) -> None:
        """Tries coarser rungs. Errors at points do not fall smoothly, so short runs go on after a miss."""
        misses = 0
        for rung in reversed(ladder):
            trial = self._try(rung)
            misses = misses + 1 if trial.error > error else 0
            if misses == PATIENCE or (trial.seconds > SHORT and trial.error * RUNG > error):
                return

    def _try(self, resolution: Resolution) -> Trial:
        if resolution not in self.trials:
            job = self.contender.prepare(self.bench, self.problem, resolution)
            try:
                seconds = measure(job).processor_seconds
            except UntrustedResult:
                return Trial(resolution, [1.0] * len(self.reference.values), SHORT)
            answer = self.contender.read_answer(self.problem, resolution, job.folder)
            self.trials[resolution] = Trial(resolution, answer.errors(self.reference), seconds)
        return self.trials[resolution]

    def _order(self, index: int) -> int:
        return self.contender.space_order if index < 2 else self.contender.time_order

    def _calibrate(self, base: Resolution) -> None:
        """For each count, the size of the error that it leaves in each value."""
        self.base = base
        self.shares = [[abs(coarse - fine) / (1 - 0.5 ** self._order(index))
                        for coarse, fine in zip(self._try(base).errors, self._try(base.refined(index, 2)).errors)]
                       for index in range(len(base.counts))]

    def _modelled(self, resolution: Resolution) -> float:
        """A smooth maximum over the values. Errors add, and never cancel."""
        factors = [(then / now) ** self._order(index)
                   for index, (then, now) in enumerate(zip(self.base.counts, resolution.counts))]
        sums = (sum(map(float.__mul__, factors, shares)) for shares in zip(*self.shares))
        return float(sum(error ** 8 for error in sums) ** (1 / 8))

    def _cost(self, resolution: Resolution) -> float:
        return self._cells(resolution) * sum(count + self.contender.set_up for count in resolution.steps)

    def _cells(self, resolution: Resolution) -> int:
        return int(resolution.x * resolution.y ** (self.problem.dimension - 1))

    def _seconds(self, resolution: Resolution, known: Trial) -> float:
        return known.seconds * self._cost(resolution) / self._cost(known.resolution)

    def _ladder(self) -> Iterator[Resolution]:
        """Refines again and again the count that buys the most for its cost."""
        def gain(finer: Resolution) -> float:
            return (math.log(self._modelled(resolution) / self._modelled(finer))
                    / math.log(self._cost(finer) / self._cost(resolution)))

        resolution = Resolution(4, 4, (1,) * len(self.base.steps))
        level = 0.3
        while level > 1e-5 and self._cells(resolution) < MOST_CELLS:
            resolution = max((resolution.refined(index, 1.04) for index in range(len(self.shares))), key=gain)
            if self._modelled(resolution) <= level:
                yield resolution
                level = self._modelled(resolution) / RUNG

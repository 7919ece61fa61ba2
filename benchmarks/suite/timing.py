"""Wall time and peak memory of whole processes."""

import os
import shlex
import subprocess
import sys
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from operator import attrgetter
from pathlib import Path

LONG = 10  # seconds; a longer run is not repeated


class BenchmarkError(Exception):
    """A measurement could not be made, or cannot be trusted."""


class UntrustedResult(BenchmarkError):
    """Ventcel has finished, and says that its result cannot be trusted."""


@dataclass(frozen=True)
class Job:
    """A command, the folder it runs in, and additions to its environment."""

    command: Sequence[str | Path]
    folder: Path
    environment: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Measurement:
    seconds: float
    megabytes: float  # of the largest process, if the job starts several
    output: str
    processor_seconds: float  # which other work on the machine changes least


def measure(job: Job) -> Measurement:
    """Runs the job once. Raises BenchmarkError unless it succeeds."""
    with tempfile.NamedTemporaryFile("r") as report:
        watch = subprocess.run([sys.executable, "-IS", Path(__file__).with_name("stopwatch.py"), report.name,
                                *job.command], cwd=job.folder, env={**os.environ, **job.environment},
                               stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                               encoding="utf-8", errors="replace")
        if watch.returncode != 0:
            raise BenchmarkError(f"cannot start {job.command[0]}: {watch.stdout.splitlines()[-1]}")
        status, seconds, kilobytes, processor_seconds = map(float, report.read().split())

    if status != 0:
        kind = UntrustedResult if status == 3 else BenchmarkError
        raise kind(f"{shlex.join(map(str, job.command))} ended with status {status:.0f}:\n{watch.stdout[-2000:]}")
    return Measurement(seconds, kilobytes / 1024, watch.stdout, processor_seconds)


def race(jobs: Sequence[Job], repeats: int) -> list[Measurement]:
    """The fastest run of each job. The jobs take turns, so that a busy spell slows them all alike."""
    best = [measure(job) for job in jobs]
    for _ in range(repeats - 1):
        best = [run if run.seconds > LONG else min(run, measure(job), key=attrgetter("seconds"))
                for job, run in zip(jobs, best)]
    return best

"""Wall time and peak memory of whole processes."""

import os
import shlex
import subprocess
import tempfile
import time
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
    with tempfile.TemporaryFile("w+", errors="replace") as log:
        start = time.perf_counter()
        try:
            process = subprocess.Popen(job.command, cwd=job.folder, env={**os.environ, **job.environment},
                                       stdin=subprocess.DEVNULL, stdout=log, stderr=log)
        except OSError as error:
            raise BenchmarkError(f"cannot start {job.command[0]}: {error.strerror}") from error
        _, status, usage = os.wait4(process.pid, 0)  # unlike Popen.wait, this tells the memory
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        log.seek(0)
        output = log.read()

    if process.returncode != 0:
        command = shlex.join(map(str, job.command))
        kind = UntrustedResult if process.returncode == 3 else BenchmarkError
        raise kind(f"{command} ended with status {process.returncode}:\n{output[-2000:]}")
    return Measurement(seconds, usage.ru_maxrss / 1024, output, usage.ru_utime + usage.ru_stime)


def race(jobs: Sequence[Job], repeats: int) -> list[Measurement]:
    """The fastest run of each job. The jobs take turns, so that a busy spell slows them all alike."""
    best = [measure(job) for job in jobs]
    for _ in range(repeats - 1):
        best = [run if run.seconds > LONG else min(run, measure(job), key=attrgetter("seconds"))
                for job, run in zip(jobs, best)]
    return best

"""Runs the program on many cases at once, each in a scratch folder."""

import itertools
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Hashable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import contextmanager
from pathlib import Path
from typing import TypeVar

from ventcel import RunFolder
from ventcel.program import command_for, require_results

from .case import Case
from .errors import InputError, RunError

Key = TypeVar("Key", bound=Hashable)


def _show_progress(task: str, done: int, total: int, seconds: float) -> None:
    """One line that is rewritten on a terminal, and at most ten lines in a log."""
    text = f"{task}: {done} of {total} runs, {seconds:.0f} s"
    if sys.stderr.isatty():
        print(text, end="\n" if done == total else "\r", file=sys.stderr, flush=True)
    elif 10 * done // total > 10 * (done - 1) // total and done > 0:
        print(text, file=sys.stderr, flush=True)


class Runner:
    def __init__(self, program: Path, cores: int, scratch: Path) -> None:
        self._program = program
        self._cores = cores
        self._folders = (scratch / str(number) for number in itertools.count())
        self._lock = threading.Lock()  # for the two below
        self._processes: list[subprocess.Popen[str]] = []
        self._stopped = False

    def check(self, case: Case) -> str:
        """Refuses a bad case without solving it. Gives the program's warnings."""
        return self._execute(case, "--check", "--threads", str(self._cores))

    def probe(self, case: Case) -> RunFolder:
        """A short run that tells how the program understands the case."""
        run = self.run("Reading the case", case.first_iteration())
        if run.keys["Discretization/Tolerance"]:
            raise InputError(f"{case.path}: a study needs one degree, and this case has Discretization/Tolerance. "
                             "Give Discretization/Degree in its place.")
        if run.keys["Time/Tolerance"]:
            raise InputError(f"{case.path}: a study needs fixed steps, and this case has Time/Tolerance. "
                             "Run it once, and study the steps.prm in its output folder.")
        return run

    def run(self, task: str, case: Case) -> RunFolder:
        return self.run_all(task, {task: case})[task]

    def run_all(self, task: str, cases: Mapping[Key, Case]) -> dict[Key, RunFolder]:
        """List the cases from cheap to costly: the last ones start first. A run need not converge."""
        start = time.monotonic()
        threads = max(1, self._cores // len(cases))
        _show_progress(task, 0, len(cases), 0)
        with ThreadPoolExecutor(self._cores) as pool:
            try:
                runs = {key: pool.submit(self._solve, cases[key], next(self._folders), threads)
                        for key in reversed(list(cases))}
                for done, run in enumerate(as_completed(runs.values()), 1):
                    run.result()
                    _show_progress(task, done, len(cases), time.monotonic() - start)
            except BaseException:
                self.stop()
                raise
        return {key: runs[key].result() for key in cases}

    def stop(self) -> None:
        """Ends the runs under way, and starts no more."""
        with self._lock:
            self._stopped = True
            for process in self._processes:
                process.kill()

    def _solve(self, case: Case, folder: Path, threads: int) -> RunFolder:
        self._execute(case, "--output", str(folder), "--threads", str(threads))
        if not (folder / "summary.json").exists():
            raise RunError(f"{self._program} wrote no results. Is it the program ventcel?")
        return RunFolder(folder)

    def _execute(self, case: Case, *options: str) -> str:
        command = command_for(self._program, case.path, case.settings, options)
        with self._lock:
            if self._stopped:
                raise RunError("The study was stopped.")
            process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL,
                                       stderr=subprocess.PIPE, encoding="utf-8", errors="replace")
            self._processes.append(process)
        messages: str = process.communicate()[1]
        with self._lock:
            self._processes.remove(process)

        require_results(process.returncode, messages, self._program, case.path)
        return messages


@contextmanager
def open_runner(program: Path, cores: int) -> Iterator[Runner]:
    """The folders of its runs last until the block ends."""
    with tempfile.TemporaryDirectory(prefix="ventcel-") as scratch:
        runner = Runner(program, cores, Path(scratch))
        try:
            yield runner
        finally:
            runner.stop()

"""Runs the program, and opens what it has written."""

import csv
import os
import shutil
import subprocess
import tempfile
import warnings
import weakref
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from .errors import InputError
from .folder import RunFolder
from .program import NOT_CONVERGED, command_for, find_program, require_results
from .samples import SampleFolder

Location = str | os.PathLike[str]
Folder = TypeVar("Folder")


def _text(value: object) -> str:
    """As a case file has it."""
    if isinstance(value, (list, tuple)) or (isinstance(value, np.ndarray) and value.ndim > 0):
        return ("; " if any(np.ndim(item) > 0 for item in value) else ", ").join(map(_text, value))
    return "" if value is None else str(value)


def _field(value: object) -> object:
    """A row of empty fields would be passed over."""
    return int(value) if isinstance(value, bool) else "nan" if value in (None, "") else value


def _write_table(table: Any, names: Sequence[str] | None, file: Path) -> None:
    """With a header. The program judges each field, and says which is wrong."""
    try:
        if hasattr(table, "keys"):
            names = list(table.keys() if names is None else names)
            rows = list(zip(*(np.ravel(table[name]).tolist() for name in names), strict=True))
        else:
            rows = np.asarray(table, dtype=float).reshape(len(table), -1).tolist()
    except (ValueError, KeyError, TypeError) as error:
        raise InputError(f"The samples are no table: {error}") from error
    if names is None:
        raise InputError("An array of samples needs the names of its columns.")
    with file.open("w", newline="", encoding="utf-8") as text:
        writer = csv.writer(text, delimiter=";", quoting=csv.QUOTE_NONNUMERIC)
        writer.writerow(names)
        writer.writerows(map(_field, row) for row in rows)


def _solve(opened: Callable[[Path], Folder], case: Location, settings: Mapping[str, object] | None,
           constants: Mapping[str, object] | None, options: list[str], output: Location | None, threads: int | None,
           resume: bool, launcher: Sequence[str], program: Location | None, progress: bool) -> Folder:
    if resume and output is None:
        raise InputError("resume needs the output folder of the earlier run.")
    keys = {**(settings or {}), **{f"Constants/{name}": value for name, value in (constants or {}).items()}}
    executable = find_program(program)
    folder = Path(output if output is not None else tempfile.mkdtemp(prefix="ventcel-"))
    options = [*options, f"--output={folder}", *(["--resume"] if resume else []),
               *([] if threads is None else [f"--threads={threads}"])]
    command = command_for(executable, Path(case), (f"{key} = {_text(value)}" for key, value in keys.items()), options)
    try:
        done = subprocess.run([*launcher, *command], stdin=subprocess.DEVNULL, stderr=subprocess.PIPE,
                              stdout=None if progress else subprocess.DEVNULL, encoding="utf-8", errors="replace")
        require_results(done.returncode, done.stderr, executable, Path(case))
        results = opened(folder)
    except BaseException:
        if output is None:
            shutil.rmtree(folder, ignore_errors=True)
        raise
    if output is None:
        weakref.finalize(results, shutil.rmtree, folder, ignore_errors=True)

    for line in done.stderr.splitlines():
        if line.startswith("Warning: "):
            warnings.warn(line.removeprefix("Warning: "), stacklevel=3)
    if done.returncode == NOT_CONVERGED:
        cause = results.summary["fault"] if isinstance(results, RunFolder) else "see each row's status and message."
        warnings.warn(f"The results of {case} are not to be trusted: {cause}", RuntimeWarning, stacklevel=3)
    return results


def run(case: Location, settings: Mapping[str, object] | None = None, *, constants: Mapping[str, object] | None = None,
        output: Location | None = None, threads: int | None = None, resume: bool = False, launcher: Sequence[str] = (),
        program: Location | None = None, progress: bool = False) -> RunFolder:
    """Solves a case file. `settings` are as for --set, as in {"Time/End": 100}, and None restores a default.

    Without `output`, the files last as long as the result. `launcher` is as in ["mpirun", "-n", "4"].
    """
    return _solve(RunFolder, case, settings, constants, [], output, threads, resume, launcher, program, progress)


def run_samples(case: Location, table: Location | Mapping[str, ArrayLike] | ArrayLike,
                settings: Mapping[str, object] | None = None, *, names: Sequence[str] | None = None,
                constants: Mapping[str, object] | None = None, output: Location | None = None,
                threads: int | None = None, resume: bool = False, launcher: Sequence[str] = (),
                program: Location | None = None, progress: bool = True) -> SampleFolder:
    """Solves a case file for each row of a table. The other arguments are those of run().

    The table is a file, a mapping or data frame from constants to their values, or an array [row, column] with the
    `names` of its columns, as SALib gives it.
    """
    with tempfile.TemporaryDirectory(prefix="ventcel-") as scratch:
        if isinstance(table, (str, os.PathLike)):
            file = Path(table)
        else:
            file = Path(scratch) / "table.csv"
            _write_table(table, names, file)
            names = None
        options = [f"--samples={file}", *([] if names is None else [f"--columns={', '.join(names)}"])]
        return _solve(SampleFolder, case, settings, constants, options, output, threads, resume, launcher, program,
                      progress)

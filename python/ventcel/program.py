"""Finds the program, and tells what its exit status means."""

import os
import shutil
import sys
from collections.abc import Iterable
from pathlib import Path

from .errors import InputError, RunError

FAILED = 1
BAD_INPUT = 2
NOT_CONVERGED = 3

ROOT = Path(__file__).resolve().parents[2]  # the checkout, or PREFIX/share/ventcel


def find_program(given: str | os.PathLike[str] | None = None) -> Path:
    if given is not None:
        candidates = [os.path.abspath(given), os.fspath(given)]
        complaint = f"The program {given} is no executable file."
    else:
        installed = [ROOT.parents[1] / "bin" / "ventcel"] if ROOT.parent.name == "share" else []
        beside_script = Path(sys.argv[0]).resolve().with_name("ventcel")
        candidates = [*map(str, (*installed, beside_script, ROOT / "build" / "ventcel")), "ventcel"]
        complaint = "The program ventcel is not beside this command, in build/ or on PATH. Name it with --program."
    for candidate in candidates:
        if found := shutil.which(candidate):
            return Path(found).absolute()
    raise InputError(complaint)


def command_for(program: Path, case: Path, settings: Iterable[str], options: Iterable[str]) -> list[str]:
    path = case.absolute() if str(case).startswith("-") else case  # or it passes for an option
    return [str(program), str(path), *options, *(word for setting in settings for word in ("--set", setting))]


def require_results(status: int, messages: str, program: Path, case: Path) -> None:
    """Raises unless the program has left results, which need not be trusted."""
    if status in (0, NOT_CONVERGED):
        return
    reason = messages.partition("Error: ")[2].strip() or messages.strip()
    if status == BAD_INPUT:
        raise InputError(reason)
    ending = f"signal {-status}" if status < 0 else f"status {status}"
    raise RunError(f"{program} ended with {ending} on {case}. {reason}".strip())

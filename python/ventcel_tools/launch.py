"""Starts a command, and turns its failures into a message and an exit status."""

import importlib
import signal
import sys

_CURES = {name: f"On Debian, install python3-{name}." for name in ("numpy", "matplotlib")} | {
    "flopy": "Run this command in the Python environment that has your FloPy, or install it: pip install flopy"}


def _fail(message: object, status: int) -> int:
    print(f"Error: {message}", file=sys.stderr)
    return status


def _run(command: str) -> int:
    from .errors import BAD_INPUT, FAILED, InputError, RunError  # here, since NumPy may be missing

    try:
        status: int = importlib.import_module(f".commands.{command}", __package__).main()
        return status
    except InputError as error:
        return _fail(error, BAD_INPUT)
    except (RunError, OSError) as error:
        return _fail(error, FAILED)


def launch(command: str) -> int:
    # Leave by an exception, so that runs are stopped and their scratch folder goes.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        return _run(command)
    except ModuleNotFoundError as error:
        if error.name not in _CURES:
            raise
        return _fail(f"{sys.executable} lacks {error.name}. {_CURES[error.name]}", 1)
    except KeyboardInterrupt:
        return _fail("interrupted.", 128 + signal.SIGINT)

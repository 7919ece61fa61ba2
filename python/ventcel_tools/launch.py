"""Starts a command, and turns its failures into a message and an exit status."""

import importlib
import signal
import sys

_NEEDED = "numpy", "matplotlib", "flopy"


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


def launch(command: str, cure: str = "On Debian, install python3-numpy and python3-matplotlib.") -> int:
    """The cure is for a package that is missing."""
    # Leave by an exception, so that runs are stopped and their scratch folder goes.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        return _run(command)
    except ModuleNotFoundError as error:
        if error.name not in _NEEDED:
            raise
        return _fail(f"{sys.executable} lacks {error.name}. {cure}", 1)
    except KeyboardInterrupt:
        return _fail("interrupted.", 128 + signal.SIGINT)

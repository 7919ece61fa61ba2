"""The ways in which a command fails, with the exit statuses of the program itself."""

from ventcel.errors import InputError, RunError
from ventcel.program import BAD_INPUT, FAILED, NOT_CONVERGED

__all__ = ["BAD_INPUT", "FAILED", "NOT_CONVERGED", "InputError", "RunError"]

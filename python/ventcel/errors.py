"""The ways in which a run fails."""


class InputError(Exception):
    """The user has to change something, and the message says what."""


class RunError(Exception):
    """The program failed on input that it had accepted."""

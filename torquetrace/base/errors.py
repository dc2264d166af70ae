"""Failures that the user can put right, as opposed to faults in the program."""


class UnusableError(Exception):
    """A file, folder, database or setting cannot be used. The message names the cause."""


class NotFoundError(UnusableError):
    """No decision, rule book or token has this id."""


class ForbiddenError(UnusableError):
    """The caller's role is not enough."""


class ConflictError(UnusableError):
    """The request clashes with something stored earlier."""


class LogUnavailableError(UnusableError):
    """The log's database cannot be reached, read or written."""


class AlteredError(UnusableError):
    """Something in the log is no longer what was recorded."""

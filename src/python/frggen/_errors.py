"""How the tool's failures and warnings reach Python."""

from ._results import Result


class Error(Exception):
    """The tool has failed. The message is its own.

    `code` is its exit code: 1 if the computation failed, 2 for bad input, 128 plus the number of a signal that
    stopped it, and None if it could not be started.
    `partial` holds what it had computed by then, such as the rows of a scan up to a fold.
    """

    def __init__(self, message: str, code: int | None = None, partial: Result | None = None) -> None:
        super().__init__(message)
        self.code = code
        self.partial = partial


class FrgGenWarning(UserWarning):
    """Something to know before trusting the numbers."""

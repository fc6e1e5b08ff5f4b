"""A pipe that tells the tool when this process has gone, even if it was killed."""

import contextlib
import os
import threading
from collections.abc import Iterator

# A fork would copy the ends of a pipe and keep it open. So none happens while one is made, and a child closes its own.
_no_fork = threading.RLock()
_held: dict["Lifeline", int] = {}


class Lifeline:
    """The tool reads one end, and stops when the other is closed. Nothing is ever written."""

    @contextlib.contextmanager
    def handed_over(self) -> Iterator[int]:
        """The end to start the tool with."""
        with _no_fork:
            end, _held[self] = os.pipe()
            try:
                yield end
            finally:
                os.close(end)

    def close(self) -> None:
        """Stops the tool, if it still runs."""
        with _no_fork:
            if self in _held:
                os.close(_held.pop(self))


def _close_copies() -> None:
    for lifeline in list(_held):
        lifeline.close()
    _no_fork.release()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_no_fork.acquire, after_in_parent=_no_fork.release, after_in_child=_close_copies)

"""Runs the tool, relays its progress, and stops it when Python is interrupted or ends."""

import contextlib
import os
import shlex
import shutil
import signal
import subprocess
import tempfile
from collections.abc import Callable
from dataclasses import dataclass

import _frggen_tool

from ._errors import Error
from ._lifeline import Lifeline

# The tool ends itself two seconds after a signal, unless it is still writing the rows that it has.
_SECONDS_TO_STOP = 10


@dataclass(frozen=True)
class Outcome:
    """What one run of the tool has left."""

    code: int
    output: str
    warnings: list[str]
    message: str


def run_tool(words: list[str], progress: Callable[[str], object] | None) -> Outcome:
    """Each line of standard error is a warning, a part of the error message, or else progress."""
    warnings: list[str] = []
    errors: list[str] = []
    others: list[str] = []

    # The output goes to a file, so that a full pipe cannot block the tool while its progress is read.
    with (
        tempfile.TemporaryFile() as output,
        contextlib.closing(Lifeline()) as lifeline,
        _start(words, lifeline, output.fileno()) as process,
    ):
        try:
            for line in (line.rstrip("\n") for line in process.stderr or []):
                if errors or line.startswith("error: "):
                    errors.append(line if errors else line.removeprefix("error: "))
                elif line.startswith("warning: ") or ": warning " in line:
                    warnings.append(line.removeprefix("warning: "))
                else:
                    others.append(line)
                    if progress:
                        progress(line)
            process.wait()
        except BaseException:
            _stop(process, lifeline)
            raise
        output.seek(0)
        status = process.returncode
        message = "\n".join(errors or [_ending(status), *others])
        # Python gives a death by a signal as minus its number, and a shell as 128 plus it.
        return Outcome(status if status >= 0 else 128 - status, output.read().decode("utf-8"), warnings, message)


def _command() -> list[str]:
    line = os.environ.get("FRGGEN", "").strip()
    if not line:
        return [_frggen_tool.PATH if os.path.isfile(_frggen_tool.PATH) else "frggen"]
    if shutil.which(line):
        return [line]
    try:
        return shlex.split(line.replace("\\", "\\\\") if os.name == "nt" else line)
    except ValueError as cause:
        raise Error(f"FRGGEN is no command line: {cause}.") from cause


def _start(words: list[str], lifeline: Lifeline, output: int) -> "subprocess.Popen[str]":
    """The tool stays in Python's process group, so it hears Ctrl-C even while a thread that does not waits for it."""
    command = _command()
    try:
        with lifeline.handed_over() as end:
            return subprocess.Popen(
                command + words, stdin=end, stdout=output, stderr=subprocess.PIPE,
                encoding="utf-8", errors="replace", env={**os.environ, "FRGGEN_WATCH_STDIN": "1"},
            )
    except OSError as cause:
        raise Error(
            f"Cannot run '{command[0]}': {cause.strerror}. Install the platform wheel, put frggen on the path, "
            "or set FRGGEN to its command line."
        ) from cause


def _stop(process: "subprocess.Popen[str]", lifeline: Lifeline) -> None:
    """Asks the tool to stop, and ends it if it does not. The lifeline reaches it behind a launcher too."""
    try:
        lifeline.close()
        if os.name != "nt":
            process.terminate()
        with contextlib.suppress(subprocess.TimeoutExpired):
            process.communicate(timeout=_SECONDS_TO_STOP)
    finally:
        process.kill()
        process.wait()


def _ending(status: int) -> str:
    if status >= 0:
        return f"frggen ended with the exit code {status}."
    return f"frggen was stopped by the signal {-status} ({signal.strsignal(-status)})."

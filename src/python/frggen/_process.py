"""Runs the tool, relays its progress, and stops it when Python is interrupted."""

import contextlib
import os
import shlex
import shutil
import signal
import subprocess
import tempfile
from collections.abc import Callable
from dataclasses import dataclass

from ._errors import Error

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
    with tempfile.TemporaryFile() as output, _start(words, output.fileno()) as process:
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
            _stop(process)
            raise
        output.seek(0)
        message = "\n".join(errors or [f"frggen ended with the exit code {process.returncode}.", *others])
        return Outcome(process.returncode, output.read().decode("utf-8"), warnings, message)


def _command() -> list[str]:
    line = os.environ.get("FRGGEN", "").strip() or "frggen"
    if shutil.which(line):
        return [line]
    try:
        return shlex.split(line.replace("\\", "\\\\") if os.name == "nt" else line)
    except ValueError as cause:
        raise Error(f"FRGGEN is no command line: {cause}.") from cause


def _start(words: list[str], output: int) -> "subprocess.Popen[str]":
    command = _command()
    try:
        # In a session of its own the tool hears Ctrl-C once, from here. A second signal would cost it its files.
        return subprocess.Popen(
            command + words, stdin=subprocess.DEVNULL, stdout=output, stderr=subprocess.PIPE,
            encoding="utf-8", errors="replace", start_new_session=True,
        )
    except OSError as cause:
        raise Error(
            f"Cannot run '{command[0]}': {cause.strerror}. Put frggen on the path, or set FRGGEN to its command line."
        ) from cause


def _stop(process: "subprocess.Popen[str]") -> None:
    """Asks the tool to stop, and ends it if it does not. It may be the child of a launcher, such as `dotnet run`."""
    if os.name == "nt":
        process.kill()
        return
    try:
        with contextlib.suppress(ProcessLookupError, subprocess.TimeoutExpired):
            os.killpg(process.pid, signal.SIGTERM)
            process.communicate(timeout=_SECONDS_TO_STOP)
    finally:
        if process.poll() is None:
            os.killpg(process.pid, signal.SIGKILL)
            process.wait()

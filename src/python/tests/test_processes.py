"""Signals, and the tool's life beside its parent's. Each test signals only a process group that it has started."""

import contextlib
import os
import select
import shlex
import signal
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

import pytest

import frggen

# A flow that reports its progress once it is under way, and then has far to go.
FLOW = "flow on-de4-strict -N 2 --coupling 0.1 --kappa 3 --out rows.csv"

# Only a test that fails waits so long.
PATIENCE = 120

# The tool starts behind a shell, which outlives Python and writes the tool's exit code to a named pipe.
PARENT = """
import concurrent.futures, multiprocessing, os, shlex, signal, sys
import frggen

launcher = f'trap : INT PIPE; {os.environ["FRGGEN"]} "$@"; echo $? > code'
os.environ["FRGGEN"] = shlex.join(["sh", "-c", launcher, "sh"])

def flow(begun=lambda: None):
    def progress(line):
        if not line.startswith("Deriving"):
            begun()
            print("begun", flush=True)
    frggen.flow("on-de4-strict", N=2, coupling=0.1, kappa=3, out="rows.csv", save="flow.json", progress=progress)

def fork():
    if os.fork() == 0:
        signal.pause()
"""


@contextlib.contextmanager
def started(command: list[str], folder: Path, terminal: int | None = None) -> Iterator["subprocess.Popen[bytes]"]:
    (folder / "tmp").mkdir()
    output = subprocess.PIPE if terminal is None else terminal
    with subprocess.Popen(
        command, cwd=folder, stdin=subprocess.PIPE, stdout=output, stderr=output, start_new_session=True,
        env={**os.environ, "PYTHONPATH": str(Path(frggen.__file__).parents[1]), "TMPDIR": str(folder / "tmp")},
        # A runner in the background ignores some, which its children would inherit.
        preexec_fn=lambda: [signal.signal(number, signal.SIG_DFL) for number in (signal.SIGINT, signal.SIGHUP)],
    ) as process:
        try:
            yield process
        finally:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)


def tool() -> list[str]:
    return shlex.split(os.environ["FRGGEN"]) + FLOW.split()


def await_progress(process: "subprocess.Popen[bytes]") -> None:
    assert process.stderr and any(not line.startswith(b"Deriving") for line in process.stderr)


def has_rows(folder: Path) -> bool:
    return (folder / "rows.csv").read_text().splitlines()[1].startswith("0,")


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_the_tool_tidies_up_and_dies_of_the_signal(number: int, tmp_path: Path) -> None:
    with started(tool(), tmp_path) as process:
        await_progress(process)
        process.send_signal(number)
        process.communicate(timeout=PATIENCE)
    assert process.returncode == -number
    assert has_rows(tmp_path)
    assert not list((tmp_path / "tmp").iterdir())


def test_ctrl_c_ends_a_loop_of_the_shell(tmp_path: Path) -> None:
    with started(["bash", "-c", f"for i in 1 2; do {shlex.join(tool())}; touch next; done"], tmp_path) as shell:
        await_progress(shell)
        os.killpg(shell.pid, signal.SIGINT)
        shell.communicate(timeout=PATIENCE)
    assert has_rows(tmp_path)
    assert not (tmp_path / "next").exists()


def test_nohup_keeps_the_tool_from_hearing_a_hangup(tmp_path: Path) -> None:
    with started(["nohup", *tool()], tmp_path) as process:
        await_progress(process)
        process.send_signal(signal.SIGHUP)
        process.send_signal(signal.SIGTERM)
        process.communicate(timeout=PATIENCE)
    assert process.returncode == -signal.SIGTERM


def test_a_flow_writes_its_rows_after_its_terminal_is_closed(tmp_path: Path) -> None:
    window, terminal = os.openpty()
    with started(tool(), tmp_path, terminal) as process:
        os.close(terminal)
        shown = b""
        while b"t = " not in shown:
            shown += os.read(window, 1000)
        os.close(window)
        process.send_signal(signal.SIGHUP)
        assert process.wait(PATIENCE) == -signal.SIGHUP
    assert has_rows(tmp_path)


@pytest.mark.parametrize("script, number, to_group", [
    ("flow()", signal.SIGTERM, False),
    ("flow(fork)", signal.SIGKILL, False),
    ("with concurrent.futures.ThreadPoolExecutor() as pool: pool.submit(flow).result()", signal.SIGINT, True),
    ("with multiprocessing.get_context('fork').Pool(2) as pool: pool.apply_async(flow); input()\ninput()", 0, False),
], ids=["terminated", "killed-after-a-fork", "threads", "pool"])
def test_the_tool_stops_with_its_parent(script: str, number: int, to_group: bool, tmp_path: Path) -> None:
    os.mkfifo(tmp_path / "code")
    with (
        open(os.open(tmp_path / "code", os.O_RDONLY | os.O_NONBLOCK), "rb") as code,
        started([sys.executable, "-c", PARENT + script], tmp_path) as parent,
    ):
        assert parent.stdin and parent.stdout and parent.stdout.readline() == b"begun\n"
        os.write(parent.stdin.fileno(), b"\n")
        (os.killpg if to_group else os.kill)(parent.pid, number)
        assert select.select([code], [], [], PATIENCE)[0]
        assert int(code.read()) == 128 + (signal.SIGINT if to_group else signal.SIGTERM)
    assert has_rows(tmp_path)


def test_a_death_by_a_signal_has_the_shells_code(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("FRGGEN", shlex.join(["sh", "-c", "kill -TERM $$"]))
    with pytest.raises(frggen.Error, match=r"stopped by the signal 15 \(Terminated") as failure:
        frggen.models()
    assert failure.value.code == 143

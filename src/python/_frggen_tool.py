"""The command `frggen` of the platform wheel. It is outside the package, since NumPy would slow its start."""

import os
import sys

PATH = os.path.join(os.path.dirname(__file__), "frggen", "tool", "frggen.exe" if os.name == "nt" else "frggen")


def main() -> int:
    """Becomes the tool, which so has the caller's signals and streams. Windows can only wait for it."""
    if os.name != "nt":
        os.execv(PATH, [PATH, *sys.argv[1:]])

    import signal
    import subprocess

    with subprocess.Popen([PATH, *sys.argv[1:]]) as tool:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        return tool.wait()

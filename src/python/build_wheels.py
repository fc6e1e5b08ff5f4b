"""Builds two wheels into artifacts/wheels: the pure one, and one for this platform with the tool and .NET inside.

It needs the .NET SDK and pip. Arguments go to `pip wheel`: --no-build-isolation uses the installed setuptools.
"""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
CHECKOUT = PACKAGE.parents[1]
WHEELS = CHECKOUT / "artifacts" / "wheels"


def run(*command: str | Path) -> None:
    """A command that fails has said why."""
    if code := subprocess.call(command, cwd=CHECKOUT):
        sys.exit(code)


def build_wheel(source: Path, has_tool: bool) -> None:
    """It is built from a copy, so that nothing from another build gets in."""
    shutil.copytree(PACKAGE, source, ignore=shutil.ignore_patterns(".*", "build", "dist", "*.egg-info", "__pycache__"))
    if has_tool:
        tool = source / "frggen" / "tool"
        run(
            "dotnet", "publish", CHECKOUT / "src" / "FrgGen.Cli", "-c", "Release", "--self-contained", "-o", tool,
            "-p:PublishDocumentationFile=false", "-p:PublishReferencesDocumentationFiles=false",
        )
        notices = [tool / name for name in ("THIRD-PARTY-NOTICES.md", "LICENSE-DOTNET.txt", "NOTICES-DOTNET.txt")]
        (source / "LICENSE-THIRD-PARTY.txt").write_bytes(b"\n\n".join(notice.read_bytes() for notice in notices))
    run(sys.executable, "-m", "pip", "wheel", "--quiet", "--no-deps", "--wheel-dir", WHEELS, *sys.argv[1:], source)


def main() -> None:
    if not shutil.which("dotnet"):
        sys.exit("The wheels are built with the .NET 10 SDK, and there is no dotnet on the path.")
    for old in WHEELS.glob("frggen-*.whl"):
        old.unlink()
    with tempfile.TemporaryDirectory() as scratch:
        build_wheel(Path(scratch, "pure"), has_tool=False)
        build_wheel(Path(scratch, "platform"), has_tool=True)
    print(*sorted(WHEELS.glob("frggen-*.whl")), sep="\n")


if __name__ == "__main__":
    main()

"""The tests run the tool that FRGGEN names, or else this checkout's release build."""

import os
import shlex
from collections.abc import Iterator
from pathlib import Path

import pytest

BUILT = Path(__file__).parents[2] / "FrgGen.Cli" / "bin" / "Release" / "net10.0" / "frggen.dll"


@pytest.fixture(autouse=True, scope="session")
def tool(tmp_path_factory: pytest.TempPathFactory) -> Iterator[None]:
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("FRGGEN", os.environ.get("FRGGEN") or shlex.join(["dotnet", str(BUILT)]))
        patch.setenv("XDG_CACHE_HOME", str(tmp_path_factory.mktemp("cache")))
        patch.setenv("MPLBACKEND", "Agg")
        yield

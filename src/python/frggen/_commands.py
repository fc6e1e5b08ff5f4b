"""A function for each command of the tool. `frggen COMMAND --help` lists the flags, which are the keywords here."""

import json
import os
import re
import sys
import tempfile
import warnings
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from ._errors import Error, FrgGenWarning
from ._flags import to_flags, to_text
from ._process import run_tool
from ._results import Result

# A built-in name, the path of a .cs or .dll file, or the C# source of a model.
Model = str | os.PathLike[str]

# True prints the tool's progress to standard error. A function is given each line instead.
Progress = bool | Callable[[str], object] | None

_SOURCE = re.compile(r"\[.*\].*\bclass\s+\w", re.DOTALL)


def run(command: str, *arguments: Model, progress: Progress = True, **flags: object) -> Result:
    """Runs any command that prints JSON."""
    return Result(_execute(command, arguments, flags, progress))


def solve(model: Model, **flags: Any) -> Result:
    """A fixed point with its exponents, its eigenvalues and its `functions`."""
    raw = _execute("solve", [model], {**flags, "profile": True})
    return Result({**raw, **raw["profile"]})


def flow(model: Model, **flags: Any) -> Result:
    """A flow down in scale, or with `critical=True` the transition. Each of its `rows` has its `functions`."""
    with tempfile.TemporaryDirectory() as folder:
        saved = Path(flags.get("save") or Path(folder, "flow.json"))
        raw = _execute("flow", [model], {**flags, "save": saved}, unwanted=folder)
        if raw["rows"] and saved.is_file():
            # The file of a continued flow begins with the earlier rows.
            latest = load(saved).raw["rows"][-len(raw["rows"]):]
            raw["rows"] = [{**row, **functions} for row, functions in zip(raw["rows"], latest)]
    return Result(raw)


def rates(model: Model, **flags: Any) -> Result:
    """The rate of each function at a state, and with `matrix=True` the stability matrix."""
    return Result(_execute("rates", [model], flags))


def points(model: Model, **flags: Any) -> Result:
    """All fixed points that are born below four dimensions."""
    return Result(_execute("points", [model], flags))


def scan(model: Model, **flags: Any) -> Result:
    """A fixed point along a parameter, as with `vary="N=1:10:10"`."""
    return Result(_execute("scan", [model], flags))


def pms(model: Model, **flags: Any) -> Result:
    """The stationary values in alpha, and the `curve` behind them."""
    return Result(_execute("pms", [model], flags))


def estimate(*orders: Model | Sequence[Model], **flags: Any) -> Result:
    """Central values and truncation errors, from models of rising order."""
    flat = [model for order in orders for model in ([order] if isinstance(order, (str, os.PathLike)) else order)]
    return Result(_execute("estimate", flat, flags))


def eos(model: Model, **flags: Any) -> Result:
    """The universal equation of state."""
    return Result(_execute("eos", [model], flags))


def shoot(model: Model, **flags: Any) -> Result:
    """All fixed points of a flow of the potential alone."""
    return Result(_execute("shoot", [model], flags))


def equations(model: Model, **flags: Any) -> Result:
    """The flow equations, as the text `equations`."""
    return Result(_execute("equations", [model], flags))


def study(*arguments: Model, **flags: Any) -> Result:
    """One kind of numerical error, measured. The arguments are the kind and the model."""
    return Result(_execute("study", arguments, flags))


def paper(*arguments: Model, **flags: Any) -> Result:
    """All the studies of arXiv:2404.18707."""
    return Result(_execute("paper", arguments, flags))


def models(*arguments: Model, **flags: Any) -> Result:
    """The built-in models, or those of a file."""
    return Result(_execute("models", arguments, flags))


def cache(*arguments: str, **flags: Any) -> Result:
    """The models that have been derived and kept."""
    return Result(_execute("cache", arguments, flags))


def new(name: Model, **flags: Any) -> str:
    """Writes the file of a new model, and returns what the tool says about it."""
    outcome = run_tool(["new", to_text(name), *to_flags(flags)], None)
    if outcome.code != 0:
        raise Error(outcome.message, outcome.code)
    return outcome.output


def load(path: Model) -> Result:
    """A fixed point or a flow that `save` has written."""
    try:
        raw = json.loads(Path(path).read_bytes())
    except (OSError, ValueError) as cause:
        raise Error(f"Cannot load '{path}': {cause}") from cause
    if not isinstance(raw, dict) or raw.get("format") not in ("frggen-fixed-point", "frggen-flow"):
        raise Error(f"Cannot load '{path}': it is no saved fixed point or flow.")
    if raw.get("version") not in ((1, 2) if raw["format"] == "frggen-flow" else (1,)):
        raise Error(f"Cannot load '{path}': this package does not know its format version {raw.get('version')}.")
    return Result(raw)


def _execute(
    command: str, arguments: Sequence[Model], flags: dict[str, Any], progress: Progress = True, unwanted: str = ""
) -> dict[str, Any]:
    """`unwanted` is a scratch folder, about whose files the user needs no warning."""
    flags = {**flags, "json": True}
    progress = flags.pop("progress", progress)
    report = progress if callable(progress) else _print if progress else None
    with tempfile.TemporaryDirectory() as folder:
        words = [_argument(argument, Path(folder, f"Model{i + 1}.cs")) for i, argument in enumerate(arguments)]
        outcome = run_tool([command, *words, *to_flags(flags)], report)
    for warning in outcome.warnings:
        if not (unwanted and unwanted in warning):
            warnings.warn(warning, FrgGenWarning, stacklevel=3)
    try:
        raw: dict[str, Any] | None = json.loads(outcome.output)
    except ValueError:
        raw = None
    if outcome.code != 0:
        raise Error(outcome.message, outcome.code, Result(raw) if isinstance(raw, dict) else None)
    if not isinstance(raw, dict):
        raise Error(f"The tool has printed no JSON object, but: {outcome.output[:200]}", outcome.code)
    return raw


def _argument(argument: Model, file: Path) -> str:
    """The tool caches a model by its text, so a new file for each call costs no new derivation."""
    if isinstance(argument, str) and _SOURCE.search(argument):
        file.write_text(argument, encoding="utf-8")
        return str(file)
    return to_text(argument)


def _print(line: str) -> None:
    print(line, file=sys.stderr, flush=True)

"""Fixed points and flows of the functional renormalization group, from the frggen tool.

There is a function for each command, a keyword for each flag, and an attribute for each key of the JSON:

    point = frggen.solve("on-de2", N=2)
    point.nu, point.errors.nu, point.functions["V"](2.5)

The tool is the command line in the environment variable FRGGEN, or else the one in the platform wheel, or else
`frggen` on the path.
"""

from ._commands import (
    cache, eos, equations, estimate, flow, load, models, new, paper, pms, points, rates, run, scan, shoot, solve, study,
)
from ._errors import Error, FrgGenWarning
from ._functions import Function
from ._results import Result, Table

__all__ = [
    "Error", "FrgGenWarning", "Function", "Result", "Table", "cache", "eos", "equations", "estimate", "flow", "load",
    "models", "new", "paper", "pms", "points", "rates", "run", "scan", "shoot", "solve", "study",
]

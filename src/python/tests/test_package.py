import os
import pickle
import shlex
import signal
import sys
from pathlib import Path

import numpy
import pytest

import frggen
from frggen._flags import to_flags

# The LPA of the Ising class with Litim's regulator.
LITIM_NU = 0.649562


def test_keywords_become_flags() -> None:
    assert to_flags(dict(
        N=numpy.float64(2.5), rho_eta=1, from_=Path("a.json"), critical=True, eos=False, alpha=None,
        at=numpy.array([0.5, 1]), alpha_range=(1, 2), start={"V": "rho", "W1": 0.1}, vary={"d": (3, 4, 5)},
    )) == (
        "-N 2.5 --rho-eta 1 --from a.json --critical --at 0.5,1.0 --alpha-range 1:2 --start V=rho --start W1=0.1 "
        "--vary d=3:4:5"
    ).split()


def test_arrays_and_whole_reals_are_values() -> None:
    point = frggen.solve("on-lpa", N=numpy.array(2.0), relevant=1.0, dynamics=numpy.array(False))
    scan = frggen.scan("on-lpa", vary={"N": numpy.array([1.0, 3, 3])})
    assert list(scan.rows.N) == [1, 2, 3]
    assert scan.rows.nu[1] == pytest.approx(point.nu, abs=1e-7)
    assert to_flags(dict(vary={"N": numpy.array([1, 3, 3])}, set={"g": numpy.array(0.5)})) == [
        "--vary", "N=1:3:3", "--set", "g=0.5",
    ]


@pytest.mark.parametrize("text", ["1.5", "1e-40", "1.00000000000000000001", "1e10", "nan"])
def test_a_real_that_is_not_whole_is_refused(text: str) -> None:
    with pytest.raises(frggen.Error, match="takes a whole number"):
        frggen.solve("on-lpa", relevant=text)


def test_the_variable_comes_before_the_own_tool_and_that_before_the_path(
    monkeypatch: pytest.MonkeyPatch, tmp_path: Path
) -> None:
    for name in ("named", "own", "frggen"):
        (tmp_path / name).write_text(f"#!/bin/sh\necho '{{\"tool\": \"{name}\"}}'\n")
        (tmp_path / name).chmod(0o700)
    monkeypatch.setenv("FRGGEN", str(tmp_path / "named"))
    monkeypatch.setattr("_frggen_tool.PATH", str(tmp_path / "own"))
    monkeypatch.setenv("PATH", str(tmp_path))
    assert frggen.models().tool == "named"
    monkeypatch.delenv("FRGGEN")
    assert frggen.models().tool == "own"
    (tmp_path / "own").unlink()
    assert frggen.models().tool == "frggen"


def test_a_fixed_point_has_exponents_and_the_solvers_own_interpolant() -> None:
    point = frggen.solve("on-lpa", samples=7)
    assert point.nu == pytest.approx(LITIM_NU, abs=1e-6)
    assert 0 < point.errors.nu < 1e-8
    assert point.eigenvalues.re[0] == pytest.approx(1 / point.nu)
    assert point.functions["V"](point.rho0) == pytest.approx(0, abs=1e-9)
    assert point.functions["V"](point.samples.rho) == pytest.approx(point.samples.functions.V.values, abs=1e-11)
    assert "0.64956" in point._repr_html_()
    assert point.plot().axes[0].get_ylabel() == "V"
    assert pickle.loads(pickle.dumps(point)) == point
    with pytest.raises(ValueError, match="from 0 to"):
        point.functions["V"](1e3)


def test_a_scan_is_a_table() -> None:
    scan = frggen.scan("on-lpa", vary="N=1:3:3")
    frame = scan.to_pandas()
    assert list(frame["N"]) == [1, 2, 3]
    assert frame["nu"][0] == pytest.approx(LITIM_NU, abs=1e-6)
    assert list(scan.plot("nu").axes[0].lines[0].get_ydata()) == list(scan.rows.nu)


def test_a_flow_has_its_functions_in_every_row() -> None:
    flow = frggen.flow("on-lpa", start={"V": "0.1*(rho - 2) + 0.01*rho^2"}, until=0.5)
    rho = numpy.linspace(0, 3, 11)
    assert flow.rows[0].functions["V"](rho) == pytest.approx(0.1 * (rho - 2) + 0.01 * rho**2, abs=1e-13)
    assert flow.rows[-1].functions["V"](0) == pytest.approx(flow.rows.V0[-1])


def test_a_model_may_be_source() -> None:
    source = '[Ansatz(Symmetry.Z2), Potential("U"), Term("1/2 * (d_m phi)^2")] partial class Mine;'
    assert frggen.solve(source).nu == pytest.approx(LITIM_NU, abs=1e-6)


def test_failures_and_warnings_have_the_tools_words() -> None:
    with pytest.raises(frggen.Error, match=r"'z' is unknown.*\n  exp\(-z\)\n       \^") as failure:
        frggen.solve("on-lpa", regulator="exp(-z)")
    assert failure.value.code == 2
    with pytest.warns(frggen.FrgGenWarning, match="--vary sets N"):
        frggen.scan("on-lpa", N=3, vary="N=1:2:2")


def test_a_missing_tool_is_an_error(monkeypatch: pytest.MonkeyPatch, tmp_path: Path) -> None:
    monkeypatch.setenv("FRGGEN", str(tmp_path / "absent"))
    with pytest.raises(frggen.Error, match="set FRGGEN"):
        frggen.models()


def test_an_interruption_stops_the_tool(monkeypatch: pytest.MonkeyPatch) -> None:
    """A stand-in for the tool reports its process number as progress, and then waits for ever."""
    script = "import os, signal, sys; print(os.getpid(), file=sys.stderr, flush=True); signal.pause()"
    monkeypatch.setenv("FRGGEN", shlex.join([sys.executable, "-c", script]))
    lines: list[str] = []

    def interrupt(line: str) -> None:
        lines.append(line)
        signal.default_int_handler(signal.SIGINT, None)

    with pytest.raises(KeyboardInterrupt):
        frggen.solve("on-lpa", progress=interrupt)
    with pytest.raises(ProcessLookupError):
        os.kill(int(lines[0]), 0)


def test_the_fermions_eta_and_the_dynamic_exponent_are_outputs() -> None:
    scan = frggen.scan("gny-ising-1", vary={"Npsi": (8, 4, 2)})
    point = frggen.solve("gny-ising-1", set={"Npsi": 4})
    assert point.outputs.eta_psi.value == pytest.approx(0.060946015, abs=1e-7)
    assert scan.rows[1].outputs.eta_psi.value == pytest.approx(point.outputs.eta_psi.value, abs=1e-8)
    assert frggen.solve("ising-de2", dynamics=True).outputs.z.value == pytest.approx(2.031044856, abs=1e-6)

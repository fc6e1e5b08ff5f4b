"""The exported equations, integrated by SciPy, against the compiled kernels at states that are no fixed point."""

from typing import Any

import pytest
import sympy
from scipy.integrate import quad

import frggen

DECLARED = """
[Ansatz(Symmetry.Declared), Field("x"), Field("y"), Background("x + y"), Potential("U")]
[Define("tau", "(x^2 - y^2)^2"), Function("lambda"), Term("lambda * tau")]
[Function("Z", Normalized = true), Term("Z/2 * ((d_m x)^2 + (d_m y)^2)")]
partial class Cubic;
"""
V = "0.1*(rho - 2) + 0.01*rho^2"


def evaluate(module: dict[str, Any], name: str, start: dict[str, str], values: dict[str, float]) -> float:
    rho, y = module["rho"], module["y"]
    rate = module["rates"][name]
    shapes = {function: sympy.sympify(text) for function, text in start.items()} | {"r": sympy.exp(-y)}

    def numerical(part: Any) -> Any:
        part = part.xreplace({
            call: shapes[call.name.removesuffix("_model")] for call in part.atoms(sympy.core.function.AppliedUndef)
        })
        part = part.xreplace({derivative: derivative.doit() for derivative in part.atoms(sympy.Derivative)})
        return part.xreplace({sympy.Symbol(symbol): sympy.Float(value) for symbol, value in values.items()})

    assert rate.has(rho)
    loops = {
        loop: quad(sympy.lambdify(y, numerical(loop.function), "math"), 0, 60, epsabs=1e-13, epsrel=1e-12)[0]
        for loop in rate.atoms(sympy.Integral)
    }
    return float(numerical(rate.xreplace(loops)))


def exported(model: str, **flags: Any) -> dict[str, Any]:
    module: dict[str, Any] = {}
    exec(frggen.equations(model, format="sympy", **flags).equations, module)
    return module


@pytest.mark.parametrize("model, start, n, regulator", [
    ("on-de2", {"V": V, "Zs": "1 + 0.05*rho", "Zp": "1 + 0.02*rho + 0.001*rho^2"}, 3, "exponential"),
    (DECLARED, {"V": V, "lambda": "0.01 + 0.001*rho", "Z": "1 + 0.02*rho"}, 1, "exponential"),
    ("chiral-lpa", {"V": V, "W1": "0.05 + 0.001*rho", "W2": "0.0001"}, 4, "litim"),
    ("wilson-polchinski", {"V": V}, 2, "litim"),
], ids=["on-de2", "declared", "closed-form", "hand-written"])
def test_the_exported_rates_are_the_tools(model: str, start: dict[str, str], n: int, regulator: str) -> None:
    module = exported(model, regulator=regulator if regulator == "litim" else None)
    state = frggen.rates(model, start=start, N=n, d=2.7, regulator=regulator)
    assert set(module["rates"]) == set(start)
    for name in start:
        for i in (3, 20):
            rate = evaluate(module, name, start, {"rho": state.rho[i], "eta": state.eta, "N": n, "d": 2.7})
            assert rate == pytest.approx(state.rates[name][i], rel=1e-8, abs=1e-10)


def test_the_closed_form_of_eta_is_the_tools() -> None:
    module = exported("on-lpa-prime", regulator="litim")
    state = frggen.rates("on-lpa-prime", start={"V": "0.1*(rho - 2)"}, N=2)
    assert not module["rates"]["Z"].has(sympy.Integral)
    assert state.eta == pytest.approx(16 / 3 * 2 * 0.1**2 / (1 + 2 * 2 * 0.1) ** 2)
    assert state.errors.eta < 1e-8
    values = {"rho": 2, "eta": state.eta, "N": 2, "d": 3, "Z": 1}
    assert evaluate(module, "Z", {"V": "0.1*(rho - 2)"}, values) == pytest.approx(0, abs=state.errors.eta)

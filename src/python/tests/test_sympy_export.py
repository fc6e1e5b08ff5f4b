"""The exported equations, integrated by SciPy, against the compiled kernels at states that are no fixed point."""

import math
from typing import Any

import numpy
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
BRANCHING = """
[Flow, Function("V")]
partial class Branching
{
    [Rate("V")]
    static double Rate(double t, double rho, double N, double V, double V1, double V2, ILoop loop)
    {
        var x = Math.Sqrt(rho);
        var inWell = V < 0 && !(rho == 0) || N != 2;
        return (rho > 0 ? Math.Tanh(x) / x : 1) * Math.Exp(-t) + (inWell ? Math.Abs(V) : 1.0 / 3) * Math.Min(V1, 0.11)
            + loop.Integral(q => q.RDot * (V >= 0 ? V2 : Math.Max(V1, V2)) / (q.Y + q.R + Math.Abs(V)));
    }
}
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
    (BRANCHING, {"V": V}, 2, "exponential"),
], ids=["on-de2", "declared", "closed-form", "hand-written", "branching"])
def test_the_exported_rates_are_the_tools(model: str, start: dict[str, str], n: int, regulator: str) -> None:
    module = exported(model, regulator=regulator if regulator == "litim" else None)
    state = frggen.rates(model, start=start, N=n, d=2.7, regulator=regulator)
    assert set(module["rates"]) == set(start)
    for name in start:
        for i in (0, 3, 20):
            rate = evaluate(module, name, start, {"rho": state.rho[i], "eta": state.eta, "N": n, "d": 2.7, "t": 0})
            assert rate == pytest.approx(state.rates[name][i], rel=1e-8, abs=1e-10)


def test_the_closed_form_of_eta_is_the_tools() -> None:
    module = exported("on-lpa-prime", regulator="litim")
    state = frggen.rates("on-lpa-prime", start={"V": "0.1*(rho - 2)"}, N=2)
    assert not module["rates"]["Z"].has(sympy.Integral)
    assert state.eta == pytest.approx(16 / 3 * 2 * 0.1**2 / (1 + 2 * 2 * 0.1) ** 2)
    assert state.errors.eta < 1e-8
    values = {"rho": 2, "eta": state.eta, "N": 2, "d": 3, "Z": 1}
    assert evaluate(module, "Z", {"V": "0.1*(rho - 2)"}, values) == pytest.approx(0, abs=state.errors.eta)


def test_the_named_subexpressions_give_the_rates_at_fourth_order() -> None:
    module = exported("on-de4-strict")
    start = {"V": V, "Z": "1 + 0.02*rho", "Y": "0.03 + 0.001*rho", "W1": "0.01", "W3": "0.002*rho", "W6": "0.001"}
    state = frggen.rates("on-de4-strict", start=start, N=3, d=3, regulator="exponential")
    shapes = {name: sympy.sympify(start.get(name, "0")) for name in module["rates"]} | {"r": sympy.exp(-module["y"])}

    # Gauss's rule in q = sqrt(y), in which the integrand is smooth.
    nodes, weights = numpy.polynomial.legendre.leggauss(120)
    q = 3.5 * (nodes + 1)

    def value(part: Any) -> Any:
        if part not in known:
            if isinstance(part, (sympy.Derivative, sympy.core.function.AppliedUndef)):
                calls = {call: shapes[call.name] for call in part.atoms(sympy.core.function.AppliedUndef)}
                known[part] = value(part.xreplace(calls).doit())
            elif isinstance(part, sympy.Integral):
                known[part] = numpy.sum(3.5 * weights * 2 * q * value(part.function))
            else:
                known[part] = float(part) if part.is_Number else operations[part.func](*map(value, part.args))
        return known[part]

    operations = {
        sympy.Add: lambda *terms: sum(terms), sympy.Mul: lambda *factors: math.prod(factors), sympy.Pow: pow,
        sympy.exp: numpy.exp,
    }
    for i in (0, 10):
        symbols = {"rho": state.rho[i], "eta": state.eta, "N": 3.0, "d": 3.0, "y": q**2}
        known = {module[name]: number for name, number in symbols.items()}
        for symbol, definition in module["definitions"].items():
            known[symbol] = value(definition)
        for name, rate in module["compact_rates"].items():
            assert value(rate) == pytest.approx(state.rates[name][i], rel=1e-8, abs=1e-10)


def test_the_rates_hold_only_the_models_symbols_and_one_loop() -> None:
    module = exported("on-de2")
    rate = module["rates"]["Zs"]
    assert type(module["rates"]) is dict
    assert {symbol.name for symbol in rate.free_symbols} == {"rho", "eta", "d", "N"}
    assert rate.atoms(sympy.Integral) == {module["beta_Zs"]}
    assert max(derivative.derivative_count for derivative in rate.atoms(sympy.Derivative)) == 2
    assert module["Gp0"].doit() == 1 / sympy.sympify("V(rho) + y*Zp(rho) + r(y)")

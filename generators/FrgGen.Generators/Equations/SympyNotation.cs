using System.Globalization;
using System.Text.RegularExpressions;
using FrgGen.Generators.Derivation;

namespace FrgGen.Generators.Equations;

/// <summary>A Python module that builds the equations in SymPy. An instance serves one document.</summary>
internal class SympyNotation : Notation
{
    private const string Keywords =
        "False None True and as assert async await break class continue def del elif else except finally for from "
        + "global if import in is lambda nonlocal not or pass raise return try while with yield";

    // The dictionaries have the model's own names as their keys, even where a variable needs another.
    private readonly Dictionary<string, string> declaredNames = [];

    public override IEnumerable<string> Reserved =>
        $"{Imports} {Keywords} rho eta d N y r Rdot loop taylor cache rates constraints outputs".Split(
            [' ', ','],
            StringSplitOptions.RemoveEmptyEntries
        );

    public override IEnumerable<string> BranchWords => "Abs And Eq Max Min Ne Not Or Piecewise".Split(' ');

    protected virtual string Imports =>
        "Add, Function, Integral, S, Symbol, atan, cos, cosh, exp, factorial, log, oo, pi, sin, sinh, sqrt, tan, tanh";

    public override Notation ForAnsatz() => new NamedSympyNotation();

    public override bool Respells(string name) => Parameter(name) != name;

    public override IEnumerable<string> Declaration(string name, string alias, bool isFunction)
    {
        declaredNames[alias] = name;
        return [$"{Parameter(alias)} = {(isFunction ? "Function" : "Symbol")}(\"{Parameter(alias)}\")"];
    }

    public override IEnumerable<string> TimeDeclaration() => ["t = Symbol(\"t\")"];

    public override IEnumerable<string> BranchDeclaration() =>
        [$"from sympy import {string.Join(", ", BranchWords)}", ""];

    public override string Remark(string text) => "# " + text;

    /// <summary>Python folds some letters beyond ASCII into others, and refuses subscripts.</summary>
    public override string Parameter(string name) =>
        string.Concat(
            name.Select(c =>
                c < 128 || c is >= 'α' and <= 'ω'
                    ? c.ToString()
                    : "u" + ((int)c).ToString("X4", CultureInfo.InvariantCulture)
            )
        );

    public override string Function(string name, int derivative) => Differentiated(Parameter(name), "rho", derivative);

    public override string Regulator(int derivative) => Differentiated("r", "y", derivative);

    public override string Power(string value, string exponent) =>
        exponent.All(char.IsLetterOrDigit) ? $"{Exact(value)}**{exponent}" : $"{Exact(value)}**({exponent})";

    public override string Fraction(string above, bool groupAbove, string below, bool groupBelow) =>
        base.Fraction(Exact(above), groupAbove, below, groupBelow);

    public override string Call(string function, string argument) =>
        BranchWords.Contains(function) ? $"{function}({argument})" : base.Call(function, argument);

    public override string Conditional(string condition, string whenTrue, string whenFalse) =>
        $"Piecewise(({whenTrue}, {condition}), ({whenFalse}, True))";

    /// <summary>Python's == would compare the two expressions as trees.</summary>
    public override string Comparison(string a, string relation, string b) =>
        relation switch
        {
            "==" => $"Eq({a}, {b})",
            "!=" => $"Ne({a}, {b})",
            _ => base.Comparison(a, relation, b),
        };

    public override string Truth(bool value) => value ? "True" : "False";

    public override string And(string a, string b) => $"And({a}, {b})";

    public override string Or(string a, string b) => $"Or({a}, {b})";

    public override string Not(string condition) => $"Not({condition})";

    public override string Times(string a, string b) => a + "*" + b;

    public override string Integral(string integrand) => $"loop({integrand})";

    public override string ByRegulator(string name) => $"{name}.diff(r(y))";

    public override string Rate(string name) => $"rates[\"{declaredNames[name]}\"]";

    public override string Constraint(string name, string expression) =>
        Equation($"constraints[\"{declaredNames[name]}\"]", expression);

    public override string Output(string name) => $"outputs[\"{name}\"]";

    public override string Beta(string name) => "beta_" + Parameter(name);

    public override string Equation(string left, string right) => $"{left} = {Exact(right)}";

    public override IEnumerable<string> Conventions() =>
        [
            "# rates[F] is the derivative of F by t = -log(k/Lambda), with rho = phi^2/2 and y = q^2.",
            "# r(y) is the regulator with its prefactor. eta is 0 unless a normalized function defines it.",
            "from functools import cache",
            "",
            $"from sympy import {Imports}",
            "",
            "rho, eta, d, N, y = map(Symbol, [\"rho\", \"eta\", \"d\", \"N\", \"y\"])",
            "r = Function(\"r\")",
            "Rdot = (2 - eta)*r(y) - 2*y*r(y).diff(y)",
            "rates, constraints, outputs = {}, {}, {}",
            "",
            "",
            "def loop(f):",
            "    return Integral(2*y**(d/2 - 1)*f, (y, 0, oo))",
            "",
            "",
            "@cache",
            "def taylor(propagator, k):",
            "    return propagator.diff(y, k)/factorial(k)",
            "",
            "",
        ];

    public override string TaylorConvention(Channel[] channels) =>
        "# The digit k in a propagator's name marks its k-th derivative by y, divided by k!.";

    public override IEnumerable<string> Document(string model, IEnumerable<string> lines) =>
        lines.Prepend($"# Flow equations of {Plain(model)}");

    private static string Differentiated(string function, string variable, int order) =>
        $"{function}({variable})" + (order == 0 ? "" : $".diff({variable}, {order})");

    /// <summary>Python would divide plain numbers in floating point.</summary>
    protected static string Exact(string text) => Regex.IsMatch(text, @"\p{L}") ? text : $"S({text})";
}

using System.Globalization;
using FrgGen.Generators.Derivation;

namespace FrgGen.Generators.Equations;

/// <summary>Definitions that Mathematica evaluates. N and D are taken there, so they are written n and Gd.</summary>
internal sealed class WolframNotation : Notation
{
    private static readonly HashSet<string> Taken =
    [
        "C",
        "D",
        "E",
        "I",
        "K",
        "N",
        "O",
        "Pi",
        "Re",
        "Im",
        "If",
        "In",
        "Do",
        "Dt",
        "Or",
        "On",
        "Up",
        "Gs",
        "Gp",
        "Gd",
    ];

    /// <summary>Every name that could be taken gets a prefix anyway.</summary>
    public override IEnumerable<string> Reserved => [];

    public override bool LooksBuiltIn(string name) => false;

    public override bool Respells(string name) => Safe(name) != name;

    public override string Remark(string text) => $"(* {text} *)";

    public override string Constraint(string name, string expression) =>
        $"constraint[{Safe(name)}] = ({expression}) == 0;";

    public override string Output(string name) => $"output[{Safe(name)}]";

    public override string Symbol(string name) =>
        name switch
        {
            "N" => "n",
            "pi" => "Pi",
            _ => name,
        };

    public override string Parameter(string name) => Safe(name);

    public override string Function(string name, int derivative) => $"{Safe(name)}{new string('\'', derivative)}[rho]";

    public override string Regulator(int derivative) => base.Regulator(derivative) + "[y]";

    public override string Propagator(Propagator symbol) => $"{NameOf(symbol.Channel)}[{symbol.Taylor}]";

    public override string Call(string function, string argument) =>
        $"{(function == "Atan" ? "ArcTan" : function)}[{argument}]";

    public override string Conditional(string condition, string whenTrue, string whenFalse) =>
        $"Piecewise[{{{{{whenTrue}, {condition}}}}}, {whenFalse}]";

    public override string Truth(bool value) => value ? "True" : "False";

    public override string And(string a, string b) => $"{a} && {b}";

    public override string Or(string a, string b) => $"{a} || {b}";

    public override string Not(string condition) => $"Not[{condition}]";

    public override string Times(string a, string b) => a + "*" + b;

    public override string ByRegulator(string name) => $"D[{name}, r[y]]";

    public override string Rate(string name) => $"rate[{Safe(name)}]";

    public override string Beta(string name) => $"beta[{Safe(name)}]";

    public override string Equation(string left, string right) => $"{left} = {right};";

    public override IEnumerable<string> LongIntegral(string left, IEnumerable<string> signedSummands, bool timesRdot) =>
        signedSummands
            .Select(summand => "    " + summand)
            .Prepend($"{left} = loop[{(timesRdot ? "Rdot*" : "")}(0")
            .Append(")];");

    public override IEnumerable<string> LongSum(string left, IEnumerable<string> signedSummands) =>
        signedSummands.Select(summand => "    " + summand).Prepend($"{left} = (0").Append(");");

    public override IEnumerable<string> Conventions() =>
        [
            "(* rate[F] is the derivative of F by t = -Log[k/Lambda]; "
                + "rho = phi^2/2, y = q^2, and n is the number of components. *)",
            "Rdot = (2 - eta)*r[y] - 2*y*r'[y];",
            "loop[f_] := 4*Inactive[Integrate][q^(d - 1)*(f /. y -> q^2), {q, 0, Infinity}];",
        ];

    public override string TaylorConvention(Channel[] channels) =>
        string.Join(" ", channels.Select(NameOf).Select(g => $"{g}[k_] := {g}[k] = D[{g}[0], {{y, k}}]/k!;"));

    public override IEnumerable<string> Document(string model, IEnumerable<string> lines) =>
        lines.Prepend($"(* Flow equations of {Plain(model)} *)");

    /// <summary>D is built in. A declared channel gets a name that no function can have here.</summary>
    private static string NameOf(Channel channel) =>
        channel == Channel.Difference
            ? "Gd"
            : (channel > Channel.Difference ? "channel" : "") + Derivation.Propagator.NameOf(channel);

    /// <summary>
    /// Short capitalized names such as Zs and W10 stay. Others could be built in or ours, and get a prefix.
    /// </summary>
    private static string Safe(string name)
    {
        var plain = string.Concat(
            name.Select(c =>
                c < 128 && char.IsLetterOrDigit(c) ? c.ToString()
                : c == '_' ? "$"
                : "$" + ((int)c).ToString("X4", CultureInfo.InvariantCulture)
            )
        );
        return char.IsUpper(plain[0]) && plain.Count(char.IsLetter) <= 2 && !Taken.Contains(plain)
            ? plain
            : "user" + plain;
    }
}

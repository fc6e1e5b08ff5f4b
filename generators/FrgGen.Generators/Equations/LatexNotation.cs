using System.Globalization;
using System.Text.RegularExpressions;
using FrgGen.Generators.Derivation;

namespace FrgGen.Generators.Equations;

/// <summary>
/// A whole document that needs no package. Equations are running math, which TeX breaks into lines and pages at any
/// length.
/// </summary>
internal sealed class LatexNotation : Notation
{
    public override IEnumerable<string> Reserved => "t k q y r d N R η π φ ρ Λ".Split(' ').Select(Parameter);

    /// <summary>The β functions take every subscript but the one that marks a model's own name.</summary>
    public override bool LooksBuiltIn(string name) => Regex.IsMatch(name, @"^(D_*\d+$|(β|beta)(?!.*_model\d*$))");

    public override string Remark(string text) => text + @"\par";

    public override string Inline(string formula) => $"${formula}$";

    public override string Verbatim(string name) => $@"$\mathtt{{{Letters(name)}}}$";

    public override string Constraint(string name, string expression) =>
        Equation("0", expression + $@"\quad (\mbox{{fixes }} {Function(name, 0)})");

    public override string Output(string name) => @"\mbox{output } " + Verbatim(name).Trim('$');

    public override string Symbol(string name) =>
        name switch
        {
            "Rdot" => @"\dot R",
            "RdotF" => @"\dot R_F",
            "rF" => "r_F",
            "rho" or "eta" or "pi" => "\\" + name,
            _ => name,
        };

    public override string Parameter(string name) => Function(name, 0);

    /// <summary>The first letter, which may be a Greek one by its name, and the rest as a subscript.</summary>
    public override string Function(string name, int derivative)
    {
        var spelled = GreekLetters.AtStart(name);
        var parts = spelled.Substring(1).Split(['_'], StringSplitOptions.RemoveEmptyEntries);
        var subscript = Letters(string.Join("_", parts.Select(GreekLetters.AsWord)));
        return Letters(spelled.Substring(0, 1))
            + (subscript.Length > 0 ? $@"_{{\mathrm{{{subscript}}}}}" : "")
            + new string('\'', derivative);
    }

    public override string Propagator(Propagator symbol) =>
        symbol.Channel switch
        {
            Channel.Radial => @"G_{\sigma,",
            Channel.Transverse => @"G_{\pi,",
            Channel.Difference => "D_{",
            var declared => $"G_{{{Derivation.Propagator.NameOf(declared).Substring(1)},",
        }
        + symbol.Taylor
        + "}";

    public override string Power(string value, string exponent) => $"{{{value}}}^{{{exponent}}}";

    public override string Fraction(string above, bool groupAbove, string below, bool groupBelow) =>
        $@"\frac{{{above}}}{{{below}}}";

    public override string Call(string function, string argument) =>
        function switch
        {
            "Sqrt" => $@"\sqrt{{{argument}}}",
            "Abs" => $@"\left|{argument}\right|",
            "Atan" => $@"\arctan({argument})",
            _ => $@"\{function.ToLowerInvariant()}({argument})",
        };

    public override string Conditional(string condition, string whenTrue, string whenFalse) =>
        $@"\left\{{\begin{{array}}{{ll}} {whenTrue} & \mbox{{if }} {condition} \\ "
        + $@"{whenFalse} & \mbox{{otherwise}} \end{{array}}\right\}}";

    public override string Comparison(string a, string relation, string b) =>
        relation switch
        {
            "<=" => $@"{a} \le {b}",
            ">=" => $@"{a} \ge {b}",
            "==" => $"{a} = {b}",
            "!=" => $@"{a} \ne {b}",
            _ => base.Comparison(a, relation, b),
        };

    public override string Truth(bool value) => $@"\mbox{{{base.Truth(value)}}}";

    public override string And(string a, string b) => $@"{a} \wedge {b}";

    public override string Or(string a, string b) => $@"{a} \vee {b}";

    public override string Not(string condition) => $@"\neg ({condition})";

    public override string Times(string a, string b) => a + (char.IsDigit(b[0]) ? @" \cdot " : @"\, ") + b;

    public override string Integral(string integrand) => $@"\int_q [{integrand}]";

    public override string ByRegulator(string name) => $@"\partial_r {name}";

    public override string Rate(string name) => @"\partial_t " + Function(name, 0);

    public override string Beta(string name) => $@"\beta_{{{Function(name, 0)}}}";

    public override string Equation(string left, string right) =>
        $@"$\displaystyle {left} = {right}$\par".Replace(" + ", "\n+ ");

    public override IEnumerable<string> LongIntegral(string left, IEnumerable<string> signedSummands, bool timesRdot) =>
        Bracketed($@"{left} = \int_q" + (timesRdot ? @" \dot R\," : ""), signedSummands);

    public override IEnumerable<string> LongSum(string left, IEnumerable<string> signedSummands) =>
        Bracketed($"{left} =", signedSummands);

    public override IEnumerable<string> Conventions() =>
        [
            @"Here $t = -\log(k/\Lambda)$, $\rho = \phi^2/2$ and $y = q^2$. A prime is a derivative by $\rho$, or by $y$ on the regulator $r$.",
            @"The measure is $\int_q = 4 \int_0^\infty q^{d-1}\, dq$, and $\dot R = (2 - \eta)\, r - 2 y\, r'$.\par",
        ];

    public override string TaylorConvention(Channel[] channels) =>
        @"The last index $k$ of a propagator stands for $\frac{1}{k!}\partial_y^k$.\par";

    public override IEnumerable<string> Document(string model, IEnumerable<string> lines) =>
        new[]
        {
            @"\documentclass{article}",
            @"\setlength{\parindent}{0pt}\setlength{\parskip}{4pt}",
            @"\begin{document}\raggedright",
            $@"\section*{{Flow equations of {Plain(model)}}}",
        }
            .Concat(lines)
            .Append(@"\end{document}");

    private static IEnumerable<string> Bracketed(string opening, IEnumerable<string> signedSummands) =>
        signedSummands
            .Select(summand => $@"\quad${summand.Replace(" + ", "\n+ ").Replace(" - ", "\n- ")}$\par")
            .Prepend($@"$\displaystyle {opening} \Big[$\par")
            .Append(@"$\Big]$\par");

    private static string Letters(string text) =>
        string.Concat(
            text.Select(c =>
                GreekLetters.InLatex(c) is { } greek ? greek
                : c == '_' ? @"\_"
                : c is >= '₀' and <= '₉' ? ((char)(c - '₀' + '0')).ToString()
                : c < 128 ? c.ToString()
                : $"{{u{((int)c).ToString("X4", CultureInfo.InvariantCulture)}}}"
            )
        );
}

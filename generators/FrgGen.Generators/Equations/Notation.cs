using System.Text.RegularExpressions;
using FrgGen.Generators.Algebra;
using FrgGen.Generators.Derivation;

namespace FrgGen.Generators.Equations;

/// <summary>How one output format spells the parts of an equation. The defaults are those of plain text.</summary>
internal abstract class Notation
{
    /// <summary>Text, LaTeX, Wolfram Language and SymPy.</summary>
    public static Notation[] All() =>
        [new TextNotation(), new LatexNotation(), new WolframNotation(), new SympyNotation()];

    /// <summary>
    /// The symbols of the document's own, as <see cref="Parameter"/> would spell a name that collides with them.
    /// </summary>
    public virtual IEnumerable<string> Reserved =>
        "t k q y r d N eta η pi π phi Lambda Rdot loop dt D exp log sqrt sin cos tan sinh cosh tanh atan".Split(' ');

    /// <summary>The further symbols of a document whose equations have branches.</summary>
    public virtual IEnumerable<string> BranchWords => "abs min max if then else and or not true false".Split(' ');

    /// <summary>Whether the equations must have a value at ρ = 0, and so keep the quotients of <see cref="RegularForm"/>.</summary>
    public virtual bool IsFiniteAtOrigin => false;

    /// <summary>The notation for the equations of an ansatz, which can be far longer than hand-written ones.</summary>
    public virtual Notation ForAnsatz() => this;

    /// <summary>Whether a name is one of a family of the document's own symbols, such as Gs2.</summary>
    public virtual bool LooksBuiltIn(string name) => Regex.IsMatch(name, @"^((G[A-Za-is]|Gp|D)\d+$|beta_)");

    /// <summary>A sentence between equations.</summary>
    public virtual string Remark(string text) => text;

    /// <summary>A formula inside a sentence.</summary>
    public virtual string Inline(string formula) => formula;

    /// <summary>A declared name inside a sentence.</summary>
    public virtual string Verbatim(string name) => $"'{name}'";

    /// <summary>One of rho, eta, pi, d, N, t, y, Rdot, rF and RdotF.</summary>
    public virtual string Symbol(string name) => name;

    public virtual string Parameter(string name) => name;

    public virtual string Function(string name, int derivative) => name + new string('\'', derivative);

    public virtual string Regulator(int derivative) => "r" + new string('\'', derivative);

    public virtual string Propagator(Propagator symbol) => symbol.ToString();

    public virtual string Power(string value, string exponent) =>
        exponent.All(char.IsLetterOrDigit) ? $"{value}^{exponent}" : $"{value}^({exponent})";

    /// <summary>Both parts come without parentheses, and with whether they need them in a line of text.</summary>
    public virtual string Fraction(string above, bool groupAbove, string below, bool groupBelow) =>
        $"{(groupAbove ? $"({above})" : above)}/{(groupBelow ? $"({below})" : below)}";

    public virtual string Call(string function, string argument) => $"{function.ToLowerInvariant()}({argument})";

    public virtual string Conditional(string condition, string whenTrue, string whenFalse) =>
        $"(if {condition} then {whenTrue} else {whenFalse})";

    /// <summary>The relation is spelled as in C#.</summary>
    public virtual string Comparison(string a, string relation, string b) => $"{a} {relation} {b}";

    public virtual string Truth(bool value) => value ? "true" : "false";

    public virtual string And(string a, string b) => $"{a} and {b}";

    public virtual string Or(string a, string b) => $"{a} or {b}";

    public virtual string Not(string condition) => $"not ({condition})";

    public virtual string Times(string a, string b) => a + " " + b;

    public virtual string Integral(string integrand) => $"loop[{integrand}]";

    /// <summary>The derivative of a named expression by the value of the regulator.</summary>
    public virtual string ByRegulator(string name) => $"d({name})/dr";

    public virtual string Rate(string name) => "dt " + name;

    public virtual string Constraint(string name, string expression) => $"0 = {expression}   (fixes {name})";

    public virtual string Output(string name) => "output " + name;

    public virtual string Beta(string name) => "beta_" + name;

    public virtual string Equation(string left, string right) => $"{left} = {right}";

    /// <summary>An equation that introduces a propagator.</summary>
    public virtual string Definition(string name, string value) => Equation(name, value);

    /// <summary>The lines that introduce D, from its quotient (Gσ − Gπ)/φ² or from the excess (Kσ − Kπ)/φ².</summary>
    public virtual IEnumerable<string> Difference(string quotient, string excess) =>
        [Definition(Propagator(new(Channel.Difference, 0)), quotient)];

    /// <summary>A derivative of a difference of functions over ρ.</summary>
    public virtual string Quotient(string difference, int derivative) =>
        $"(({difference})/{Symbol("rho")})" + new string('\'', derivative);

    /// <summary>A number times a function of d and N, if there is one, times the factors that depend on y.</summary>
    public virtual string LoopSummand(Rational factor, string[] coefficient, IEnumerable<string> propagators) =>
        Signed(factor, [.. coefficient, .. propagators]);

    /// <summary>A product of the functions times a sum of <see cref="LoopSummand"/>.</summary>
    public virtual string LoopTerm(IEnumerable<string> functions, IEnumerable<string> summands) =>
        Signed(1, functions.Append($"({Sum(summands)})"));

    /// <summary>The lines, with the definitions of the names that the notation has brought in.</summary>
    public virtual IEnumerable<string> WithDefinitions(IEnumerable<string> lines) => lines;

    /// <summary>The lines of an equation whose right side is the loop integral of a long sum, or of Ṙ times it.</summary>
    public virtual IEnumerable<string> LongIntegral(string left, IEnumerable<string> signedSummands, bool timesRdot) =>
        signedSummands
            .Select(summand => "    " + summand)
            .Prepend($"{left} = loop[{(timesRdot ? "Rdot " : "")}(")
            .Append(")]");

    /// <summary>The lines of an equation whose right side is a long sum.</summary>
    public virtual IEnumerable<string> LongSum(string left, IEnumerable<string> signedSummands) =>
        signedSummands.Select(summand => "    " + summand).Prepend($"{left} = (").Append(")");

    /// <summary>The lines that introduce a function or a constant, in a language that needs them.</summary>
    public virtual IEnumerable<string> Declaration(string name, string alias, bool isFunction) => [];

    /// <summary>The lines that introduce t, likewise.</summary>
    public virtual IEnumerable<string> TimeDeclaration() => [];

    /// <summary>The lines that introduce <see cref="BranchWords"/>, likewise.</summary>
    public virtual IEnumerable<string> BranchDeclaration() => [];

    /// <summary>Whether <see cref="Parameter"/> gives a name other letters, and not only another type.</summary>
    public virtual bool Respells(string name) => false;

    /// <summary>What the symbols mean.</summary>
    public abstract IEnumerable<string> Conventions();

    /// <summary>What the higher Taylor coefficients of the propagators mean.</summary>
    public abstract string TaylorConvention(Channel[] channels);

    public abstract IEnumerable<string> Document(string model, IEnumerable<string> lines);

    public string Power(string value, int exponent) =>
        exponent == 1 ? value : Power(value, ((Rational)exponent).ToString());

    public string Number(Rational value) =>
        value.IsInteger
            ? value.ToString()
            : (value.Sign < 0 ? "-" : "")
                + Fraction(
                    ((Rational)value.Abs.Numerator).ToString(),
                    false,
                    ((Rational)value.Denominator).ToString(),
                    false
                );

    /// <summary>A product with its sign in front: "+ 2 a b" or "- a".</summary>
    public string Signed(Rational factor, IEnumerable<string> factors)
    {
        var all = factors.ToList();
        if (factor.Abs != 1 || all.Count == 0)
        {
            all.Insert(0, Number(factor.Abs));
        }

        return (factor.Sign < 0 ? "- " : "+ ") + all.Aggregate(Times);
    }

    public static string Sum(IEnumerable<string> signedSummands)
    {
        var text = string.Join(" ", signedSummands);
        return text.Length == 0 ? "0" : (text[0] == '-' ? "-" : "") + text.Substring(2);
    }

    /// <summary>A model's name with nothing in it that a comment or a heading could choke on.</summary>
    protected static string Plain(string name) =>
        new([
            .. name.Select(c =>
                c is (>= 'a' and <= 'z') or (>= 'A' and <= 'Z') or (>= '0' and <= '9') or '.' ? c : '-'
            ),
        ]);
}

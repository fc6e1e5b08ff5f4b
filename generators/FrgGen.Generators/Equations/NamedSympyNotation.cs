using System.Text.RegularExpressions;
using FrgGen.Generators.Algebra;
using FrgGen.Generators.Derivation;

namespace FrgGen.Generators.Equations;

/// <summary>
/// The SymPy module of a derived model. Its equations are built in named subexpressions, each of which is defined before
/// its first use, and are written out at the end. Written out, they share those parts in memory.
/// </summary>
internal sealed class NamedSympyNotation : SympyNotation
{
    private const string Preamble = """"
        # compact_rates has the same rates in named subexpressions, which stand for functions of rho and y.
        # definitions gives each of them in those before it.
        compact_rates, definitions = {}, {}


        def define(name, value):
            definitions[Symbol(name)] = value
            return Symbol(name)


        def over_rho(difference, k):
            """The k-th derivative of difference/rho. sqrt(rho) is 0 there, and keeps a further one from being wrong."""
            at_origin = difference.diff(rho, k + 1)/(k + 1) + sqrt(rho)
            return Piecewise((at_origin, Eq(rho, 0)), ((difference/rho).diff(rho, k), True))


        # SymPy would take minutes to sort and search the sums of a large model, so these four leave them as they are.
        def term(functions, *summands):
            """The product of the functions, times the sum of the products of each tuple."""
            products = [Mul(*factors, evaluate=False) for factors in summands]
            return Mul(*functions, Add(*products, evaluate=False), evaluate=False)


        def bare_integral(integrand, limits):
            integral = Expr.__new__(Integral, integrand, limits)
            integral.is_commutative = True
            return integral


        def loop_of_sum(factor, terms):
            """loop(factor*Add(*terms))"""
            integrand = Mul(2, y**(d/2 - 1), factor, Add(*terms, evaluate=False), evaluate=False)
            return bare_integral(integrand, Tuple(y, 0, oo))


        @cache
        def written_out(part):
            """An expression with no named subexpression left in it."""
            if part in definitions:
                return written_out(definitions[part])
            args = tuple(map(written_out, part.args))
            if args == part.args:
                return part
            return bare_integral(*args) if isinstance(part, Integral) else part.func(*args, evaluate=False)


        """";

    private const string Closing = """

        rates.update({name: written_out(rate) for name, rate in compact_rates.items()})
        globals().update({symbol.name: written_out(symbol) for symbol in definitions})
        """;

    private const string Excess = "_excess";

    private readonly Dictionary<string, string> names = [];
    private readonly List<string> pending = [];

    protected override string Imports => "Eq, Expr, Mul, Piecewise, Tuple, " + base.Imports;

    public override IEnumerable<string> Reserved =>
        [
            .. base.Reserved,
            .. "compact_rates definitions define over_rho term bare_integral loop_of_sum written_out globals isinstance map tuple".Split(
                ' '
            ),
        ];

    public override bool IsFiniteAtOrigin => true;

    public override bool LooksBuiltIn(string name) => base.LooksBuiltIn(name) || Regex.IsMatch(name, @"^F[sv]\d$");

    public override IEnumerable<string> Conventions() => [.. base.Conventions(), .. Lines(Preamble)];

    public override string Propagator(Propagator symbol) =>
        symbol.Taylor == 0 ? symbol.ToString()
        : symbol.Channel == Channel.Difference ? Named(symbol.ToString(), Difference(symbol.Taylor), Definition)
        : Named(symbol.ToString(), $"taylor(definitions[{symbol with { Taylor = 0 }}], {symbol.Taylor})", Definition);

    public override string Definition(string name, string value) => $"{name} = define(\"{name}\", {Exact(value)})";

    public override IEnumerable<string> Difference(string quotient, string excess) =>
        [
            $"# D0 = {quotient}, in a form that holds at rho = 0.",
            $"{Excess} = {Exact(excess)}",
            Definition(Propagator(new(Channel.Difference, 0)), Difference(0)),
        ];

    public override string Quotient(string difference, int derivative) =>
        Named($"_Q{names.Count}", $"over_rho({difference}, {derivative})", Definition);

    /// <summary>SymPy takes long over each derivative, so it is taken once.</summary>
    public override string Function(string name, int derivative) =>
        derivative == 0
            ? base.Function(name, 0)
            : Named($"_{Parameter(name)}_{derivative}", base.Function(name, derivative), Equation);

    public override string LoopSummand(Rational factor, string[] coefficient, IEnumerable<string> propagators)
    {
        string[] parts =
        [
            Number(factor),
            .. coefficient.Select(value => Named($"_C{names.Count}", value, Equation)),
            Named($"_P{names.Count}", propagators.Aggregate(Times), Definition),
        ];
        return $"({string.Join(", ", parts)})";
    }

    public override string LoopTerm(IEnumerable<string> functions, IEnumerable<string> summands) =>
        $"term([{string.Join(", ", functions)}], {string.Join(", ", summands)})";

    public override string ByRegulator(string name) => base.ByRegulator($"written_out({name})");

    public override string Rate(string name) => "compact_" + base.Rate(name);

    public override IEnumerable<string> LongIntegral(string left, IEnumerable<string> signedSummands, bool timesRdot) =>
        [
            $"{left} = define(\"{left}\", loop_of_sum({(timesRdot ? "Rdot" : "1")}, [",
            .. Arguments(signedSummands),
            "]))",
        ];

    public override IEnumerable<string> LongSum(string left, IEnumerable<string> signedSummands) =>
        [$"{left} = define(\"{left}\", Add(", .. Arguments(signedSummands), "))"];

    /// <summary>Each line is preceded by the definitions that making it has asked for.</summary>
    public override IEnumerable<string> WithDefinitions(IEnumerable<string> lines) =>
        lines
            .SelectMany(line =>
            {
                string[] block = line.Length == 0 ? [line, .. pending] : [.. pending, line];
                pending.Clear();
                return block;
            })
            .Concat(Lines(Closing));

    /// <summary>A chain of thousands of + would overflow Python's compiler.</summary>
    private static IEnumerable<string> Arguments(IEnumerable<string> signedSummands) =>
        signedSummands.Select(summand => $"    {summand},");

    private static string[] Lines(string text) => text.Replace("\r", "").Split('\n');

    /// <summary>The k-th Taylor coefficient of D = −Gσ Gπ (Kσ − Kπ)/φ², by Leibniz's rule.</summary>
    private string Difference(int k) =>
        Sum(
            from s in Enumerable.Range(0, k + 1)
            from p in Enumerable.Range(0, k + 1 - s)
            let excess = s + p == k ? Excess : $"taylor({Excess}, {k - s - p})"
            select Signed(-1, [excess, Propagator(new(Channel.Radial, s)), Propagator(new(Channel.Transverse, p))])
        );

    private string Named(string nameIfNew, string value, Func<string, string, string> statement)
    {
        if (!names.TryGetValue(value, out var name))
        {
            names[value] = name = nameIfNew;
            pending.Add(statement(name, value));
        }

        return name;
    }
}

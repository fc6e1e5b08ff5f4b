namespace FrgGen.Problem;

internal enum Operation
{
    Number,
    Symbol,
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,

    // From here on they are functions, which a formula calls by these names.
    Exp,
    Log,
    Sqrt,
    Tanh,
    Sinh,
    Cosh,
    Expm1,
    Step,
}

/// <summary>A formula that a user has typed, as a tree. It is data, and is never run as code.</summary>
internal sealed record Formula(Operation Operation, Formula? Left = null, Formula? Right = null)
{
    public DoubleDouble Number { get; init; }

    public string? Symbol { get; init; }

    public static Formula Of(DoubleDouble number) => new(Operation.Number) { Number = number };

    /// <summary>This node and all below it.</summary>
    public List<Formula> Nodes()
    {
        List<Formula> nodes = [this];
        for (var i = 0; i < nodes.Count; i++)
        {
            nodes.AddRange(new[] { nodes[i].Left, nodes[i].Right }.OfType<Formula>());
        }

        return nodes;
    }

    public bool Holds(string symbol) => Nodes().Exists(node => node.Symbol == symbol);

    /// <summary>The same formula, with some nodes exchanged. The function gives null for those that stay.</summary>
    public Formula Replace(Func<Formula, Formula?> replacement) =>
        replacement(this) ?? this with { Left = Left?.Replace(replacement), Right = Right?.Replace(replacement) };

    /// <summary>The value of a formula that has one symbol at most.</summary>
    public DoubleDouble At(DoubleDouble point) => Expand(point, terms: 1)[0];

    /// <summary>
    /// Its Taylor series there. A removable singularity costs some of the terms, and any other makes them NaN.
    /// </summary>
    public TaylorSeries Expand(DoubleDouble point, int terms) => Evaluate(TaylorSeries.At(point, terms)).ToTaylor();

    private LaurentSeries Evaluate(TaylorSeries variable)
    {
        LaurentSeries Constant(DoubleDouble value) => new(TaylorSeries.Constant(value, variable.Length));
        var (a, b) = (Left?.Evaluate(variable), Right?.Evaluate(variable));
        return Operation switch
        {
            Operation.Number => Constant(Number),
            Operation.Symbol => new(variable),
            Operation.Add => a!.Plus(b!),
            Operation.Subtract => a!.Plus(b! with { Series = -b.Series }),

            // A step switches its cofactor off, even where that has no value, as (1 − y)^2.5 has none past y = 1.
            Operation.Multiply or Operation.Divide when Left!.IsSwitchedOff(a!) => Constant(0),
            Operation.Multiply when Right!.IsSwitchedOff(b!) => Constant(0),
            Operation.Multiply => a!.Times(b!),
            Operation.Divide => a!.Over(b!),
            Operation.Power => a!.Power(b!.ToTaylor()),
            Operation.Exp => new(TaylorSeries.Exp(a!.ToTaylor())),
            Operation.Log => new(TaylorSeries.Log(a!.ToTaylor())),
            Operation.Sqrt => new(TaylorSeries.Sqrt(a!.ToTaylor())),
            Operation.Tanh => new(TaylorSeries.Tanh(a!.ToTaylor())),
            Operation.Expm1 => new(Expm1(a!.ToTaylor())),
            Operation.Sinh => Constant(0.5).Times(new(Expm1(a!.ToTaylor()) - Expm1(-a.ToTaylor()))),
            Operation.Cosh => Constant(0.5)
                .Times(new(TaylorSeries.Exp(a!.ToTaylor()) + TaylorSeries.Exp(-a.ToTaylor()))),
            _ => Constant(
                a!.ToTaylor()[0].High switch
                {
                    >= 0 => 1,
                    < 0 => 0,
                    _ => double.NaN,
                }
            ),
        };
    }

    /// <summary>eˣ − 1 = tanh(x/2) (eˣ + 1), in which nothing cancels at small x.</summary>
    private static TaylorSeries Expm1(TaylorSeries x)
    {
        var exp = TaylorSeries.Exp(x);
        return new(x.Length, (k, _) => k > 0 ? exp[k] : Transcendental.Apply(Elementary.Tanh, x[0] / 2) * (exp[0] + 1));
    }

    private bool IsSwitchedOff(LaurentSeries value) =>
        value.Series.LeadingZeros == value.Series.Length && Nodes().Exists(node => node.Operation == Operation.Step);
}

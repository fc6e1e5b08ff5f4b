namespace FrgGen.Problem;

/// <summary>
/// Samples a regulator's formula over all y. It refuses what is no regulator, and finds what the quadrature must know:
/// how high and wide the shape is, and how it ends.
/// </summary>
internal sealed class ShapeSurvey : IShapeSurvey
{
    // The samples are 5% apart, and reach from y = 1e-6 to 1e6.
    private const double Ratio = 1.05;
    private const int Count = 567;
    private const double First = 1e-6;

    // Below this share of its height a shape is zero even in extended precision.
    private const double Negligible = 1e-40;

    // The power that stands for an end which is flatter than any power, as that of exp(−y/(1 − y)).
    private const int FlatEnd = 99;

    private static readonly double[] Points = [.. Enumerable.Range(0, Count).Select(i => First * Math.Pow(Ratio, i))];

    private readonly string name;
    private readonly Formula formula;
    private readonly double[] values;

    // The first sample from which on the shape is negligible.
    private readonly int end;

    /// <exception cref="ArgumentException">The shape does not regulate, does not decay, or is too rough.</exception>
    public ShapeSurvey(string name, Formula formula)
    {
        (this.name, this.formula) = (name, formula);
        values = Array.ConvertAll(Points, y => formula.At(y).High);
        Height = HeightAtOrigin();

        // Far out in the tail, a denominator such as exp(y) − 1 overflows.
        end = 1 + Array.FindLastIndex(values, value => Math.Abs(value) > Negligible * Height);
        var broken = Array.FindIndex(values, value => !double.IsFinite(value));
        var overflows = broken >= 0 && broken <= end;
        if (
            end == Count
            || (overflows && broken > 0 && Math.Abs(values[broken - 1]) > Math.Max(Height, values[0]) * 1e6)
        )
        {
            throw Refusal("does not decay: it must fall off exponentially at large y, or end with a step(...)");
        }

        if (overflows || end == 0)
        {
            throw Refusal(Invariant($"has no value at y = {Points[Math.Max(0, broken)]:G3}"));
        }

        // A tail such as 1 − tanh(y) ends in rounding of either sign.
        if (Array.FindIndex(values, value => value < -1e-28 * Height) is >= 0 and var negative)
        {
            throw Refusal(Invariant($"does not regulate: it is negative at y = {Points[negative]:G3}"));
        }

        Edge = FindEdge();
        Inside = formula.Replace(node => node.Operation == Operation.Step ? Formula.Of(node.At(First)) : null);
        CheckSingularities();
        CheckNarrowPeaks();
        EdgePower = Edge is { } edge ? PowerAt(edge) : 0;
    }

    public double Height { get; }

    public DoubleDouble? Edge { get; }

    public double EdgePower { get; }

    /// <summary>The formula with each step at the value that it has up to the edge.</summary>
    public Formula Inside { get; }

    public double End => Edge?.High ?? Points[end];

    public double Steepness =>
        Enumerable
            .Range(0, end)
            .Max(i => Math.Abs(values[i + 1] - values[i]) / (Math.Sqrt(Points[i + 1]) - Math.Sqrt(Points[i]))) / Height;

    public double Reach(double share) =>
        Points[Math.Min(end, 1 + Array.FindLastIndex(values, value => value > share * Height))];

    /// <summary>The parts of a formula whose zeros are its zeros.</summary>
    private static IEnumerable<Formula> Factors(Formula part) =>
        part.Operation switch
        {
            Operation.Multiply => [.. Factors(part.Left!), .. Factors(part.Right!)],
            Operation.Divide or Operation.Power or Operation.Sqrt => Factors(part.Left!),
            _ => [part],
        };

    private double HeightAtOrigin()
    {
        // Without a series at the origin, as for exp(−√y), two small values of y show the limit.
        var (near, nearer) = (formula.At(1e-10).High, formula.At(1e-14).High);
        var height = formula.Expand(0, RegulatorShape.OriginTerms)[0].High;
        height =
            double.IsFinite(height) && Math.Abs(height - nearer) <= 0.01 * Math.Abs(height) ? height
            : Math.Abs(nearer) > 1.1 * Math.Abs(near) ? throw Refusal("is infinite at y = 0, and must be finite there")
            : Math.Abs(nearer) < 0.9 * Math.Abs(near) ? 0
            : nearer;
        return height > 0 && double.IsFinite(height)
            ? height
            : throw Refusal(
                double.IsFinite(height)
                    ? "does not regulate: it must be positive at y = 0, to give the slow modes a mass"
                    : "has no value at y = 0"
            );
    }

    /// <summary>The places within the shape's reach at which a part of the formula changes its sign.</summary>
    private IEnumerable<DoubleDouble> Zeros(Formula part)
    {
        var signs = Array.ConvertAll(Points[..(end + 1)], y => part.At(y).High < 0);
        foreach (var i in Enumerable.Range(0, end).Where(i => signs[i] != signs[i + 1]))
        {
            var (below, _) = Interval.Bisect<DoubleDouble>(Points[i], Points[i + 1], y =>
                part.At(y).High < 0 == signs[i]
            );
            yield return part.At(below.High).High == 0 ? below.High : below;
        }
    }

    private DoubleDouble? FindEdge()
    {
        // A flat end is negligible before its step, and needs no edge.
        List<DoubleDouble> joints =
        [
            .. formula
                .Nodes()
                .Where(node => node.Operation == Operation.Step)
                .SelectMany(step => Zeros(step.Left!))
                .OrderBy(y => y.High),
        ];
        if (joints is not [var first, ..])
        {
            return null;
        }

        return first.High >= Points[end - 1] && values[end] == 0
            ? first
            : throw Refusal(
                Invariant($"is too rough: it has a joint at y = {first.High:G4}, and a step may only end the shape")
            );
    }

    /// <summary>A denominator or a radicand that vanishes inside leaves a pole or a kink between the samples.</summary>
    private void CheckSingularities()
    {
        var delicate = Inside
            .Nodes()
            .Select(node =>
                node.Operation switch
                {
                    Operation.Divide => node.Right,
                    Operation.Sqrt or Operation.Log => node.Left,
                    Operation.Power when node.Right!.Expand(1, 2).AsWholeNumber() is not >= 0 => node.Left,
                    _ => null,
                }
            );
        foreach (var zero in delicate.OfType<Formula>().SelectMany(Factors).SelectMany(Zeros))
        {
            var isAtEdge = Edge is { } edge && zero.High > edge.High * (1 - 1e-12);
            if (!isAtEdge && Math.Abs(formula.At(zero * 0.99).High) > Negligible * Height)
            {
                throw Refusal(Invariant($"is too rough: it is singular at y = {zero.High:G4}"));
            }
        }
    }

    /// <summary>
    /// A peak between the samples would lie between the nodes of every quadrature too, and be ignored. It shows as a sharp
    /// turn in the argument of an exponential, or in a denominator.
    /// </summary>
    private void CheckNarrowPeaks()
    {
        // A Gaussian with this second difference in its exponent is as wide as the samples are apart.
        const double SharpTurn = 4;
        foreach (
            var node in Inside
                .Nodes()
                .Where(node => node.Operation is Operation.Exp or Operation.Tanh or Operation.Divide)
        )
        {
            var isQuotient = node.Operation == Operation.Divide;
            var part = Array.ConvertAll(Points[..end], y => (isQuotient ? node.Right! : node.Left!).At(y).High);
            for (var i = 1; i + 1 < end; i++)
            {
                var (before, after) = (part[i] - part[i - 1], part[i + 1] - part[i]);
                var atTurn = part[i] - (Math.Pow(before + after, 2) / (8 * (after - before)));
                if (before * after < 0 && Math.Abs(after - before) > SharpTurn * (isQuotient ? Math.Abs(atTurn) : 1))
                {
                    throw Refusal(Invariant($"is too rough: it has a narrow peak near y = {Points[i]:G2}"));
                }
            }
        }
    }

    /// <summary>From the values at two small distances from the edge, one of which is twice the other.</summary>
    private double PowerAt(DoubleDouble edge)
    {
        // Near enough that the next power changes the result by little, and far enough for an expanded polynomial.
        const double Distance = 1e-4;
        double Inward(double share) => Inside.At(edge - (edge * share)).High;
        double Estimate(double share) => Math.Log2(Inward(2 * share) / Inward(share));
        var power = Math.Round((2 * Estimate(Distance)) - Estimate(2 * Distance), 4);
        power = double.IsFinite(power) ? Math.Min(power, FlatEnd) : FlatEnd;
        return power >= 1 && Math.Abs(Inward(1e-20)) < 1e-15 * Height
            ? power
            : throw Refusal(
                Invariant($"is too rough: it must vanish at least linearly where it ends, at y = {edge.High:G4}")
            );
    }

    private ArgumentException Refusal(string cause) => new($"The regulator {name} {cause}.");
}

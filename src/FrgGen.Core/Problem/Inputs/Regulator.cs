using System.Globalization;
using System.Reflection;

namespace FrgGen;

/// <summary>The shape of the infrared regulator R = Z k² α r(y), with y = q²/k².</summary>
/// <remarks>
/// To build in another shape, add a property that passes it to the constructor as a function of a Taylor series. Then
/// add its name to <see cref="Find"/>, to the message of <see cref="Parse"/>, and to the help of the tool.
/// </remarks>
public sealed class Regulator
{
    private readonly Func<TaylorSeries, TaylorSeries>? shape;

    /// <summary>With no shape it is e^(−y) for an edge power of 0, and else that power of 1 − y. Wetterich's is a case of its own.</summary>
    private Regulator(string name, int edgePower = 0, Func<TaylorSeries, TaylorSeries>? shape = null) =>
        (Name, EdgePower, this.shape) = (name, edgePower, shape);

    private Regulator(string text, IRegulatorShape formula)
        : this(text, (int)formula.Survey.EdgePower, y => formula.Expand(y[0])) => Formula = formula;

    /// <summary>e^(−y).</summary>
    public static Regulator Exponential { get; } = new("exponential");

    /// <summary>y/(e^y − 1).</summary>
    public static Regulator Wetterich { get; } = new("wetterich");

    /// <summary>1 − y below y = 1.</summary>
    public static Regulator Litim { get; } = new("litim", 1);

    /// <summary>The name under which results report the regulator.</summary>
    public string Name { get; }

    /// <summary>The whole part of the power with which the shape ends at its edge, or 0 if it goes on for ever.</summary>
    internal int EdgePower { get; }

    /// <summary>The y at which a shape with an edge ends.</summary>
    internal DoubleDouble Edge => Formula?.Survey.Edge ?? 1;

    /// <summary>The same as a momentum.</summary>
    internal double EdgeMomentum => Math.Sqrt(Edge.High);

    /// <summary>Whether it ends with a power that is not whole, as (1 − y)^2.5 does.</summary>
    internal bool HasFractionalEdge => Formula is { } formula && formula.Survey.EdgePower != EdgePower;

    /// <summary>r(0).</summary>
    internal double Height => Formula?.Survey.Height ?? 1;

    /// <summary>Null unless the shape was given as a formula.</summary>
    internal IRegulatorShape? Formula { get; }

    /// <summary>
    /// The unit of the default range of α: (1 − y)ⁿ is about e^(−n y), which divides the best α by n. A formula
    /// is compared with the exponential that has its height and its half width.
    /// </summary>
    internal double AlphaUnit =>
        Formula is { } formula ? formula.Survey.Reach(0.5) / (Math.Log(2) * Height) : 1.0 / Math.Max(1, EdgePower);

    /// <summary>(1 − y)ⁿ below y = 1. An ansatz of order s needs n > s/2.</summary>
    /// <param name="power">n, from 2 to 9.</param>
    public static Regulator Theta(int power) =>
        power is >= 2 and <= 9
            ? new($"theta{power}", power)
            : throw new ArgumentOutOfRangeException(nameof(power), "The power of a theta regulator is 2 to 9.");

    /// <summary>A regulator of one's own, such as <c>y => TaylorSeries.Exp(-y * y)</c>.</summary>
    /// <param name="name">Its name in results.</param>
    /// <param name="shape">
    /// r(y) without α. It must fall off about like e^(−y) or faster, or end at y = 1. <see cref="Parse"/> takes wider shapes too.
    /// </param>
    /// <param name="edgePower">
    /// For a shape that ends at y = 1, the power of 1 − y with which it does; otherwise 0.
    /// </param>
    public static Regulator Custom(string name, Func<TaylorSeries, TaylorSeries> shape, int edgePower = 0)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(shape);
        ArgumentOutOfRangeException.ThrowIfNegative(edgePower);
        return new(name, edgePower, shape);
    }

    /// <summary>
    /// A built-in regulator by its name, or a shape as a formula in y, such as <c>y/(exp(y) - 1)</c> or
    /// <c>(1 - y)^3 * step(1 - y)</c>. The formula is its name, under which it is saved and loaded.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The formula cannot be read, or its shape does not regulate, does not decay or is too rough.
    /// </exception>
    public static Regulator Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        var spaced = string.Concat(
            text.Select(c => char.IsControl(c) || char.GetUnicodeCategory(c) == UnicodeCategory.Format ? ' ' : c)
        );
        var name = string.Join(' ', spaced.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
        if (Find(name.ToLowerInvariant()) is { } builtIn)
        {
            return builtIn;
        }

        return name.Length is > 1 and < 40 && char.IsLetter(name[0]) && name.All(char.IsAsciiLetterOrDigit)
            ? throw new ArgumentException(
                $"The regulator is exponential, wetterich, litim or one of theta2 to theta9, or a formula in y, "
                    + $"not '{name}'.\n  {name}\n  ^"
            )
            : new(name, ShapeOf(name));
    }

    /// <summary>The language of formulas stands on the core, which therefore reaches it by name.</summary>
    private static IRegulatorShape ShapeOf(string formula) =>
        Type.GetType("FrgGen.Problem.RegulatorShape, FrgGen.Runtime") is { } reader
            ? (IRegulatorShape)
                reader.GetConstructors()[0].Invoke(BindingFlags.DoNotWrapExceptions, null, [formula], null)
            : throw new NotSupportedException(
                "A regulator as a formula needs the package FrgGen. Regulator.Custom takes one as code."
            );

    /// <summary>The regulator's name.</summary>
    public override string ToString() => Name;

    /// <summary>
    /// The built-in regulator of this name, such as <c>wetterich</c> or <c>theta3</c>, if there is one.
    /// </summary>
    public static Regulator? Find(string name) =>
        name switch
        {
            "exponential" => Exponential,
            "wetterich" => Wetterich,
            "litim" => Litim,
            ['t', 'h', 'e', 't', 'a', >= '2' and <= '9'] => Theta(name[^1] - '0'),
            _ => null,
        };

    /// <summary>The Taylor coefficients of r at a point where it does not vanish.</summary>
    internal void Expand<T>(T y, Span<T> taylor)
        where T : unmanaged, IReal<T>, IArithmetic<T>
    {
        if (this == Wetterich)
        {
            ExpandWetterich(y, taylor);
            return;
        }

        var series = shape?.Invoke(TaylorSeries.At(y.Widened));
        T factor = series is null && EdgePower == 0 ? T.Apply(Elementary.Exp, -y) : 1;
        for (var k = 0; k < taylor.Length; k++)
        {
            taylor[k] = series is not null ? T.From(series[k]) : factor * Real.Pow(1 - y, EdgePower - k);
            factor = -factor * (EdgePower == 0 ? 1 : EdgePower - k) / (k + 1);
        }
    }

    /// <summary>
    /// Inverts (e^y − 1)/y, whose Taylor coefficients Σₙ yⁿ/(n! k! (n + k + 1)) have no cancellation at any y.
    /// </summary>
    private static void ExpandWetterich<T>(T y, Span<T> taylor)
        where T : unmanaged, IReal<T>, IArithmetic<T>
    {
        Span<T> inverse = stackalloc T[taylor.Length];
        T power = 1;
        for (var n = 0; n <= y.Leading || power.Leading > T.Epsilon * inverse[0].Leading; n++)
        {
            for (int k = 0, factorial = 1; k < inverse.Length; factorial *= ++k)
            {
                inverse[k] += power / ((n + k + 1.0) * factorial);
            }

            power = power * y / (n + 1);
        }

        for (var k = 0; k < taylor.Length; k++)
        {
            T sum = k == 0 ? 1 : 0;
            for (var j = 1; j <= k; j++)
            {
                sum -= inverse[j] * taylor[k - j];
            }

            taylor[k] = sum / inverse[0];
        }
    }
}

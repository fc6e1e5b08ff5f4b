namespace FrgGen.FixedPoints;

/// <summary>
/// How a fixed point's numbers change with α. No exact one does, so their slope is a lower bound on the truncation's error.
/// </summary>
internal sealed class AlphaDrift
{
    // The slopes are read over this factor in α.
    private const double Step = 1.2;

    // An exponent is doubted if its slope in log α is above this share of it. Doubling α then moves it by a quarter.
    private const double SteepSlope = 0.35;

    // An α within this factor of the natural one is an ordinary choice.
    private const double OrdinaryAlpha = 2;

    // Beyond it, the exponents may differ by these shares from those at the natural α.
    private const double EtaDrift = 0.25;
    private const double NuDrift = 0.02;

    // Rough solves do not resolve smaller changes.
    private const double Noise = 1e-4;

    private readonly RoughFixedPoint located;
    private readonly GridSolution here;
    private readonly GridSolution? beside;
    private readonly double natural;

    // How far α is from the natural one, in log α.
    private readonly double distance;

    public AlphaDrift(RoughFixedPoint located, GridSolution here)
    {
        (this.located, this.here) = (located, here);
        var alpha = located.Problem.Alpha.High;
        natural = located.Problem.Model.Traits.OrdersCountDerivatives ? NaturalAlpha.Of(located.Problem) : alpha;
        distance = Math.Abs(Math.Log(alpha / natural));
        beside = At(natural < alpha ? alpha / Step : alpha * Step);
    }

    /// <summary>Every mode of an observable's spectrum needs its partner at the other α, which may come one place later.</summary>
    private int ModesToMatch => here.Spectra.Skip(1).Select(spectrum => spectrum.Count + 1).DefaultIfEmpty().Max();

    /// <summary>How far an ordinary change of α, or the way to the natural one, moves a mode of one of the spectra.</summary>
    public double Uncertainty(int spectrum, Perturbation mode) =>
        beside?.Spectra.ElementAtOrDefault(spectrum) is { Count: > 0 } moved
            ? Slope(mode.Value.Re, mode.NearestIn(moved).Re) * Math.Max(Math.Log(OrdinaryAlpha), distance)
            : 0;

    /// <summary>One doubt at most: that with a better α, if there is one.</summary>
    public IEnumerable<Remark> Doubts() => (FarFromStationary() ?? Steep()) is { } doubt ? [doubt] : [];

    private static double Slope(DoubleDouble value, DoubleDouble moved) =>
        Math.Abs((moved - value).High) / Math.Log(Step);

    private GridSolution? At(DoubleDouble alpha) =>
        SolveException.OrNull(() =>
            new Continuation(located, ParameterAxis.Alpha).MoveTo(alpha).WithKinds(here.Observables, ModesToMatch)
        );

    private Remark? FarFromStationary()
    {
        // Two digits are what a user would type.
        var better = DoubleDouble.Parse(Invariant($"{natural:G2}"));

        // On the way to a stationary point the slope falls. One that is too small to explain the difference shows that
        // this α is the stationary one, as 1 is for Litim's regulator.
        bool Differs(Func<GridSolution, DoubleDouble> exponent, GridSolution there, double share) =>
            Math.Abs((exponent(here) - exponent(there)).High) is var difference
            && difference > (share * Math.Abs(exponent(there).High)) + Noise
            && (beside is null || Slope(exponent(here), exponent(beside)) * distance > difference / 2);
        return
            distance > Math.Log(OrdinaryAlpha)
            && At(better) is { } there
            && (Differs(run => run.Eta, there, EtaDrift) || Differs(run => run.Nu, there, NuDrift))
            ? Doubt(
                "alpha-far-from-stationary",
                $"alpha = {located.Problem.Alpha} is far from where the exponents are stationary. "
                    + $"A better one is about alpha = {better}, which gives eta = {there.Eta.High:0.0000} and nu = "
                    + $"{there.Nu.High:0.000}."
            )
            : null;
    }

    private Remark? Steep()
    {
        string[] changes =
        [
            .. from exponent in beside is null ? [] : Exponents(beside)
            where Slope(exponent.Value, exponent.Moved) > (SteepSlope * Math.Abs(exponent.Value.High)) + Noise
            select Invariant($"{exponent.Name} from {exponent.Value.High:G3} to {exponent.Moved.High:G3}"),
        ];
        return changes.Length == 0
            ? null
            : Doubt(
                "alpha-dependence",
                $"A change of alpha by {Step - 1:0%} moves {string.Join(", and ", changes)}. No exact exponent depends on alpha, so this "
                    + $"truncation does not determine {(changes.Length == 1 ? "that one" : "these")} here, whatever the numerical error."
            );
    }

    private IEnumerable<(string Name, DoubleDouble Value, DoubleDouble Moved)> Exponents(GridSolution moved)
    {
        yield return ("eta", here.Eta, moved.Eta);
        yield return ("nu", here.Nu, 1 / here.ThermalMode.NearestIn(moved.Modes).Re);
        if (here.OmegaMode is { } omega)
        {
            yield return ("omega", -omega.Value.Re, -omega.NearestIn(moved.Modes).Re);
        }

        foreach (var (output, value, there) in here.Observables.Zip(here.Readings, moved.Readings))
        {
            if (output is { IsUniversal: true, IsOutput: true })
            {
                yield return (output.Name, value.Value, there.Value);
            }
        }
    }
}

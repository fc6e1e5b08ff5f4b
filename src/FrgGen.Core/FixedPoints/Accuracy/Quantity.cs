namespace FrgGen.FixedPoints;

/// <summary>A reported number, which can be read from any other solve of the problem too. The differences are its errors.</summary>
/// <param name="In">Reads it. An eigenvalue is the one nearest to the reported one.</param>
/// <param name="Size">Its natural size, where that is above 1.</param>
internal sealed record Quantity(Func<GridSolution, ComplexDoubleDouble> In, double Size = 1)
{
    public static Quantity Eta { get; } = Real(run => run.Eta);

    public static Quantity Nu(GridSolution reported) =>
        Real(run => reported.Relevant == 0 ? 0 : 1 / reported.ThermalMode.NearestIn(run.Modes).Re);

    public static Quantity Omega(GridSolution reported) =>
        Real(run => (reported.OmegaMode ?? reported.Modes[^1]).NearestIn(run.Modes).Re);

    /// <summary>ρ₀ grows with N.</summary>
    public static Quantity Minimum(double rho0) => Real(run => run.Rho0 ?? 0) with { Size = Math.Max(1, rho0) };

    public static Quantity Eigenvalue(SpectrumOf spectrum, Perturbation reported) =>
        new(run => reported.NearestIn(spectrum(run)));

    public static Quantity Real(Func<GridSolution, DoubleDouble> read) => new(run => new(read(run), 0));

    /// <summary>The largest distance of η, ν and ω from their values in another solve.</summary>
    public static double ExponentDistance(GridSolution reported, GridSolution? other) =>
        new[] { Eta, Nu(reported), Omega(reported) }.Max(exponent => exponent.Distance(reported, other));

    /// <summary>It is 1 if the other solve has failed.</summary>
    public double Distance(GridSolution run, GridSolution? other) => other is null ? 1 : In(run).DistanceTo(In(other));
}

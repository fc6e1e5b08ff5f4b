namespace FrgGen.FixedPoints;

/// <summary>Picks the same spectrum from every solve of a problem.</summary>
internal delegate IReadOnlyList<Perturbation> SpectrumOf(GridSolution run);

/// <summary>One solve at one resolution. It knows nothing of its own error.</summary>
internal sealed record GridSolution(
    Resolution Resolution,
    Profile Profile,
    DoubleDouble? Rho0,
    IReadOnlyList<Perturbation> Modes,
    BoundaryErrorExponent BoundaryExponent
)
{
    // A V that is smaller than this everywhere is zero.
    private const double GaussianPotential = 1e-9;

    // At an upper critical dimension the Gaussian point is a double root, which Newton's method only creeps towards.
    private const double MarginalPotential = 1e-3;

    /// <summary>The unit of the grid's extent: ρ₀, unless that is at the origin or does not exist.</summary>
    public double Unit { get; init; } = Rho0 is { High: var rho0 } && rho0 > 1e-6 * Resolution.Extent ? rho0 : 1;

    public Numerics Numerics => Resolution.InUnitsOf(Unit);

    public DoubleDouble Eta => Profile.Eta;

    /// <summary>
    /// The mode of the temperature. It is the leading one, except at an isotropic point: there it is the one that
    /// keeps the point's symmetry, and an anisotropy may be more relevant. That takes the kinds of the modes.
    /// </summary>
    public Perturbation ThermalMode =>
        Modes.Where(mode => mode.Value.Re.High > 0).MinBy(mode => mode.AnisotropicShare) ?? Modes[0];

    /// <summary>Without a relevant direction there is no diverging length, and no such exponent.</summary>
    public DoubleDouble Nu => ThermalMode.Value.Re.High > 0 ? 1 / ThermalMode.Value.Re : double.NaN;

    /// <summary>The mode of ω, if the list reaches it.</summary>
    public Perturbation? OmegaMode => Modes.FirstOrDefault(mode => mode.CanBeOmega);

    public int Relevant => Modes.Count(mode => mode.Value.Re.High > 0);

    /// <summary>What has been read beside the eigenvalues.</summary>
    public IReadOnlyList<Observable> Observables { get; init; } = [];

    /// <summary>One for each of the observables.</summary>
    public IReadOnlyList<Reading> Readings { get; init; } = [];

    /// <summary>The fixed point's own modes, and then those of each observable that has any.</summary>
    public IEnumerable<IReadOnlyList<Perturbation>> Spectra =>
        Readings.Select(reading => reading.Spectrum).Prepend(Modes).OfType<IReadOnlyList<Perturbation>>();

    /// <summary>
    /// What a solve on another grid needs to find the same modes. Null unless their kinds were asked for.
    /// </summary>
    public KnownModes? KnownModes { get; init; }

    /// <summary>The same solve with some of the modes of each spectrum.</summary>
    public GridSolution Keeping(Func<SpectrumOf, IEnumerable<Perturbation>> kept) =>
        this with
        {
            Modes = [.. kept(run => run.Modes)],
            Readings =
            [
                .. Readings.Select(
                    (reading, i) =>
                        reading.Spectrum is null
                            ? reading
                            : reading with
                            {
                                Spectrum = [.. kept(run => run.Readings[i].Spectrum!)],
                            }
                ),
            ],
        };

    /// <summary>Without the modes that look like those of the grid's borders.</summary>
    public GridSolution WithoutBorderModes() => Keeping(spectrum => spectrum(this).Where(mode => !mode.LooksSpurious));

    /// <summary>Refuses the Gaussian fixed point, and any with another number of relevant directions.</summary>
    public void CheckIdentity(
        FixedPointProblem problem,
        string advice = "Try another alpha or regulator, or start from a saved fixed point."
    )
    {
        if (Mismatch(problem) is { } mismatch)
        {
            throw new SolveException(Failure.WrongFixedPoint, $"The fixed point found {mismatch}. {advice}");
        }
    }

    private string? Mismatch(FixedPointProblem problem)
    {
        var isMarginal =
            problem.Model.Traits.HasCanonicalDimensions && problem.Dimension.High >= problem.UpperCriticalDimension;
        var zero = isMarginal ? MarginalPotential : GaussianPotential;
        if (Array.TrueForAll(Profile.Values[0], value => Math.Abs(value.High) < zero))
        {
            return "is the Gaussian one";
        }

        var relevant = Relevant;
        if (relevant != problem.Relevant)
        {
            var atLeast = relevant == Modes.Count ? "at least " : "";
            return $"has {atLeast}{relevant} relevant direction{(relevant == 1 ? "" : "s")}, not {problem.Relevant}";
        }

        if (OmegaMode is null)
        {
            return "has no irrelevant direction on this grid";
        }

        return relevant > 0 && ThermalMode.Value.Im != 0
            ? "has a complex leading eigenvalue, and so no exponent nu"
            : null;
    }
}

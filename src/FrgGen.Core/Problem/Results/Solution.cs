namespace FrgGen;

/// <summary>The numerical error of a number by its source. The error of the truncation is not part of it.</summary>
/// <param name="Compactification">From ending the grid at a finite ρ. The name is that of arXiv:2404.18707.</param>
/// <param name="Discretization">From the finite number of points.</param>
/// <param name="Integration">From the quadrature of the loops.</param>
/// <param name="Rounding">From the number type.</param>
/// <param name="Jacobian">From a stability matrix by differences.</param>
public readonly record struct ErrorBudget(
    double Compactification,
    double Discretization,
    double Integration,
    double Rounding,
    double Jacobian
)
{
    /// <summary>The sum.</summary>
    public double Total => Compactification + Discretization + Integration + Rounding + Jacobian;
}

/// <summary>A computed number and its numerical error.</summary>
/// <param name="Digits">The number, with every digit computed.</param>
/// <param name="Budget">Its error by source.</param>
public readonly record struct Estimate(DoubleDouble Digits, ErrorBudget Budget)
{
    /// <summary>The number as a double.</summary>
    public double Value => (double)Digits;

    /// <summary>The absolute error.</summary>
    public double Error => Budget.Total;
}

/// <summary>An eigenvalue of the stability matrix. Both parts carry the error of the complex number.</summary>
/// <param name="Re">The real part, which is positive for a relevant direction.</param>
/// <param name="Im">The imaginary part.</param>
public readonly record struct Eigenvalue(Estimate Re, Estimate Im)
{
    /// <summary>What it stands for, or null where that cannot be told, as in a hand-written flow.</summary>
    public EigenvalueKind? Kind { get; init; }
}

/// <summary>
/// The change of each function along an eigendirection, scaled so that its largest value in the first third of the grid
/// is 1.
/// </summary>
/// <param name="Re">The real part.</param>
/// <param name="Im">The imaginary part.</param>
public sealed record Eigenfunction(Profile Re, Profile Im);

/// <summary>
/// The perturbations of a fixed point that transform with one rank. An eigenvalue y has the dimension d − y.
/// </summary>
public sealed record Sector
{
    internal Sector(int rank, IReadOnlyList<Eigenvalue> eigenvalues) => (Rank, Eigenvalues) = (rank, eigenvalues);

    /// <summary>The rank L.</summary>
    public int Rank { get; }

    /// <summary>By descending real part, and then by descending imaginary part.</summary>
    public IReadOnlyList<Eigenvalue> Eigenvalues { get; }

    /// <summary>One for each eigenvalue if <see cref="SolveOptions.Eigenfunctions"/> asked for them.</summary>
    public IReadOnlyList<Eigenfunction> Eigenfunctions { get; internal init; } = [];

    /// <summary>The leading eigenvalue.</summary>
    public Estimate Y => Eigenvalues[0].Re;
}

/// <summary>The exponents of a relevant direction other than the temperature, with the eigenvalue y.</summary>
/// <param name="Eigenvalue">The number of y in the list of eigenvalues, from 1.</param>
/// <param name="Nu">1/y, with which the correlation length diverges along this direction.</param>
/// <param name="Phi">The crossover exponent φ = y ν.</param>
public sealed record Crossover(int Eigenvalue, ValueWithError Nu, ValueWithError Phi);

/// <summary>A fixed point and its exponents.</summary>
public sealed record Solution
{
    internal Solution(FlowDefinition model, SolveOptions options, Profile fixedPoint, Numerics numerics)
    {
        Model = model;
        Options = options;
        FixedPoint = fixedPoint;
        Numerics = numerics;
    }

    /// <summary>The model that was solved.</summary>
    public FlowDefinition Model { get; }

    /// <summary>The options that give this result, with the regulator and every parameter filled in.</summary>
    public SolveOptions Options { get; internal init; }

    /// <summary>The anomalous dimension.</summary>
    public Estimate Eta { get; internal init; }

    /// <summary>
    /// ν = 1/e₁. At the isotropic point of a model with anisotropies, it is that of the isotropic model: 1/e for the
    /// relevant eigenvalue whose eigenvector is isotropic.
    /// </summary>
    public Estimate Nu { get; internal init; }

    /// <summary>In a model with anisotropies, the exponents of the relevant directions other than that of ν.</summary>
    public IReadOnlyList<Crossover> Crossovers { get; internal init; } = [];

    /// <summary>
    /// Minus the real part of the first irrelevant eigenvalue that is neither redundant nor transverse.
    /// </summary>
    public Estimate Omega { get; internal init; }

    /// <summary>The potential's outermost minimum, if it has one.</summary>
    public Estimate? Rho0 { get; internal init; }

    /// <summary>The [Output] numbers of a hand-written flow, by name.</summary>
    public IReadOnlyDictionary<string, Estimate> Outputs { get; internal init; } =
        System.Collections.ObjectModel.ReadOnlyDictionary<string, Estimate>.Empty;

    /// <summary>By descending real part, and then by descending imaginary part.</summary>
    public IReadOnlyList<Eigenvalue> Eigenvalues { get; internal init; } = [];

    /// <summary>
    /// One for each eigenvalue if <see cref="SolveOptions.Eigenfunctions"/> asked for them, but none for a whole
    /// spectrum.
    /// </summary>
    public IReadOnlyList<Eigenfunction> Eigenfunctions { get; internal init; } = [];

    /// <summary>The operators of <see cref="SolveOptions.Rank"/>, if that is set.</summary>
    public Sector? Sector { get; internal init; }

    /// <summary>The fixed-point functions.</summary>
    public Profile FixedPoint { get; private init; }

    /// <summary>The units of <see cref="Rho0"/>, the functions and the eigenfunctions.</summary>
    public Units Units => Rescaled is null ? Units.Rescaled : Units.Usual;

    /// <summary>The discretization that gave the numbers.</summary>
    public Numerics Numerics { get; }

    /// <summary>The regulator used.</summary>
    public Regulator Regulator => Options.Regulator!;

    /// <summary>What a user should know before trusting the numbers, with the doubts last.</summary>
    public IReadOnlyList<Remark> Remarks
    {
        get;
        internal init => field = InOrder(value);
    } = [];

    /// <summary>The messages of the <see cref="Remarks"/>.</summary>
    public IReadOnlyList<string> Warnings => [.. Remarks.Select(remark => remark.Message)];

    /// <summary>The limits of the truncation that no numerical error covers, beside that of its order in derivatives.</summary>
    public IReadOnlyList<string> Caveats => Anisotropy.Caveats(Model);

    /// <summary>
    /// Whether the errors of η, ν, ω and of further exponents, such as z, are all within the tolerance. Only automatic
    /// numerics promise that.
    /// </summary>
    public bool MeetsTolerance => LargestError <= Options.Tolerance;

    /// <summary>The solution from which this one was converted, if it was.</summary>
    internal Solution? Rescaled { get; private init; }

    /// <summary>The value of each observable, and whether the tolerance applies to it.</summary>
    internal IReadOnlyList<(Estimate Value, bool IsControlled)> Observed { get; init; } = [];

    /// <summary>The numbers to which the tolerance applies.</summary>
    internal Estimate[] Controlled =>
        [Eta, Nu, Omega, .. Observed.Where(entry => entry.IsControlled).Select(entry => entry.Value)];

    internal double LargestError => Controlled.Aggregate(0.0, (largest, value) => Math.Max(largest, value.Error));

    /// <summary>The largest of each kind of error among them.</summary>
    internal ErrorBudget WorstErrors =>
        new(
            Controlled.Max(value => value.Budget.Compactification),
            Controlled.Max(value => value.Budget.Discretization),
            Controlled.Max(value => value.Budget.Integration),
            Controlled.Max(value => value.Budget.Rounding),
            Controlled.Max(value => value.Budget.Jacobian)
        );

    internal Solution With(params IEnumerable<Remark> more) => this with { Remarks = [.. Remarks, .. more] };

    /// <summary>The same solution in other units. A saved file and a sector's eigenfunctions stay rescaled.</summary>
    /// <exception cref="ArgumentException">The flow is hand-written, and so has its author's units.</exception>
    public Solution In(Units units)
    {
        var scale = UnitScale.Of(units, Model, Options.Dimension);
        if (units == Units || units == Units.Rescaled)
        {
            return units == Units ? this : Rescaled!;
        }

        var isExtended = Options.Precision == Precision.Extended;
        scale = isExtended ? UnitScale.Extended(Options.Dimension) : scale;
        var v = scale.Rho;

        var lost = Math.Abs(Rho0?.Value ?? 0) * (isExtended ? UnitScale.ExtendedError : UnitScale.DoubleError);
        return this with
        {
            Rescaled = this,
            FixedPoint = scale.Convert(FixedPoint, Model),
            Eigenfunctions =
            [
                .. Eigenfunctions.Select(mode => new Eigenfunction(
                    scale.Convert(mode.Re, Model),
                    scale.Convert(mode.Im, Model)
                )),
            ],
            Rho0 = Rho0 is var (digits, (ending, grid, loop, rounding, jacobian))
                ? new(
                    isExtended ? scale.Factor * digits : v * digits.High,
                    new(v * ending, v * grid, v * loop, v * (rounding + lost), v * jacobian)
                )
                : null,
        };
    }
}

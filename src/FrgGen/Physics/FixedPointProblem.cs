namespace FrgGen.Physics;

/// <summary>The equations to solve, whatever their discretization: a model with all its parameters.</summary>
internal sealed record FixedPointProblem(
    FlowDefinition Model,
    DoubleDouble Dimension,
    DoubleDouble N,
    Regulator Regulator,
    DoubleDouble Alpha,
    DoubleDouble[] Parameters
)
{
    public DoubleDouble RhoEta { get; init; }

    public int Relevant { get; init; } = 1;

    public int Threads { get; init; } = 1;

    public int VectorBits { get; init; }

    public CancellationToken Cancellation { get; init; }

    public IProgress<ProgressReport>? Progress { get; init; }

    public DoubleDouble[] KernelParameters => [Dimension, N, .. Parameters];

    /// <summary>Whether the model has an anomalous dimension.</summary>
    public bool HasEta => Model.Functions.Any(function => function.Normalized);

    /// <summary>
    /// The dimension at which the fixed point leaves the Gaussian one: 4 for the critical point, 3 for the tricritical.
    /// </summary>
    public double UpperCriticalDimension => 2.0 * (Relevant + 1) / Relevant;

    /// <summary>Checks the options, and fills in their defaults.</summary>
    public static FixedPointProblem Create(FlowDefinition model, SolveOptions options, CancellationToken cancellation)
    {
        var regulator = options.Regulator
            ?? (OptionCheck.IsSmoothEnough(model, Regulator.Litim) ? Regulator.Litim : Regulator.Exponential);
        OptionCheck.Check(model, options, regulator);
        if (options.Start is { } start && start.IndexOf(model.Functions[0].Name) < 0)
        {
            throw new ArgumentException(
                $"The start has no function '{model.Functions[0].Name}', which {model.Name} needs."
            );
        }

        DoubleDouble ValueOf(KeyValuePair<string, string> parameter) =>
            options.Parameters is { } given && given.TryGetValue(parameter.Key, out var value)
                ? value
                : DoubleDouble.Parse(parameter.Value);
        DoubleDouble[] parameters = [.. model.Parameters.Select(ValueOf)];
        return new FixedPointProblem(model, options.Dimension, options.N, regulator, options.Alpha, parameters)
        {
            RhoEta = options.RhoEta,
            Relevant = options.Relevant,
            Threads = options.Threads,
            VectorBits = options.VectorBits,
            Cancellation = cancellation,
        };
    }

    /// <summary>The options that ask for this problem, with nothing left to a default, and with no start.</summary>
    public SolveOptions Describe(SolveOptions options) =>
        options with
        {
            N = N,
            Dimension = Dimension,
            Regulator = Regulator,
            Alpha = Alpha,
            RhoEta = RhoEta,
            Relevant = Relevant,
            Parameters = Model
                .Parameters.Zip(Parameters)
                .ToDictionary(entry => entry.First.Key, entry => entry.Second)
                .AsReadOnly(),
            Start = null,
        };

    /// <summary>
    /// Refuses an ansatz where the fixed point is known not to exist. Nothing is known of a hand-written flow.
    /// </summary>
    public void CheckExistence()
    {
        var d = Dimension.High;
        var kind =
            Relevant == 1 ? "critical"
            : Relevant == 2 ? "tricritical"
            : "multicritical";
        var reason =
            Model.IsHandWritten ? null
            : d >= UpperCriticalDimension
                ? Invariant(
                    $"it merges with the Gaussian one at d = {UpperCriticalDimension:0.####}, and from "
                        + $"there up the exponents are those of mean-field theory. Try a smaller d"
                )
            : d <= 2 && N.High > 2
                ? "a continuous symmetry cannot break in two dimensions or fewer (Mermin-Wagner). Try d > 2, or N < 2"
            : d <= 2 && !HasEta
                ? "with eta = 0 the field has no positive dimension there. Try d > 2, or a model of second order"
            : null;
        if (reason is not null)
        {
            throw new SolveException(
                Failure.NoFixedPoint,
                $"No {kind} fixed point exists at d = {Dimension}, N = {N}: {reason}."
            );
        }
    }
}

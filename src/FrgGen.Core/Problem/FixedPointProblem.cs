namespace FrgGen.Problem;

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

    /// <summary>
    /// A constant that is added to the flow of one function's quartic coupling. It is zero at a true fixed point.
    /// </summary>
    public (int Function, double Strength) Source { get; init; }

    /// <summary>
    /// Functions of a higher order in derivatives are frozen. That leaves the equations of this order.
    /// </summary>
    public int FreeOrder { get; init; } = int.MaxValue;

    /// <summary>In the equations of a sector, its rank.</summary>
    public int Rank { get; init; }

    public int Threads { get; init; } = 1;

    public int VectorBits { get; init; }

    public CancellationToken Cancellation { get; init; }

    public IProgress<ProgressReport>? Progress { get; init; }

    /// <summary>Every copy of this problem has the same one.</summary>
    public ComputationCache Shared { get; } = new();

    /// <summary>α r(0), the mass that the regulator gives to the slowest modes.</summary>
    public double RegulatorMass => Alpha.High * Regulator.Height;

    public DoubleDouble[] KernelParameters => [Dimension, N, .. Parameters];

    /// <summary>Whether the equations have an anomalous dimension.</summary>
    public bool HasEta => Model.Functions.Any(function => function.Normalized && !IsFrozen(function));

    /// <summary>
    /// Whether the result depends on the regulator's derivatives through functions of ρ beside V, as from second order
    /// on.
    /// </summary>
    public bool IsBeyondLpa =>
        Model.Functions.Skip(1).Any(function => function is { Order: > 0, Uniform: false } && !IsFrozen(function));

    /// <summary>
    /// The dimension at which the fixed point leaves the Gaussian one: 4 for the critical point, 3 for the tricritical.
    /// </summary>
    public double GaussianDimension => 2.0 * (Relevant + 1) / Relevant;

    /// <summary>
    /// The same, but where several points are born together, the further relevant directions are those of other quartic couplings.
    /// </summary>
    public double UpperCriticalDimension => Model.BranchesMayCross ? 4 : GaussianDimension;

    /// <summary>Checks the options, and fills in their defaults.</summary>
    public static FixedPointProblem Create(FlowDefinition model, SolveOptions options, CancellationToken cancellation)
    {
        var regulator = options.Regulator
            ?? (OptionCheck.IsSmoothEnough(model, Regulator.Litim) ? Regulator.Litim : Regulator.Exponential);
        OptionCheck.Check(model, options, regulator);
        OptionCheck.Require(
            options.Start?.IndexOf(model.Functions[0].Name) is not < 0,
            $"The start has no function '{model.Functions[0].Name}', which {model.Name} needs."
        );

        DoubleDouble ValueOf(KeyValuePair<string, string> parameter) =>
            options.Parameters is { } given && given.TryGetValue(parameter.Key, out var value)
                ? value
                : DoubleDouble.Parse(parameter.Value);
        DoubleDouble[] parameters = [.. model.Parameters.Select(ValueOf)];
        return new FixedPointProblem(model, options.Dimension, options.N, regulator, options.Alpha, parameters)
        {
            RhoEta = options.RhoEta,
            // No point has fewer relevant directions than there are masses, so the default of 1 asks for a stable one.
            Relevant = options is { Point: null, Relevant: > 1 } ? options.Relevant : model.Traits.Masses,

            Threads = options.Threads,
            VectorBits = options.VectorBits,
            Cancellation = cancellation,
        };
    }

    public bool IsFrozen(FunctionDefinition function) => function.Order > FreeOrder;

    /// <summary>
    /// False for the functions that a sector is given, and for those that its rank or its order lacks.
    /// </summary>
    public bool IsUnknown(FunctionDefinition function) =>
        !Model.Functions[0].Given || (!function.Given && function.LeastRank <= Rank && !IsFrozen(function));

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
                .Parameters.Select(parameter => parameter.Key)
                .Zip(Parameters)
                .ToDictionary()
                .AsReadOnly(),
            Start = null,
        };
}

namespace FrgGen.Kernels;

/// <summary>An unknown function of a model.</summary>
/// <param name="name">Its name.</param>
public sealed class FunctionDefinition(string name)
{
    /// <summary>The function's name.</summary>
    public string Name { get; } = name;

    /// <summary>
    /// The number of derivatives in its operator, in which a pair of fermions counts as one more. The solver frees the
    /// functions order by order.
    /// </summary>
    public int Order { get; init; }

    /// <summary>The number of fields in its operator, which sets its natural size.</summary>
    public int Fields { get; init; }

    /// <summary>Whether two of those fields are fermions.</summary>
    public bool Fermionic { get; init; }

    /// <summary>The highest ρ-derivative of it that the rates read.</summary>
    public int Derivatives { get; init; }

    /// <summary>Whether it is held at 1 at the normalization point.</summary>
    public bool Normalized { get; init; }

    /// <summary>
    /// For a normalized function, which anomalous dimension that condition defines. The first, 0, is the η of the order
    /// parameter, and further ones follow without a gap.
    /// </summary>
    public int AnomalousDimension { get; init; }

    /// <summary>Whether it does not depend on ρ.</summary>
    public bool Uniform { get; init; }

    /// <summary>
    /// Whether its rate is a constraint that must vanish at all times, so that it has no flow of its own.
    /// </summary>
    public bool Constrained { get; init; }

    /// <summary>
    /// In the flow of a sector (the perturbations of one rank) or of the friction, whether it is a function of the fixed point,
    /// which is an input and no unknown.
    /// </summary>
    public bool Given { get; init; }

    /// <summary>In a sector, the lowest rank that has this perturbation.</summary>
    public int LeastRank { get; init; }

    /// <summary>The value at which it is held until the search for a fixed point includes its order.</summary>
    public double Frozen { get; init; }

    /// <summary>
    /// Empty, or one weight for each function: their weighted sum vanishes at ρ = 0, in place of this function's flow
    /// there.
    /// </summary>
    public IReadOnlyList<double> OriginCondition { get; init; } = [];
}

/// <summary>Everything that the generator emits for a model. Implemented by generated code.</summary>
public abstract class FlowDefinition
{
    /// <summary>The model's name.</summary>
    public required string Name { get; init; }

    /// <summary>The unknowns. The first is V, whose outermost zero is ρ₀.</summary>
    public required IReadOnlyList<FunctionDefinition> Functions { get; init; }

    /// <summary>What the generator knows about the model's physics. An adapter supplies it before format version 4.</summary>
    public ModelTraits Traits
    {
        get => field ??= EarlierFormats.TraitsOf(this);
        init;
    }

    /// <summary>The symmetry of an ansatz, or null for a hand-written flow.</summary>
    public Symmetry? Symmetry { get; init; }

    /// <summary>Whether the rates were written by hand, and not derived from an ansatz.</summary>
    public bool IsHandWritten => Symmetry is null;

    /// <summary>Whether the rates hold loop integrals, and so depend on the regulator.</summary>
    public bool HasLoops => RegulatorDerivatives >= 0;

    /// <summary>Which products of vertices an ansatz keeps.</summary>
    public VertexProducts Products { get; init; }

    /// <summary>
    /// The projection that the flows were derived with. Null if they do not depend on it, and before format version 3.
    /// </summary>
    public VertexProjection? Projection { get; init; }

    /// <summary>The highest derivative of the regulator that the loops read, or −1 where there are no loops.</summary>
    public int RegulatorDerivatives { get; init; }

    /// <summary>
    /// Whether every inverse propagator is a constant plus y + r(y), so that Litim's regulator flattens it.
    /// </summary>
    public bool UnitKinetics { get; init; }

    /// <summary>
    /// The channels of an ansatz, with the radial one first. Empty in a hand-written flow, and in format version 1.
    /// </summary>
    public IReadOnlyList<PropagatorDefinition> Propagators { get; init; } = [];

    /// <summary>
    /// With <see cref="RanksAttribute"/>, the linear flow of the perturbations of rank L. Its functions are this
    /// model's, as given ones, and then its own. Its one parameter is L.
    /// </summary>
    public FlowDefinition? Sector { get; init; }

    /// <summary>
    /// With <see cref="DynamicsAttribute"/>, the flow of the friction. Its functions are this model's, as given ones, and
    /// then its own, whose normalization defines its second anomalous dimension.
    /// </summary>
    public FlowDefinition? Dynamics { get; init; }

    /// <summary>The names of the numbers that the kernel computes after the rates.</summary>
    public IReadOnlyList<string> Outputs { get; init; } = [];

    /// <summary>The model's own parameters, with their defaults as decimal text.</summary>
    public IReadOnlyList<KeyValuePair<string, string>> Parameters { get; init; } = [];

    /// <summary>A hand-written flow's equations as text, LaTeX, Wolfram Language and SymPy.</summary>
    public IReadOnlyList<string> Equations { get; init; } = [];

    /// <summary>The range of ρ on which <see cref="Guess"/> is sampled first, or zero.</summary>
    public double Extent { get; init; }

    /// <summary>The encoded terms of a large model, or nothing.</summary>
    public virtual ReadOnlySpan<byte> Table => [];

    /// <summary>The author's starting value for a function, if there is one.</summary>
    /// <param name="function">The function's index.</param>
    /// <param name="rho">The point.</param>
    /// <param name="parameters">d, N and the model's own parameters.</param>
    /// <returns>The value, or null.</returns>
    public virtual double? Guess(int function, double rho, ReadOnlySpan<double> parameters) => null;

    /// <summary>Creates the kernel for one lane type.</summary>
    /// <typeparam name="T">The lane type.</typeparam>
    /// <returns>The kernel, which holds no state.</returns>
    public abstract FlowKernel<T> CreateKernel<T>()
        where T : unmanaged, IArithmetic<T>;

    /// <summary>Refuses a model that has only flows. Every computation that needs a fixed point starts with this.</summary>
    /// <exception cref="ArgumentException">The model depends on t, or is dimensionful.</exception>
    public void RequireFixedPoints()
    {
        if (Traits.DependsOnTime || Traits.IsDimensionful)
        {
            var reason = Traits.IsDimensionful ? "is dimensionful" : "depends on t";
            throw new ArgumentException(
                $"{Name} {reason}, so it has flows and no fixed point. Integrate it with 'frggen flow' or Solver.Flow."
            );
        }
    }
}

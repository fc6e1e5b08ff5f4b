namespace FrgGen.Flows;

/// <summary>
/// Keeps an isotropic flow isotropic. Its anisotropic terms are zero but for rounding, which would grow without bound
/// wherever the anisotropy is relevant. A model whose own equations make it anisotropic is left alone.
/// </summary>
internal sealed class IsotropyKeeper(FlowDefinition model, FlowAccuracy accuracy)
{
    // Rounding stays below this share of the potential between two looks, and so does what a step's iteration leaves.
    private readonly double noise = Math.Max(1e-10, accuracy.StepTolerance.OfNewton / 100);
    private readonly HashSet<FunctionDefinition> terms = [.. model.ExpansionTerms];

    /// <summary>Whether the model has anisotropic terms, and the flow has had none so far.</summary>
    public bool IsActive { get; private set; }

    public void Start(MovingGridSystem system, Real64[] x) =>
        IsActive = terms.Count > 0 && Unknowns(system).All(i => x[i].Leading == 0);

    /// <summary>Sets the rounding in the states to zero, in place. The first state is the flow itself.</summary>
    public void Clean(MovingGridSystem system, double time, params Real64[]?[] states)
    {
        IsActive = IsActive && Anisotropy.Size(model, system.Snap(time, states[0]!, 0).Profile) < noise;
        foreach (var state in states.OfType<Real64[]>().Where(_ => IsActive))
        {
            Unknowns(system).ToList().ForEach(i => state[i] = 0);
        }
    }

    private IEnumerable<int> Unknowns(MovingGridSystem system)
    {
        var layout = system.Grid.Layout;
        return Enumerable.Range(0, layout.FirstEta).Where(i => terms.Contains(layout.Functions[layout.FunctionOf(i)]));
    }
}

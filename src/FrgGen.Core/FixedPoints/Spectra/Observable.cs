namespace FrgGen.FixedPoints;

/// <summary>What an observable gives on one grid: a number, or a spectrum whose leading eigenvalue is the number.</summary>
internal sealed record Reading(DoubleDouble Number, IReadOnlyList<Perturbation>? Spectrum = null)
{
    public DoubleDouble Value =>
        Spectrum switch
        {
            null => Number,
            [var leading, ..] => leading.Value.Re,
            _ => throw new SolveException(
                Failure.NoConvergence,
                "A spectrum has no eigenvalue on this grid but those of its borders. Leave the numerics to the solver."
            ),
        };
}

/// <summary>
/// A number that is read at a fixed point, beside η, ν and ω. It only says how to read it on one grid. Its error, the
/// tolerance, its columns in a scan, its stationary values and its truncation error all follow from that.
/// </summary>
/// <param name="name">Its key in results.</param>
internal abstract class Observable(string name)
{
    public string Name => name;

    /// <summary>Whether results list it among their outputs, and not beside ν.</summary>
    public virtual bool IsOutput => true;

    /// <summary>Whether the tolerance covers it, and its values at different orders can be compared.</summary>
    public virtual bool IsUniversal => true;

    /// <summary>Whether successive orders can be expected to lie on both sides of its true value.</summary>
    public virtual bool OrdersMayAlternate => true;

    /// <summary>The number of functions that it solves for, which limits the size of the grid.</summary>
    public virtual int UnknownFunctions(FixedPointProblem problem) => 0;

    /// <summary>Reads it from a system that has been evaluated at its fixed point.</summary>
    public abstract Reading Read<T>(FlowSystem<T> fixedPoint, Resolution resolution, SpectrumRequest request)
        where T : unmanaged, IReal<T>, IArithmetic<T>;

    /// <summary>Says where its value would mislead.</summary>
    public virtual IEnumerable<Remark> Remarks(FixedPointProblem problem, double value) => [];

    /// <summary>Gives it its place in a solution, with its spectrum if it has one.</summary>
    public virtual Solution AddTo(
        Solution solution,
        Estimate value,
        Eigenvalue[] spectrum,
        Eigenfunction[] functions
    ) => solution with { Outputs = solution.Outputs.Append(new(name, value)).ToDictionary().AsReadOnly() };
}

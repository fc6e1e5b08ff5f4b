using System.Numerics;

namespace FrgGen.FixedPoints;

/// <summary>The leading eigenvalues of the flow linearized around a fixed point.</summary>
internal class Stability
{
    /// <summary>
    /// Solving with the conditions in place and η as their multiplier applies the inverse of the paper's stability
    /// matrix, at the cost of a band. The vectors are scaled so that all functions weigh alike. The system must have been
    /// evaluated at the fixed point x with its partial derivatives, and is so again afterwards.
    /// </summary>
    public virtual List<Eigenpair> Modes<T>(FlowSystem<T> system, T[] x, Resolution resolution, SpectrumRequest request)
        where T : unmanaged, IReal<T>, IArithmetic<T>
    {
        var layout = system.Grid.Layout;
        var flowing = system.Flowing();
        var (into, back) = (new double[layout.Size], (double[])layout.Scales.Clone());
        for (var i = 0; i < layout.Size; i++)
        {
            into[i] = flowing[i] ? 1 / layout.Scales[i] : 0;
        }

        // The ηs are no part of a perturbation, and each normalization takes one direction away.
        back.AsSpan(layout.FirstEta).Clear();
        var dimension = flowing.AsSpan().Count(true) - layout.Pinned.Count(f => !system.IsFrozen(f));
        void Apply(T[] vector)
        {
            system.Problem.Cancellation.ThrowIfCancellationRequested();
            Scale(vector, into);
            system.Linearization.Solve(vector);
            Scale(vector, back);
        }

        var start = request.KnownModes is { } knownModes
            ? system.Grid.Unknowns(knownModes.Sum, system.Problem.Model)
            : null;
        if (start is not null)
        {
            Scale(start, back);
        }

        var modes = ShiftInvert<T>.Leading(
            system.Grid.Backend,
            layout.Size,
            dimension,
            shift => system.Linearization.Factor(shift, forNewton: false) ? Apply : null,
            request,
            start
        );
        return modes.ConvertAll(mode =>
            mode.Vector is { } vector ? mode with { Vector = Unscaled(vector, layout.Scales) } : mode
        );
    }

    private static Complex[] Unscaled(Complex[] vector, double[] scales)
    {
        var unscaled = new Complex[scales.Length];
        for (var i = 0; i < scales.Length; i++)
        {
            unscaled[i] = vector[i] * (1 / scales[i]);
        }

        return unscaled;
    }

    private static void Scale<T>(T[] vector, double[] factors)
        where T : unmanaged, IReal<T>, IArithmetic<T>
    {
        for (var i = 0; i < factors.Length; i++)
        {
            vector[i] *= factors[i];
        }
    }
}

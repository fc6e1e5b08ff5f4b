using FrgGen.FlowEquation;

namespace FrgGen.FixedPoints;

/// <summary>
/// The dynamic exponent of Model A. The statics do not depend on the friction, so its fixed point is found afterwards, on
/// the same grid. Its normalization X(0) = 1 gives η_X, and z = 2 − η + η_X.
/// </summary>
internal static class FrictionSolver
{
    /// <summary>The static system must have been evaluated at its fixed point.</summary>
    public static DoubleDouble DynamicExponent<T>(FlowSystem<T> statics, Resolution resolution)
        where T : unmanaged, IReal<T>, IArithmetic<T>
    {
        var problem = statics.Problem with { Model = statics.Problem.Model.Dynamics!, RhoEta = 0 };
        var grid = new Discretization<T>(problem, resolution);
        var friction = new FlowSystem<T>(problem, grid, resolution.Loop);
        friction.SetGiven(statics);

        // The start is the bare friction, X = 1.
        var x = new T[grid.Layout.Size];
        x.AsSpan(0, grid.Layout.GridSize).Fill(1);
        T[] bare = [.. x];
        var limits = new NewtonLimits(1e3 * T.Epsilon);
        if (Newton<T>.Solve(friction, x, limits) is { } failure)
        {
            x = NewtonHomotopy<T>.Solve(friction, bare, limits.Tolerance)
                ?? throw friction.Explain(failure).ToException("in the friction", "Try another alpha or regulator.");
        }

        return (2 - statics.Flow.Input(PointFlow<T>.Eta)[0] + x[grid.Layout.FirstEta]).Widened;
    }
}

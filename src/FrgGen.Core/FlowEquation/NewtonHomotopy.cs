namespace FrgGen.FlowEquation;

/// <summary>
/// For a guess from which Newton's method fails. The guess solves R(x) = (1 − s) R(guess) at s = 0, and is followed to s = 1.
/// </summary>
internal sealed record NewtonHomotopy<T>(
    INonlinearSystem<T> System,
    T[] Initial,
    NewtonLimits Corrector,
    T[] X,
    double Coordinate
) : INonlinearSystem<T>, IPathPoint<NewtonHomotopy<T>>
    where T : unmanaged, IReal<T>, IArithmetic<T>
{
    // A path that needs shorter or more steps than these has met a fold.
    private static readonly StepLimits Steps = new(First: 0.25, Longest: 1, Shortest: 1e-3, MaxSteps: 80);

    /// <summary>The solution, or null.</summary>
    public static T[]? Solve(INonlinearSystem<T> system, T[] guess, double tolerance)
    {
        var start = new NewtonHomotopy<T>(
            system,
            new T[guess.Length],
            new(tolerance, MaxJacobians: 6, MinDamping: 0.5),
            guess,
            Coordinate: 0
        );
        return
            system.Evaluate(guess, start.Initial, linearize: true) is null
            && new PathTracker<NewtonHomotopy<T>>(Steps).Follow(start, 1) is (PathEvent.Arrival, var end)
            ? end.X
            : null;
    }

    public NewtonHomotopy<T>? Advance(double distance)
    {
        var next = this with { X = [.. X], Coordinate = Coordinate + distance };
        return Newton<T>.Solve(next, next.X, Corrector) is null ? next : null;
    }

    public Failure? Evaluate(T[] x, T[] residual, bool linearize)
    {
        var failure = System.Evaluate(x, residual, linearize);
        for (var i = 0; i < residual.Length; i++)
        {
            residual[i] -= (1 - Coordinate) * Initial[i];
        }

        return failure;
    }

    public void Solve(T[] values) => System.Solve(values);

    public double Norm(T[] step, T[] x) => System.Norm(step, x);
}

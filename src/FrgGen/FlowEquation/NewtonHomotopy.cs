namespace FrgGen.FlowEquation;

/// <summary>
/// For a guess from which Newton's method fails. The guess solves R(x) = R(guess), and the right side is taken to zero in
/// steps.
/// </summary>
internal sealed class NewtonHomotopy<T> : INonlinearSystem<T>
    where T : unmanaged, IReal<T>, IArithmetic<T>
{
    // A homotopy that needs shorter or more steps than these has met a fold.
    private const double ShortestStep = 1e-3;
    private const int MaxTries = 60;

    private readonly FlowSystem<T> system;
    private readonly T[] initial;
    private double share;

    private NewtonHomotopy(FlowSystem<T> system, T[] initial) => (this.system, this.initial) = (system, initial);

    /// <summary>The solution, or null.</summary>
    public static T[]? Solve(FlowSystem<T> system, T[] guess, double tolerance)
    {
        var homotopy = new NewtonHomotopy<T>(system, new T[guess.Length]);
        if (system.Residual(guess, homotopy.initial, withPartials: true) is not null)
        {
            return null;
        }

        var corrector = new NewtonLimits(tolerance, MaxJacobians: 6, MinDamping: 0.5);
        var (x, remaining, step) = (guess, 1.0, 0.25);
        for (var tries = 0; remaining > 0; tries++)
        {
            if (step < ShortestStep || tries == MaxTries)
            {
                return null;
            }

            T[] trial = [.. x];
            homotopy.share = Math.Max(0, remaining - step);
            (x, remaining, step) = Newton<T>.Solve(homotopy, trial, corrector) is null
                ? (trial, homotopy.share, 1.5 * step)
                : (x, remaining, step / 3);
        }

        return x;
    }

    public Failure? Evaluate(T[] x, T[] residual, bool linearize)
    {
        var failure = system.Evaluate(x, residual, linearize);
        for (var i = 0; i < residual.Length; i++)
        {
            residual[i] -= share * initial[i];
        }

        return failure;
    }

    public void Solve(T[] values) => system.Solve(values);

    public double Norm(T[] step, T[] x) => system.Norm(step, x);
}

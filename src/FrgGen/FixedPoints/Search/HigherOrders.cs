using FrgGen.FlowEquation;

namespace FrgGen.FixedPoints;

/// <summary>
/// Goes from the potential alone to the whole ansatz, one order at a time. With the functions above some order frozen at zero, a model's
/// own equations are those of that lower order, so no other model is needed.
/// </summary>
internal static class HigherOrders
{
    // A homotopy that needs shorter or more steps than these has met a fold.
    private const double ShortestStep = 1e-3;
    private const int MaxTries = 60;

    public static RoughFixedPoint RaiseTo(int top, RoughFixedPoint point)
    {
        while (NextOrder(point.Problem) is { } order && order <= top)
        {
            point.Problem.Progress?.Report(new(Invariant($"Freeing the functions of order {order}")));
            var freed = point.FreeUpTo(order);
            var settled = freed.Converge(out var failureCause) ?? ByHomotopy(freed);
            point = settled?.Regrid()
                ?? throw failureCause!.ToException(
                    $"when the functions of order {order} were freed at d = {point.Problem.Dimension}",
                    "Try another alpha or regulator, or start from a saved fixed point."
                );
        }

        return point.FreeUpTo(top);
    }

    /// <summary>The lowest order of a frozen function.</summary>
    private static int? NextOrder(FixedPointProblem problem)
    {
        int? lowest = null;
        foreach (var function in problem.Model.Functions.Where(problem.IsFrozen))
        {
            lowest = Math.Min(function.Order, lowest ?? function.Order);
        }

        return lowest;
    }

    /// <summary>
    /// Newton's homotopy: the guess solves R(x) = R(guess), and the right side is taken to zero in steps.
    /// </summary>
    public static RoughFixedPoint? ByHomotopy(RoughFixedPoint guess)
    {
        var grid = new Discretization<Real64>(guess.Problem, guess.Resolution);
        var x = grid.Unknowns(guess.Profile, guess.Problem.Model);
        var system = new Offset(
            new FlowSystem<Real64>(guess.Problem, grid, guess.Resolution.Loop),
            new Real64[x.Length]
        );
        if (system.Inner.Residual(x, system.Initial, withPartials: true) is not null)
        {
            return null;
        }

        var corrector = new NewtonLimits(guess.Tolerance, MaxJacobians: 6, MinDamping: 0.5);
        var remainingShare = 1.0;
        var step = 0.25;
        for (var tries = 0; remainingShare > 0; tries++)
        {
            if (step < ShortestStep || tries == MaxTries)
            {
                return null;
            }

            Real64[] trial = [.. x];
            system.Share = Math.Max(0, remainingShare - step);
            if (Newton<Real64>.Solve(system, trial, corrector) is null)
            {
                x = trial;
                remainingShare = system.Share;
                step *= 1.5;
            }
            else
            {
                step /= 3;
            }
        }

        return guess with
        {
            Profile = grid.ToProfile(x),
        };
    }

    private sealed record Offset(FlowSystem<Real64> Inner, Real64[] Initial) : INonlinearSystem<Real64>
    {
        public double Share { get; set; }

        public Failure? Evaluate(Real64[] x, Real64[] residual, bool linearize)
        {
            var failure = Inner.Evaluate(x, residual, linearize);
            for (var i = 0; i < residual.Length; i++)
            {
                residual[i] -= Share * Initial[i];
            }

            return failure;
        }

        public void Solve(Real64[] values) => Inner.Solve(values);

        public double Norm(Real64[] step, Real64[] x) => Inner.Norm(step, x);
    }
}

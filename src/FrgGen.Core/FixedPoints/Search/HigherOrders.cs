namespace FrgGen.FixedPoints;

/// <summary>
/// Goes from the potential alone to the whole ansatz, one order at a time. With the functions above some order frozen at zero, a model's
/// own equations are those of that lower order, so no other model is needed.
/// </summary>
internal static class HigherOrders
{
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
    private static int? NextOrder(FixedPointProblem problem) =>
        problem.Model.Functions.Where(problem.IsFrozen).Min(function => (int?)function.Order);

    /// <summary>The solution from a guess that is too far for Newton's method alone, or null.</summary>
    public static RoughFixedPoint? ByHomotopy(RoughFixedPoint guess)
    {
        var system = new FlowSystem<Real64>(guess.Problem, guess.Resolution);
        var x = NewtonHomotopy<Real64>.Solve(
            system,
            system.Grid.Unknowns(guess.Profile, guess.Problem.Model),
            guess.Tolerance
        );
        return x is null ? null : guess with { Profile = system.Grid.ToProfile(x) };
    }
}

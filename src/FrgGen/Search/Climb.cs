using FrgGen.Arithmetic;
using FrgGen.Equations;

namespace FrgGen.Search;

/// <summary>
/// Climbs from the potential alone to the whole ansatz. With the functions above some order frozen at zero, a model's own equations are
/// those of that lower order, so no other model is needed.
/// </summary>
internal static class Climb
{
    public static Waypoint ToTop(Waypoint point)
    {
        foreach (var order in point.Problem.Model.Functions.Select(function => function.Order).Where(order => order > point.FreeOrder).Distinct().Order().ToList())
        {
            var freed = point with { FreeOrder = order };
            point = (freed.Settle(out var failure) ?? Gradually(freed) ?? throw SolveException.Of(
                failure,
                $"when the functions of order {order} were freed at d = {point.Problem.Dimension}",
                "Try another alpha or regulator, or start from a saved fixed point.")).Regrid();
        }

        return point with { FreeOrder = int.MaxValue };
    }

    /// <summary>Newton's homotopy: the guess solves R(x) = R(guess), and the right side is taken to zero in steps.</summary>
    public static Waypoint? Gradually(Waypoint guess)
    {
        var grid = new Discretization<Real64>(guess.Problem, guess.Scheme);
        var x = grid.Unknowns(guess.Profile, guess.Problem.Model);
        var system = new Offset(new FlowSystem<Real64>(guess.Problem, grid, guess.Scheme.Loop, guess.FreeOrder), new Real64[x.Length]);
        if (system.Inner.Residual(x, system.Initial, withPartials: true) is not null)
        {
            return null;
        }

        for (var (left, step, tries) = (1.0, 0.25, 0); left > 0; tries++)
        {
            if (step < 1e-3 || tries == 60)
            {
                return null;
            }

            Real64[] trial = [.. x];
            system.Share = Math.Max(0, left - step);
            var converged = Newton.Solve(system, trial, Waypoint.Tolerance, mostJacobians: 6, leastDamping: 0.5) is null;
            (x, left, step) = converged ? (trial, system.Share, 1.5 * step) : (x, left, step / 3);
        }

        return guess with { Profile = grid.ToProfile(x) };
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

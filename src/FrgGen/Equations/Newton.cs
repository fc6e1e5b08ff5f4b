using FrgGen.Arithmetic;

namespace FrgGen.Equations;

internal interface INonlinearSystem<T>
    where T : unmanaged, IReal<T>, IArithmetic<T>
{
    /// <summary>Computes the residual, and if asked factors the Jacobian. Null on success.</summary>
    Failure? Evaluate(T[] x, T[] residual, bool linearize);

    /// <summary>Applies the inverse of the Jacobian that was factored last.</summary>
    void Solve(T[] values);

    /// <summary>The size of a step from x.</summary>
    double Norm(T[] step, T[] x);
}

/// <summary>
/// Newton's method, damped by Deuflhard's test: a step is taken if the next one, with the same Jacobian, would be shorter. The Jacobian is
/// kept for as long as the steps shrink fast.
/// </summary>
internal static class Newton
{
    private const double KeepsJacobian = 0.03;
    private const int MostSteps = 200;

    /// <summary>Improves x in place, until the next step is below the tolerance or is rounding noise. Null on success.</summary>
    public static Failure? Solve<T>(INonlinearSystem<T> system, T[] x, double tolerance, int mostJacobians = 30, double leastDamping = 1.0 / 256)
        where T : unmanaged, IReal<T>, IArithmetic<T>
    {
        // High derivatives on fine grids amplify rounding by many orders. A step this small that a fresh Jacobian cannot halve is noise.
        var noise = Math.Pow(T.Epsilon, 0.25);
        var (step, next, trial) = (new T[x.Length], new T[x.Length], new T[x.Length]);
        var (jacobians, size, contraction, fresh) = (0, 0.0, 1.0, true);
        for (var steps = 0; steps < MostSteps; steps++)
        {
            if (fresh)
            {
                if ((++jacobians > mostJacobians ? Failure.NoConvergence : system.Evaluate(x, step, linearize: true)) is { } failure)
                {
                    return failure;
                }

                system.Solve(step);
                size = system.Norm(step, x);
            }

            // What is left after a step is about its size times the rate at which the steps shrink.
            if (size * (fresh ? 1 : Math.Min(1, 3 * contraction)) <= tolerance)
            {
                Move(x, 1, step, x);
                return null;
            }

            var (damping, nextSize, obstacle) = (1.0, 0.0, (Failure?)null);
            for (; damping >= (fresh && size > noise ? leastDamping : 1); damping /= 2)
            {
                Move(x, damping, step, trial);
                obstacle = system.Evaluate(trial, next, linearize: false);
                if (obstacle is null)
                {
                    system.Solve(next);
                    nextSize = system.Norm(next, x);
                    if (nextSize <= size * (size > noise ? 1 - (damping / 4) : 0.5))
                    {
                        break;
                    }
                }

                nextSize = double.NaN;
            }

            if (double.IsNaN(nextSize))
            {
                // After fast convergence from nearby, a stall needs no new Jacobian to prove it the rounding floor.
                if (obstacle is null && size <= (fresh ? noise : 1e5 * T.Epsilon))
                {
                    // The noise sits in a few unknowns at the end of the grid. The steps still correct all others.
                    Move(trial, 1, next, x);
                    return null;
                }

                if (fresh)
                {
                    return obstacle ?? (double.IsFinite(size) ? Failure.NoConvergence : Failure.NotFinite);
                }

                fresh = true;
                continue;
            }

            trial.CopyTo(x, 0);
            fresh = (damping < 1 || nextSize > KeepsJacobian * size) && nextSize > Math.Max(tolerance, 1e5 * T.Epsilon);
            (step, next, size, contraction) = (next, step, nextSize, nextSize / size);
        }

        return Failure.NoConvergence;
    }

    private static void Move<T>(T[] x, double damping, T[] step, T[] target)
        where T : unmanaged, IReal<T>, IArithmetic<T>
    {
        for (var i = 0; i < x.Length; i++)
        {
            target[i] = x[i] - (damping * step[i]);
        }
    }
}

namespace FrgGen.FlowEquation;

/// <summary>How hard Newton's method tries.</summary>
/// <param name="Tolerance">The size of a step below which it stops.</param>
/// <param name="MaxJacobians">The number of Jacobians after which it gives up.</param>
/// <param name="MinDamping">The smallest share of a step that it tries.</param>
internal readonly record struct NewtonLimits(double Tolerance, int MaxJacobians = 30, double MinDamping = 1.0 / 256);

/// <summary>
/// Newton's method, damped by the natural monotonicity test (Deuflhard, Newton Methods for Nonlinear Problems): a step
/// is taken if the next one, with the same Jacobian, would be shorter. The Jacobian is kept for as long as the steps
/// shrink fast.
/// </summary>
internal sealed class Newton<T>
    where T : unmanaged, IReal<T>, IArithmetic<T>
{
    // The Jacobian is kept while each step is at most this share of the one before.
    private const double FastContraction = 0.03;
    private const int MaxSteps = 200;

    // After a step this long the old Jacobian will be slow, however good its first step looks.
    private const double LongStep = 0.03;

    private readonly INonlinearSystem<T> system;
    private readonly NewtonLimits limits;
    private readonly T[] x;
    private readonly T[] trialPoint;
    private T[] step;
    private T[] nextStep;
    private double stepSize;
    private double contraction = 1;
    private bool freshJacobian = true;
    private int jacobians;

    private Newton(INonlinearSystem<T> system, T[] x, NewtonLimits limits)
    {
        (this.system, this.x, this.limits) = (system, x, limits);
        (step, nextStep, trialPoint) = (new T[x.Length], new T[x.Length], new T[x.Length]);
    }

    /// <summary>
    /// High derivatives on fine grids amplify rounding by many orders. A step this small that a fresh Jacobian cannot
    /// halve is noise.
    /// </summary>
    private static double AmplifiedRounding => Math.Pow(T.Epsilon, 0.25);

    /// <summary>A step this small is noise whatever the Jacobian.</summary>
    private static double UnamplifiedRounding => 1e5 * T.Epsilon;

    /// <summary>What is left after a step is about its size times the rate at which the steps shrink.</summary>
    private double ErrorAfterStep => freshJacobian ? stepSize : stepSize * Math.Min(1, 3 * contraction);

    /// <summary>
    /// Improves x in place, until the next step is below the tolerance or is rounding noise. Null on success.
    /// </summary>
    public static Failure? Solve(INonlinearSystem<T> system, T[] x, NewtonLimits limits) =>
        new Newton<T>(system, x, limits).Iterate();

    private static void Move(T[] from, double damping, T[] step, T[] to)
    {
        for (var i = 0; i < from.Length; i++)
        {
            to[i] = from[i] - (damping * step[i]);
        }
    }

    private Failure? Iterate()
    {
        for (var steps = 0; steps < MaxSteps; steps++)
        {
            if (freshJacobian && Linearize() is { } failure)
            {
                return failure;
            }

            if (ErrorAfterStep <= limits.Tolerance)
            {
                Move(x, 1, step, x);
                return null;
            }

            var trial = TryStep();
            if (trial.IsAccepted)
            {
                Accept(trial);
            }
            else if (
                trial.FailureCause is null
                && stepSize <= (freshJacobian ? AmplifiedRounding : UnamplifiedRounding)
            )
            {
                // The noise sits in a few unknowns at the end of the grid. The steps still correct all others.
                Move(trialPoint, 1, nextStep, x);
                return null;
            }
            else if (freshJacobian)
            {
                return trial.FailureCause ?? (double.IsFinite(stepSize) ? Failure.NoConvergence : Failure.NotFinite);
            }
            else
            {
                freshJacobian = true;
            }
        }

        return Failure.NoConvergence;
    }

    /// <summary>Factors the Jacobian at x, and finds the step from there.</summary>
    private Failure? Linearize()
    {
        if (++jacobians > limits.MaxJacobians)
        {
            return Failure.NoConvergence;
        }

        if (system.Evaluate(x, step, linearize: true) is { } failure)
        {
            return failure;
        }

        system.Solve(step);
        stepSize = system.Norm(step, x);
        return null;
    }

    /// <summary>
    /// Halves the step until the one after it is shorter. Damping helps neither against noise nor against an old
    /// Jacobian.
    /// </summary>
    private Trial TryStep()
    {
        var aboveNoise = stepSize > AmplifiedRounding;
        var minDamping = freshJacobian && aboveNoise ? limits.MinDamping : 1;
        Failure? failureCause = null;
        for (var damping = 1.0; damping >= minDamping; damping /= 2)
        {
            Move(x, damping, step, trialPoint);
            if (damping == 1 && stepSize > LongStep)
            {
                system.ExpectJacobian();
            }

            failureCause = system.Evaluate(trialPoint, nextStep, linearize: false);
            if (failureCause is not null)
            {
                continue;
            }

            system.Solve(nextStep);
            var nextSize = system.Norm(nextStep, x);
            var wantedContraction = aboveNoise ? 1 - (damping / 4) : 0.5;
            if (nextSize <= stepSize * wantedContraction)
            {
                return new Trial(IsAccepted: true, damping, nextSize);
            }
        }

        return new Trial(IsAccepted: false, FailureCause: failureCause);
    }

    private void Accept(Trial trial)
    {
        trialPoint.CopyTo(x, 0);
        var isSlow = trial.Damping < 1 || stepSize > LongStep || trial.NextSize > FastContraction * stepSize;
        var isNearlyDone = trial.NextSize <= Math.Max(limits.Tolerance, UnamplifiedRounding);
        freshJacobian = isSlow && !isNearlyDone;
        contraction = trial.NextSize / stepSize;
        stepSize = trial.NextSize;
        (step, nextStep) = (nextStep, step);
    }

    /// <summary>
    /// An accepted step has its damping and the size of the next one. A rejected one may have met an obstacle, such as
    /// a pole.
    /// </summary>
    private readonly record struct Trial(
        bool IsAccepted,
        double Damping = 0,
        double NextSize = 0,
        Failure? FailureCause = null
    );
}

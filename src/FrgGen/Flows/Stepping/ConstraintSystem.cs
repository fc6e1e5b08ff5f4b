namespace FrgGen.Flows;

/// <summary>The equations of η and the other unknowns that do not flow, with the flowing ones held fixed.</summary>
internal sealed class ConstraintSystem : INonlinearSystem<Real64>
{
    private readonly MovingGridSystem system;
    private readonly StoredJacobian jacobian;
    private readonly StageMatrix matrix;
    private readonly double time;

    private ConstraintSystem(MovingGridSystem system, double time)
    {
        (this.system, this.time, jacobian) = (system, time, new StoredJacobian(system));
        matrix = new StageMatrix(
            system,
            jacobian,
            new double[,]
            {
                { 1 },
            }
        );
    }

    /// <summary>Makes a state obey its constraints, in place. Null on success.</summary>
    public static FailureCause? Impose(MovingGridSystem system, double time, Real64[] x) =>
        Newton<Real64>.Solve(new ConstraintSystem(system, time), x, new NewtonLimits(1e3 * Real64.Epsilon))
            is { } failure
            ? system.Explain(failure)
            : null;

    public Failure? Evaluate(Real64[] x, Real64[] residual, bool linearize)
    {
        if (system.Rates(time, x, residual, linearize) is { } failure)
        {
            return failure;
        }

        for (var i = 0; i < residual.Length; i++)
        {
            residual[i] = system.Flows[i] ? 0 : residual[i];
        }

        if (linearize)
        {
            jacobian.Update();
        }

        // Nothing flows within a step this short.
        return !linearize || matrix.Factor(Real64.Epsilon * Real64.Epsilon) ? null : Failure.SingularMatrix;
    }

    public void Solve(Real64[] values) => matrix.Solve([values]);

    public double Norm(Real64[] step, Real64[] x) => system.Norm(step, x);
}

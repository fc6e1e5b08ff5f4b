namespace FrgGen.Flows;

/// <summary>
/// The collocation equations of one step, E u′ = F(u) at every stage, and their solution by Newton's method with one
/// Jacobian for all stages.
/// </summary>
internal sealed class StageEquations
{
    // Hairer and Wanner advise 7 to 10. Beyond that a shorter step is cheaper.
    private const int MaxIterations = 10;

    // Newton's method ends with a correction below this share of the step's tolerance. What it leaves is smaller still.
    private const double NewtonShare = 0.1;

    // A second damping lowers an error by at most this factor, so that a true error of a stiff mode still shows.
    private const double MaxDamping = 30;

    // A matrix whose rows times its band squared exceed this takes over a millisecond, which pays for a thread.
    private const double WorthThreads = 1e6;

    private readonly MovingGridSystem system;
    private readonly StoredJacobian jacobian;
    private readonly StageMatrix[] blocks;
    private readonly Real64[][] residuals;
    private readonly Real64[][] corrections;
    private readonly Real64[] scratch;
    private double factoredStep;

    public StageEquations(MovingGridSystem system)
    {
        (this.system, jacobian) = (system, new StoredJacobian(system));
        blocks = Array.ConvertAll(RadauTableau.Blocks, block => new StageMatrix(system, jacobian, block.Matrix));
        (residuals, corrections, scratch) = (NewStages(), NewStages(), new Real64[system.Flows.Length]);
    }

    public Real64[][] NewStages() =>
        [.. Enumerable.Range(0, RadauTableau.Stages).Select(_ => new Real64[system.Flows.Length])];

    /// <summary>Takes the Jacobian of the system's last evaluation.</summary>
    public void Linearize()
    {
        jacobian.Update();
        factoredStep = 0;
    }

    /// <summary>Improves the changes of a step in place. Null on success.</summary>
    public Failure? Solve(StepPolynomial step, double[] weights, StepTolerance tolerance)
    {
        if (step.Length != factoredStep)
        {
            factoredStep = Factor(step.Length) ? step.Length : 0;
        }

        var previous = double.PositiveInfinity;
        for (var iteration = 0; iteration < MaxIterations && factoredStep > 0; iteration++)
        {
            if (Residuals(step) is { } failure)
            {
                return failure;
            }

            var size = Correct(step.Changes, weights);
            var hasStalled = !(size < previous / 2);
            if (size <= (hasStalled ? tolerance.OfRounding : NewtonShare * tolerance.OfNewton))
            {
                return null;
            }

            if (hasStalled)
            {
                break;
            }

            previous = size;
        }

        return factoredStep > 0 ? Failure.NoConvergence : Failure.SingularMatrix;
    }

    /// <summary>
    /// The error of a step, from how far its polynomial misses the rates at its start. The real block damps the stiff
    /// part of that, as the step does. It is of sixth order, like the error of the dense output.
    /// </summary>
    public double Error(StepPolynomial step, Real64[] startRates, double[] weights, double tolerance)
    {
        startRates.CopyTo(scratch, 0);
        for (var stage = 0; stage < RadauTableau.Stages; stage++)
        {
            StepPolynomial.Add(scratch, -RadauTableau.StartSlopes[stage] / step.Length, step.Changes[stage]);
        }

        var real = Array.FindIndex(RadauTableau.Blocks, block => block.Matrix.Length == 1);
        double Damped(double factor)
        {
            for (var i = 0; i < scratch.Length; i++)
            {
                scratch[i] = system.Flows[i] ? factor * scratch[i] : 0;
            }

            blocks[real].Solve([scratch]);
            return Norm(scratch, weights);
        }

        // A new grid or motion starts a stiff transient that no step needs to follow. Damping once more leaves it out.
        var error = Damped(1);
        return error <= tolerance
            ? error
            : Math.Max(Damped(RadauTableau.Blocks[real].Matrix[0, 0] / step.Length), error / MaxDamping);
    }

    /// <summary>The largest weighted value.</summary>
    private static double Norm(Real64[] values, double[] weights)
    {
        var largest = 0.0;
        for (var i = 0; i < values.Length; i++)
        {
            largest = Math.Max(largest, Real.Abs(values[i]) * weights[i]);
        }

        return largest;
    }

    private static void Mix(double[,] matrix, Real64[][] source, Real64[][] target)
    {
        for (var i = 0; i < RadauTableau.Stages; i++)
        {
            Array.Clear(target[i]);
            for (var j = 0; j < RadauTableau.Stages; j++)
            {
                StepPolynomial.Add(target[i], matrix[i, j], source[j]);
            }
        }
    }

    /// <summary>False if a block is singular.</summary>
    private bool Factor(double length) =>
        (double)system.Flows.Length * jacobian.Window * jacobian.Window < WorthThreads
            ? Array.TrueForAll(blocks, block => block.Factor(length))
            : Array.TrueForAll(Workers.Map(blocks, system.Problem.Threads, block => block.Factor(length)), isRegular =>
                isRegular
            );

    private Failure? Residuals(StepPolynomial step)
    {
        Mix(RadauTableau.Slopes, step.Changes, corrections);
        for (var stage = 0; stage < RadauTableau.Stages; stage++)
        {
            step.Start.CopyTo(scratch, 0);
            StepPolynomial.Add(scratch, 1, step.Changes[stage]);
            var (time, residual) = (step.Time + (RadauTableau.Nodes[stage] * step.Length), residuals[stage]);
            if (system.Rates(time, scratch, residual, withPartials: false) is { } failure)
            {
                return failure;
            }

            var (slopes, perTime) = (corrections[stage], 1 / step.Length);
            for (var i = 0; i < residual.Length; i++)
            {
                residual[i] -= system.Flows[i] ? slopes[i] * perTime : 0;
            }
        }

        return null;
    }

    /// <summary>One step of Newton's method, and its size.</summary>
    private double Correct(Real64[][] changes, double[] weights)
    {
        Mix(RadauTableau.ToBlocks, residuals, corrections);
        foreach (var (matrix, (first, shifts)) in blocks.Zip(RadauTableau.Blocks))
        {
            matrix.Solve(corrections.AsSpan(first, shifts.GetLength(0)));
        }

        Mix(RadauTableau.FromBlocks, corrections, residuals);
        var size = 0.0;
        for (var stage = 0; stage < RadauTableau.Stages; stage++)
        {
            StepPolynomial.Add(changes[stage], -1, residuals[stage]);
            size = Math.Max(size, Norm(residuals[stage], weights));
        }

        return size;
    }
}

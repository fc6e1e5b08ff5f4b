namespace FrgGen.Flows;

/// <summary>
/// What is read at the minimum has a kink or a jump in its rate when that arrives at the origin, or leaves it. No step can cross
/// this accurately, so one ends there, and the next goes on with the other equations.
/// </summary>
/// <param name="grid">The flow.</param>
/// <param name="accuracy">Its resolution.</param>
internal sealed class ArrivalAtOrigin(FlowGrid grid, FlowAccuracy accuracy)
{
    /// <summary>Whether V(0) is zero within a step's error, as it stays at N = −2, so that its sign means nothing.</summary>
    private bool IsOnTheEdge => Real.Abs(grid.Stepper.State[0]) < accuracy.StepTolerance.OfError * grid.Survey.SizeOfV;

    /// <summary>Picks the equations for the next step.</summary>
    /// <param name="hasArrived">Whether the last step ended at a time that <see cref="WithinLastStep"/> gave.</param>
    public void Switch(bool hasArrived)
    {
        var (system, stepper, before) = (grid.System, grid.Stepper, grid.System.ReadsAtOrigin);
        system.ReadsAtOrigin =
            hasArrived ? !before
            : before is not null && IsOnTheEdge ? before
            : !system.HoldsMinimum(stepper.State);
        if (system.ReadsMinimum && system.ReadsAtOrigin != before)
        {
            // If that fails, so does the step, which then says why.
            Real64[]?[] states = [stepper.State, stepper.Nearby];
            states.OfType<Real64[]>().ToList().ForEach(state => ConstraintSystem.Impose(system, stepper.Time, state));
        }
    }

    /// <summary>The time of an arrival or a departure. Null if there was none, or if nothing is read at the minimum.</summary>
    public double? WithinLastStep()
    {
        var (system, step, end) = (grid.System, grid.Stepper.Last!, grid.Stepper.Time);
        bool IsAsBefore(double time) => system.HoldsMinimum(step.At(time)) != system.ReadsAtOrigin;
        return
            system.ReadsMinimum
            && !IsAsBefore(end)
            && !IsOnTheEdge
            && Interval.Bisect(step.Time, end, IsAsBefore).Holds is var time
            && time > step.Time
            ? time
            : null;
    }
}

namespace FrgGen.Flows;

/// <summary>The present grid of a flow, with the state on it. It is replaced whenever the state needs another.</summary>
internal sealed class FlowGrid
{
    // A flow that needs more points than this for each digit is forming a singularity.
    private const int PointsPerDigit = 50;

    // Each new grid costs an interpolation, so one is not thinned unless that saves this share of its points.
    private const double WorthThinning = 0.25;

    private readonly FixedPointProblem problem;
    private readonly FlowAccuracy accuracy;
    private readonly Focus focus;

    // The error allowed to the stencils.
    private double allowed;

    public FlowGrid(FixedPointProblem problem, FlowAccuracy accuracy, Snapshot first, Focus focus)
    {
        (this.problem, this.accuracy, this.focus, Scales) = (problem, accuracy, focus, new(problem));
        (Start, LogZ, allowed) = ((first, null), first.LogZ, accuracy.Error);
        System = accuracy.Fixed is null
            ? MovingGridSystem.On(problem, FirstMesh(first), accuracy.Loop(problem), !focus.IsWindow)
            : new(problem, accuracy.Uniform(problem, first.Profile.Extent));
        System.Motion = new(first.Time, first.Offset, 1);
        System.ReadingPoint =
            focus.Window == Centre.StateInField ? first.Wells(Scales.ExternalField(focus.Field, first))[^1].Rho : null;
        Stepper = new(System, first.Time, System.Grid.Unknowns(first.Profile, problem.Model))
        {
            Length = accuracy.FirstStep,
        };
    }

    public FlowScales Scales { get; }

    public MovingGridSystem System { get; private set; }

    public Stepper Stepper { get; private set; }

    /// <summary>∫ η dt up to the stepper's time.</summary>
    public double LogZ { get; set; }

    /// <summary>Until the first step has been taken, a new grid gets its values from the start itself, and not from the grid before.</summary>
    public (Snapshot Own, Snapshot? Nearby)? Start { get; set; }

    /// <summary>What happens at each field, as of the last <see cref="Look"/>.</summary>
    public FieldSurvey Survey { get; private set; } = null!;

    public GridEnds Ends => new(System, Scales, Survey, focus, accuracy);

    public Snapshot Now => System.Snap(Stepper.Time, Stepper.State, LogZ);

    public Snapshot? Nearby => Stepper.Nearby is { } state ? System.Snap(Stepper.Time, state, LogZ) : null;

    /// <summary>Surveys the present state. Null unless the flow cannot go on from it.</summary>
    public FailureCause? Look()
    {
        if (System.Linearize(Stepper.Time, Stepper.State) is { } failure)
        {
            return System.Explain(failure);
        }

        Survey = new(System, Scales, Now, focus, accuracy);
        return problem.Model.Traits.HasPotential && Survey.V[^1] < 0
            ? new(Failure.NoConvergence, "The minimum has left the grid")
            : null;
    }

    /// <summary>
    /// Refines the first grid until it holds the start. One that was saved with fewer digits cannot gain them, and its errors
    /// would only draw more and more points.
    /// </summary>
    public FailureCause? ResolveStart()
    {
        var first = Start!.Value.Own;
        var failure = ConstraintSystem.Impose(System, first.Time, Stepper.State) ?? Look();
        var isFromFlow = first.Profile.Grid == GridKind.Uniform;
        if (failure is null && isFromFlow && first.IsSaved)
        {
            allowed *= Math.Max(1, Roughness()[..(Survey.LastInFocus + 1)].Max() / GridPoints.Aim);
        }

        while (
            failure is null
            && !isFromFlow
            && (first.IsSaved ? Roughness() : RoughnessOfRates()) is var roughness
            && roughness.Max() > 1
        )
        {
            failure = Refine(roughness);
        }

        return failure;
    }

    /// <summary>
    /// The error of the stencils at each point, in units of what is allowed. The inner end of a window is open. Points that crowd there would
    /// resolve modes that grow for lack of a boundary condition, so the fields inside its centre ask for no more than they have.
    /// </summary>
    public double[] Roughness()
    {
        var roughness = GridPoints.Roughness(System, Stepper.State, Survey.Weights(Stepper.State), allowed);
        for (var i = 0; focus.IsWindow && Survey.Distances[i] < Survey.Minimum.Distance; i++)
        {
            roughness[i] = i < System.Grid.Derivatives.Width / 2 ? 0 : Math.Min(roughness[i], GridPoints.Aim);
        }

        return roughness;
    }

    /// <summary>Moves the state to the grid that suits some roughness.</summary>
    public FailureCause? Refine(double[] roughness) => Regrid(Planned(roughness));

    /// <summary>Takes a new grid if the present one is too rough or too fine, or holds fields that are near a pole and not needed.</summary>
    public FailureCause? Revise()
    {
        if (accuracy.Fixed is not null)
        {
            return null;
        }

        var roughness = Roughness();
        var (mesh, cut) = Planned(roughness);
        var hasWrongPoints = roughness.Max() > 1 || mesh.Count < (1 - WorthThinning) * roughness.Length;
        var losesBarrier = Enumerable
            .Range(0, roughness.Length)
            .Any(i => Survey.Distances[i] > cut + mesh.Extent && Survey.Gap(i) < 1 - GridEnds.TowardsPole);
        var isDue = (Start is null && hasWrongPoints) || cut > 0 || losesBarrier || LoopBeyond(cut) != System.Loop;
        return isDue ? Regrid((mesh, cut)) : null;
    }

    /// <summary>A start from an earlier flow keeps its points. Any other gets a grid on which V changes little from point to point.</summary>
    private Mesh<Real64> FirstMesh(Snapshot first)
    {
        var (profile, stencil) = (first.Profile, FlowAccuracy.Stencil(problem));
        if (profile is { Grid: GridKind.Uniform } && profile.Intervals >= 2 * stencil)
        {
            return new(
                profile.Extent,
                profile.Shares
                    ?? [.. Enumerable.Range(0, profile.Intervals + 1).Select(i => (double)i / profile.Intervals)]
            );
        }

        double V(double rho) => profile.Exact?.Invoke(profile.Names[0], rho) ?? first.V(rho);
        var length = Math.Min(Scales.Rho, profile.Extent);
        while (Math.Abs(V(length) - V(0)) > Math.Max(Scales.Pole, V(0)))
        {
            length /= 2;
        }

        return GridPoints.Geometric(length, profile.Extent, stencil);
    }

    /// <summary>A bare action is smooth, but its rates are not, and the first η is read from those. They hold derivatives, and so two digits more of rounding.</summary>
    private double[] RoughnessOfRates()
    {
        var rates = new Real64[Stepper.State.Length];
        System.Rates(Stepper.Time, Stepper.State, rates, withPartials: false);
        System.CompleteRates(rates);
        Real64[] ahead = [.. Stepper.State];
        StepPolynomial.Add(ahead, GridPoints.Aim, rates);
        return GridPoints.Roughness(
            System,
            ahead,
            Survey.Weights(ahead),
            Math.Max(allowed, 100 * FlowAccuracy.Rounding)
        );
    }

    /// <summary>The new points, and how far the first of them lies from the present first one.</summary>
    private (Mesh<Real64> Mesh, double Cut) Planned(double[] roughness)
    {
        var ends = Ends.Needed();
        var cut = Survey.Distances[ends.First];
        var length = focus.IsWindow ? Survey.Minimum.Distance - cut : Scales.Rho;
        return (GridPoints.Adapted(Survey.Distances, roughness, ends, length, System.Grid.Derivatives.Width), cut);
    }

    /// <summary>The quadrature for the fields past some distance.</summary>
    private LoopRule LoopBeyond(double cut) =>
        accuracy.Loop(
            problem,
            Scales.Pole * Enumerable.Range(0, Survey.V.Length).Where(i => Survey.Distances[i] >= cut).Min(Survey.Gap)
        );

    private FailureCause? Regrid((Mesh<Real64> Mesh, double Cut) plan)
    {
        if (plan.Mesh.Count > PointsPerDigit * accuracy.Digits)
        {
            return new(Failure.NoConvergence, "The functions have grown too steep for the grid");
        }

        var (own, nearby) = Start ?? (Now, Nearby);
        var (old, offset) = (System, Survey.Now.Offset + plan.Cut);
        var motion = old.Motion.At(Stepper.Time);
        System = MovingGridSystem.On(problem, plan.Mesh, LoopBeyond(plan.Cut), !focus.IsWindow);
        System.Motion = motion with { Offset = offset, Stretch = 1, Pivot = motion.Pivot - plan.Cut };
        System.ReadsAtOrigin = old.ReadsAtOrigin;
        System.ReadingPoint = old.ReadingPoint is null ? null : Survey.Minimum.Distance - plan.Cut;
        FailureCause? failureCause = null;
        Real64[] Moved(Snapshot state)
        {
            var x = System.Grid.Unknowns(
                offset == state.Offset ? state.Profile : state.Beyond(offset, plan.Mesh),
                problem.Model
            );
            failureCause ??= ConstraintSystem.Impose(System, state.Time, x);
            return x;
        }

        Stepper = new(System, Stepper.Time, Moved(own))
        {
            Nearby = nearby is null ? null : Moved(nearby),
            Length = Stepper.Length,
        };
        return failureCause ?? Look();
    }
}

namespace FrgGen.Flows;

/// <summary>
/// The right side of the flow at one state. Its errors are the differences from a grid with twice the points and a finer
/// quadrature.
/// </summary>
internal sealed class StateRates
{
    // The grid is doubled from the first of these until it meets the tolerance. Past the second, rounding takes over.
    private const int FirstIntervals = 50;
    private const int LastIntervals = 400;

    // The digits of the two quadratures. One evaluation is cheap, so they do not follow the tolerance.
    private static readonly double[] Digits = [12, 14];

    private readonly MovingGridSystem system;
    private readonly Real64[] x;
    private readonly Profile rates;

    private StateRates(FixedPointProblem problem, Snapshot at, FlowAccuracy accuracy, int intervals)
    {
        // A uniform grid cannot resolve the long tail of a graded one as well.
        var (state, time, extent) = (
            at.Profile,
            at.Time,
            Math.Min(at.Profile.Extent, Math.Max(at.Profile.InnerExtent, 2 * at.Rho0))
        );
        MovingGridSystem SystemFor(double gap) => new(problem, accuracy.Uniform(problem, extent, intervals, gap));
        system = SystemFor(double.PositiveInfinity);
        x = system.Grid.Unknowns(state, problem.Model);
        system = system.Linearize(time, x) is null ? SystemFor(system.Gap) : system;
        var raw = new Real64[x.Length];
        var cause = ConstraintSystem.Impose(system, time, x)
            ?? (system.Rates(time, x, raw, withPartials: true) is { } failure ? system.Explain(failure) : null);
        if (cause is not null)
        {
            throw cause.ToException("at this state", "Try smaller couplings, or a larger alpha.");
        }

        system.CompleteRates(raw);
        rates = system.Grid.ToProfile(raw, isPerturbation: true);
    }

    private double Eta => system.Grid.ToProfile(x).Eta.High;

    private double? FermionEta =>
        system.Problem.Model.Traits.YukawaCoupling is null ? null : system.Flow.Output(0)[0].Leading;

    public static RatesResult Find(FixedPointProblem problem, SolveOptions options, FlowOptions flow, bool withMatrix)
    {
        OptionCheck.Require(
            flow is { Until: null, At: null, Field: null },
            "The rates are those of one state, and take no times and no field."
        );
        OptionCheck.Require(
            !withMatrix || !problem.Model.Functions.Any(function => function.Constrained),
            $"{problem.Model.Name} has a constraint, and so no matrix of its rates alone."
        );
        var bare = FlowStart.Check(problem, options, flow);
        var accuracy = new FlowAccuracy(Digits[0], options.Numerics);
        if (bare is not null)
        {
            FlowStart.CheckPole(problem, bare, flow.Kappa ?? 0);
        }

        var state = new Snapshot(
            flow.FirstTime,
            options.Start ?? FlowStart.OnUniformGrid(problem, bare!, flow.Kappa ?? 0, accuracy),
            0
        );
        var given = options.Numerics?.Intervals
            ?? (state.Profile is { Grid: GridKind.Uniform, Shares: null } ? state.Profile.Intervals : null);
        var most = withMatrix ? OptionCheck.MaxDenseUnknowns / problem.Model.Functions.Count : int.MaxValue;
        OptionCheck.Require(
            (given ?? FirstIntervals) < most,
            Invariant($"The matrix may have {OptionCheck.MaxDenseUnknowns} rows. Use fewer intervals.")
        );
        (StateRates Own, StateRates Finer) On(int intervals) =>
            (new(problem, state, accuracy, intervals), new(problem, state, new(Digits[1]), 2 * intervals));
        var (own, finer) = On(given ?? FirstIntervals);
        for (var count = 2 * FirstIntervals; given is null && count <= Math.Min(LastIntervals, most - 1); count *= 2)
        {
            var error = own.LargestError(finer);
            var next = error > options.Tolerance ? On(count) : (Own: own, Finer: finer);
            (own, finer) = next.Own.LargestError(next.Finer) < error ? next : (own, finer);
        }

        var result = own.Result(finer, options, flow);
        return withMatrix ? own.WithMatrix(result) : result;
    }

    private double Error(StateRates finer, int function, int point) =>
        RowErrors.Safety * Real.Distance(rates.Values[function][point], finer.rates.Values[function][2 * point]);

    /// <summary>Before the artefacts of the grid's end. Above 1 it is relative.</summary>
    private double LargestError(StateRates finer) =>
        rates
            .Values.SelectMany(
                (values, f) =>
                    values
                        .Take(system.Grid.Mesh.FirstOuterPoint)
                        .Select((value, i) => Error(finer, f, i) / Math.Max(1, Math.Abs(value.High)))
            )
            .Max();

    private RatesResult Result(StateRates finer, SolveOptions options, FlowOptions flow)
    {
        var problem = system.Problem;
        var scale = UnitScale.Of(flow.Units, problem.Model, problem.Dimension);
        IReadOnlyList<ValueWithError> RatesOf(int f, double unit) =>
            [.. rates.Values[f].Select((rate, i) => new ValueWithError(unit * rate.High, unit * Error(finer, f, i)))];
        var largest = LargestError(finer);
        var missed = Note(
            "tolerance-missed",
            $"The errors reach {largest:0.0e0}, which is above the tolerance. Each rate has its own."
        );
        return new(
            problem.Model,
            problem.Describe(options),
            flow,
            scale.Convert(system.Grid.ToProfile(x), problem.Model)
        )
        {
            Rho = [.. system.Grid.Mesh.Points.Select(rho => scale.Rho * rho.Leading)],
            Eta = new(Eta, RowErrors.Safety * Math.Abs(Eta - finer.Eta)),
            FermionEta = FermionEta is { } own
                ? new(own, RowErrors.Safety * Math.Abs(own - finer.FermionEta!.Value))
                : null,
            Rates = problem
                .Model.Functions.Index()
                .ToDictionary(
                    entry => entry.Item.Name,
                    entry => RatesOf(entry.Index, scale.Function(entry.Item.Fields))
                ),
            MeetsTolerance = largest <= options.Tolerance,
            Remarks =
            [
                .. FlowRemarks.ChangedSettings(problem, flow.From),
                .. largest > options.Tolerance ? new[] { missed } : [],
            ],
        };
    }

    private RatesResult WithMatrix(RatesResult result)
    {
        const string Held =
            "The matrix holds the point of normalization fixed, although the flow moves it with the minimum.";
        var (layout, matrix) = (system.Grid.Layout, new StabilityMatrix<Real64>(system));
        var scale = UnitScale.Of(result.Flow.Units, result.Model, result.Options.Dimension);
        FunctionDefinition FunctionOf(int unknown) => layout.Functions[layout.FunctionOf(unknown)];
        var units = Array.ConvertAll(matrix.Free, unknown => scale.Function(FunctionOf(unknown).Fields));
        return result with
        {
            Variables = Array.ConvertAll(matrix.Free, unknown => new MatrixVariable(
                FunctionOf(unknown).Name,
                unknown < layout.GridSize ? result.Rho[unknown / layout.OnGrid.Length] : null
            )),
            Matrix =
            [
                .. matrix
                    .Analytic()
                    .Chunk(units.Length)
                    .Select((row, i) => row.Select((entry, j) => entry.Leading * units[i] / units[j]).ToArray()),
            ],
            Remarks =
                result.Options.RhoEta == 0 ? result.Remarks : [.. result.Remarks, Note("fixed-normalization", Held)],
        };
    }
}

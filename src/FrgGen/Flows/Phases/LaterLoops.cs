namespace FrgGen.Flows;

/// <summary>
/// Looks ahead in a model whose loops hold a scale of their own, such as a temperature. That scale may be far below k, so that
/// nothing shows of it yet, and still undo the order later.
/// </summary>
internal sealed class LaterLoops
{
    private readonly FixedPointProblem problem;
    private readonly FlowScales scales;
    private readonly int[] running;

    private LaterLoops(FixedPointProblem problem, FlowScales scales, int[] running, FieldSurvey start)
    {
        (this.problem, this.scales, this.running) = (problem, scales, running);
        var pull = Pull(start, inField: false);
        SharpTimes = problem.Model.Traits.DependsOnTime
            ? [.. SharpScales.Of(ahead => pull(ahead, true)).Select(ahead => start.Now.Time + ahead)]
            : [];
    }

    /// <summary>The times at which the rates change abruptly.</summary>
    public double[] SharpTimes { get; }

    /// <summary>Null unless the rates hold t, or further functions whose meaning is not known.</summary>
    public static LaterLoops? Of(FixedPointProblem problem, FlowScales scales, FieldSurvey start)
    {
        var (functions, traits) = (problem.Model.Functions, problem.Model.Traits);
        int[] running =
        [
            .. Enumerable
                .Range(1, functions.Count - 1)
                .Where(f => functions[f] is { Normalized: false, Constrained: false }),
        ];
        return traits.DependsOnTime || (!traits.HasCanonicalDimensions && running is not [])
            ? new(problem, scales, running, start)
            : null;
    }

    /// <summary>
    /// The share by which the running of t and of the other functions will still change the minimum, or else V(0). It is
    /// infinite if that change never ends. An abrupt change ahead may be of any size, and counts as the whole.
    /// </summary>
    /// <param name="survey">The flow.</param>
    /// <param name="inField">Whether the state in the external field takes the place of the minimum.</param>
    public double RemainingChange(FieldSurvey survey, bool inField = false)
    {
        var pull = Pull(survey, inField);
        var changes = Enumerable
            .Range(1, (int)FlowStart.Longest)
            .Select(ahead => Math.Abs(pull(ahead, true) - pull(ahead, false)))
            .TakeWhile(double.IsFinite)
            .ToList();
        return
            changes is [_, _, ..]
            && (changes[^1] < FlowAccuracy.Rounding || changes[^1] < changes[changes.Count / 2] / 2)
            ? changes.Sum() + (SharpTimes is [.., var last] && last > survey.Now.Time - PhaseDetector.Interval ? 1 : 0)
            : double.PositiveInfinity;
    }

    /// <summary>
    /// The relative rate of V at its minimum, at some time ahead, with or without the running of t and the other functions. V keeps
    /// its dimensionful shape here, and each other function its present rate of growth.
    /// </summary>
    private Func<double, bool, double> Pull(FieldSurvey survey, bool inField)
    {
        var (now, flow) = (
            survey.Now,
            PointFlow<Real64>.Create(
                problem,
                LoopNodes.Create<Real64>(problem, LoopRule.For(problem, FlowAccuracy.MinDigits)),
                points: 1
            )
        );
        var rho = inField ? now.Offset + survey.Outermost.Distance : now.Rho0;
        double Value(int f, int order) =>
            inField ? survey.InField(f, order)
            : f == 0 && order == 0 && rho > 0 ? 0
            : survey.AtMinimum(f, order);
        var (mass, field) = (scales.Mass.At(now.Eta), scales.Field.At(now.Eta));
        double[] growth = new double[flow.Functions];
        double RateOfV(double ahead, bool othersRun)
        {
            flow.Rho[0] = rho * Math.Exp(field * ahead);
            flow.Input(PointFlow<Real64>.Eta)[0] = now.Eta;
            foreach (var (f, function) in problem.Model.Functions.Index())
            {
                for (var order = 0; order <= function.Derivatives; order++)
                {
                    var dimension =
                        (
                            f == 0 ? mass
                            : othersRun ? growth[f]
                            : 0
                        ) - (order * field);
                    flow.Input(flow.Variable(f, order))[0] = Value(f, order) * Math.Exp(dimension * ahead);
                }
            }

            if (problem.Model.Traits.DependsOnTime)
            {
                flow.SetTime(now.Time + (othersRun ? ahead : 0));
            }

            flow.Evaluate(withPartials: false);
            return flow.Rate(0)[0].Leading;
        }

        RateOfV(0, othersRun: false);
        foreach (var f in running.Where(f => Value(f, 0) != 0))
        {
            var carried = problem.Model.Functions[f].Derivatives > 0 ? field * rho * Value(f, 1) : 0;
            growth[f] = (flow.Rate(f)[0].Leading + carried) / Value(f, 0);
        }

        var size =
            rho > 0 ? Value(0, 0) + (rho * Value(0, 1))
            : now.V0 == 0 ? 1
            : now.V0;
        return (ahead, othersRun) => RateOfV(ahead, othersRun) / (size * Math.Exp(mass * ahead));
    }
}

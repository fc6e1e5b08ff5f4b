using FrgGen.Flows;

namespace FrgGen.Analyses;

/// <summary>
/// The principle of minimal sensitivity: follows a fixed point in α, and finds where each exponent is stationary.
/// </summary>
internal static class Sensitivity
{
    public const string Stage = "Following alpha";

    /// <summary>The share of the work that goes into the samples, before the extrema are refined.</summary>
    public const double SamplingShare = 0.6;

    /// <summary>The range of α, once it is known to suit the model.</summary>
    public static (double From, double To) Range(
        FixedPointProblem problem,
        SolveOptions options,
        SensitivityOptions search
    )
    {
        OptionCheck.Require(
            problem.Model.HasLoops,
            $"{problem.Model.Name} has no loop integral, and so does not depend on alpha."
        );

        if (search.EquationOfState)
        {
            EquationOfState.Check(problem, options);
        }

        var (from, to) = search.AlphaRange ?? (0.15 * problem.Regulator.AlphaUnit, 10 * problem.Regulator.AlphaUnit);
        OptionCheck.Require(
            from > 0 && to >= 1.1 * from,
            "The range of alpha needs 0 < FROM, and TO at least a tenth above FROM."
        );

        OptionCheck.Within("The alpha to look near", search.Near ?? from, from, to);

        Array.ForEach([from, to], alpha => Problems.Pose(problem.Model, options with { Alpha = alpha }));
        return (from, to);
    }

    public static SensitivityResult Find(FixedPointProblem problem, SolveOptions options, SensitivityOptions search)
    {
        var progress = new ProgressSum(problem.Progress, Stage);
        var range = Range(problem, options, search);
        var wanted = PointRequest.Of(options) with
        {
            CounterpartOf = options.Point is null ? null : PointChoice.IdentityOf(problem, options),
        };
        var branch = Follow(problem, wanted, options, range, search.EquationOfState, share =>
            progress.Add(SamplingShare * share)
        );
        var choice = new PrincipalChoice(branch, search.Near);
        var turns = choice.Curves.SelectMany(curve => curve.Turns.Select(turn => (curve, turn))).ToList();
        Workers.Map(turns, problem.Threads, entry =>
        {
            var extremum = entry.curve.Extremum(entry.turn);
            progress.Add((1 - SamplingShare) / (turns.Count + 1));
            return extremum;
        });

        List<AlphaDependence> quantities =
        [
            .. choice.Names.Select((_, quantity) => Describe(choice, quantity, search)),
        ];
        progress.Finish();

        // Higher orders often end inside the wide default range. That is news only if nothing was found before.
        var isQuiet = search.AlphaRange is null && quantities[0].Extrema.Count > 0;
        return new(problem.Model, (problem with { Relevant = branch.Relevant }).Describe(options))
        {
            Quantities = quantities,
            IsIsotropic = branch.IsIsotropic,
            Remarks =
            [
                .. branch.Remarks,
                .. new[] { branch.ChangeOfStability }.OfType<Remark>(),
                .. isQuiet ? [] : branch.Ends,
                .. OnFlattest(quantities.Where(quantity => quantity.Name != "omega")),
            ],
        };
    }

    /// <summary>The branch, or a failure that names its model and regulator.</summary>
    public static AlphaBranch Follow(
        FixedPointProblem problem,
        PointRequest wanted,
        SolveOptions options,
        (double From, double To) range,
        bool withFlows,
        Action<double> advance
    )
    {
        try
        {
            return new AlphaBranch(problem, wanted, options, range, withFlows, advance);
        }
        catch (SolveException exception)
        {
            throw exception.Reworded($"{problem.Model.Name}, {problem.Regulator}: {exception.Message}");
        }
    }

    /// <summary>One note that names the quantities whose principal point is no extremum, if there are any.</summary>
    public static Remark[] OnFlattest(IEnumerable<AlphaDependence> quantities)
    {
        var flat = quantities.Where(quantity => quantity.Principal?.Kind == StationaryKind.Flattest).ToList();
        var names = string.Join(", ", flat.Select(quantity => quantity.Name));
        var alphas = string.Join(", ", flat.Select(quantity => Invariant($"{quantity.Principal!.Alpha:G3}")));
        var (verb, taken) = flat.Count == 1 ? ("has", "its flattest point is") : ("have", "their flattest points are");
        var message = $"{names} {verb} no extremum near the natural alpha, so {taken} taken, at alpha = {alphas}.";
        return flat.Count == 0 ? [] : [Note("flattest-point", message)];
    }

    private static AlphaDependence Describe(PrincipalChoice choice, int quantity, SensitivityOptions search)
    {
        var curve = choice.Curves[quantity];
        var principal = choice.Extremum(quantity);
        var extrema = curve
            .Turns.Select(curve.Extremum)
            .OfType<StationaryPoint>()
            .OrderBy(point => (point != principal, choice.Distance(quantity, Math.Log(point.Alpha))))
            .ToList();
        var isAbsent = choice.Names[quantity] == "eta" && !choice.IsOutput(quantity) && !choice.Branch.Problem.HasEta;
        if (principal is null && !isAbsent)
        {
            // In a range of the user's choice, a slope that only falls towards one end marks no point at all.
            var (flattest, isInflection) = choice.Flattest(quantity);
            principal =
                isInflection || curve.IsConstant || search.AlphaRange is null ? flattest : extrema.FirstOrDefault();
        }

        return new AlphaDependence(choice.Names[quantity])
        {
            IsOutput = choice.IsOutput(quantity),
            Samples = curve.Samples,
            Extrema = extrema,
            Principal = principal,
        };
    }
}

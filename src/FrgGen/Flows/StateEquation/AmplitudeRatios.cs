namespace FrgGen.Flows;

/// <summary>Which amplitude ratios a fixed point has, and their errors from two accuracies.</summary>
internal static class AmplitudeRatios
{
    private const string Code = "no-ratio";

    public static string[] Names { get; } = ["R_chi", "R4", "Qc", "U0", "U2", "U_xi", "R_Y"];

    /// <summary>Why there is no ordered phase to compare with, or null if there is one.</summary>
    public static string? WhyNone(FixedPointProblem problem) =>
        problem.Model.Traits.ExpansionTerms is not []
            ? "they are computed for the symmetries Z2 and O(N), and with an anisotropy the ordered phase depends on its direction"
        : problem.Relevant > 1 ? "a multicritical point has more than one way into each phase"
        : Goldstones(problem).Count < 0 ? GoldstoneModes.WhyUnstable
        : Goldstones(problem).ReasonForNoOrder is not null ? "this model has no ordered phase in this dimension"
        : null;

    /// <summary>The names of those that exist.</summary>
    public static string[] Of(FixedPointProblem problem) =>
        WhyNone(problem) is not null ? []
        : Goldstones(problem).Count == 0 ? [.. Names.Except(["R_Y"])]
        :
        [
            .. Names.Except([
                "U2",
                "U_xi",
                .. GoldstoneModes.LacksStiffness(problem) ? ["R_Y"] : Array.Empty<string>(),
            ]),
        ];

    /// <summary>Says why ratios are null that a user would expect of the model.</summary>
    public static IEnumerable<Remark> OnMissing(FixedPointProblem problem) =>
        WhyNone(problem) is { } reason ? [OnNone(reason)]
        : Goldstones(problem).Count > 0 && GoldstoneModes.LacksStiffness(problem)
            ? [Note(Code, $"There is no R_Y. {GoldstoneModes.WhyNoStiffness}")]
        : [];

    /// <summary>The result with every ratio null, and the reason.</summary>
    public static EquationOfStateResult Without(EquationOfStateResult result, string reason) =>
        result with
        {
            Ratios = Names.ToDictionary(name => name, _ => (ValueWithError?)null),
            Remarks = [.. result.Remarks, OnNone(reason)],
        };

    public static EquationOfStateResult With(
        EquationOfStateResult result,
        FixedPointProblem problem,
        BothPhases fine,
        BothPhases rough,
        FlowAccuracy accuracy
    )
    {
        double[] places = [.. EquationOfState.Places.Skip(1).Reverse().Select(z => -z), .. EquationOfState.Places];
        ValueWithError Measured(double own, double other) =>
            RowErrors.Compare(new(own, Math.Abs(own) * fine.ErrorOfUnit), other, accuracy);
        ScalingPoint Point(double z, (double M, double Chi) own, (double M, double Chi) other) =>
            new(z, z == 0 ? new(1, 0) : Measured(own.M, other.M), Measured(own.Chi, other.Chi));

        var alpha = RowErrors.Compare(new(fine.Alpha, RowErrors.Floor(accuracy)), rough.Alpha, accuracy);
        var isLogarithmic = Math.Abs(alpha.Value - Math.Round(alpha.Value)) <= alpha.Error;
        var ratios = Names.ToDictionary(
            name => name,
            name =>
                Of(problem).Contains(name)
                && !(name == "U0" && isLogarithmic)
                && fine.Ratios[name] is { } own
                && rough.Ratios[name] is { } other
                    ? RowErrors.Compare(own, other.Value, accuracy)
                    : (ValueWithError?)null
        );
        var unsettled = Of(problem).Where(name => ratios[name] is null && name != "U0").ToList();
        return result with
        {
            Ratios = ratios,
            Scaling = [.. places.Select(z => Point(z, fine.Scaling(z), rough.Scaling(z)))],
            Peak = RowErrors.Compare(fine.Peak, rough.Peak.Value, accuracy),
            Remarks =
            [
                .. result.Remarks,
                .. OnMissing(problem),
                .. isLogarithmic
                    ?
                    [
                        Note(
                            Code,
                            $"U0 is null: alpha = {alpha.Value:G4} is a whole number within its error, so the specific heat has no pure power."
                        ),
                    ]
                    : Array.Empty<Remark>(),
                .. unsettled is []
                    ? []
                    : new[]
                    {
                        Note(
                            Code,
                            $"The ordered phase has not settled enough to give {string.Join(" and ", unsettled)}."
                        ),
                    },
            ],
        };
    }

    private static Remark OnNone(string reason) =>
        Note(
            Code,
            $"There are no amplitude ratios and no scaling function f_G. {char.ToUpperInvariant(reason[0])}{reason[1..].TrimEnd('.')}."
        );

    private static GoldstoneModes Goldstones(FixedPointProblem problem) => new(problem, isAnisotropic: false);
}

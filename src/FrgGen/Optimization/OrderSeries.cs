using FrgGen.Physics;

namespace FrgGen.Optimization;

/// <summary>Finds the stationary points of successive orders with a family of regulators, and combines them.</summary>
internal static class OrderSeries
{
    public static TruncationResult Estimate(
        IReadOnlyList<FlowDefinition> models,
        SolveOptions options,
        TruncationOptions truncation,
        IProgress<ProgressReport>? progress,
        CancellationToken cancellation
    )
    {
        CheckRising(models);
        var problems = (
            from model in models
            from regulator in truncation.Regulators ?? DefaultFamily(model)
            select FixedPointProblem.Create(model, options with { Regulator = regulator }, cancellation)
        ).ToList();
        problems.ForEach(problem => Sensitivity.Range(problem, options, truncation.Sensitivity));

        var searches = new List<SensitivityResult>();
        foreach (var problem in problems)
        {
            var share = new ProgressRelay(report =>
                progress?.Report(report with { Fraction = (searches.Count + report.Fraction) / problems.Count })
            );
            searches.Add(Sensitivity.Find(problem with { Progress = share }, options, truncation.Sensitivity));
        }

        List<StationaryPoint> Points(FlowDefinition model, int quantity) =>
            [
                .. searches
                    .Where(search => search.Model == model)
                    .Select(search => search.Quantities[quantity].Principal)
                    .OfType<StationaryPoint>(),
            ];
        var estimates = searches[0]
            .Quantities.Select(
                (quantity, i) =>
                    (
                        quantity.Name,
                        Estimate: TruncationError.Combine(
                            quantity.Name,
                            Points(models[^2], i),
                            Points(models[^1], i),
                            truncation.Rule
                        )
                    )
            )
            .ToList();
        if (estimates.TrueForAll(entry => entry.Estimate is null))
        {
            throw new SolveException(
                Failure.NoConvergence,
                "No exponent has a stationary point at both of the last two orders. "
                    + "Try other regulators, or another --alpha-range."
            );
        }

        return new TruncationResult(models[^1], searches[^1].Options)
        {
            Estimates = estimates,
            Stationary = searches,
            Warnings =
            [
                .. searches.SelectMany(search =>
                    search.Warnings.Select(warning => $"{search.Model.Name}, {search.Options.Regulator}: {warning}")
                ),
            ],
        };
    }

    /// <summary>Exponential, Wetterich's, and the lowest safe power of 1 − y.</summary>
    private static Regulator[] DefaultFamily(FlowDefinition model) =>
        [
            Regulator.Exponential,
            Regulator.Wetterich,
            model.RegulatorDerivatives < 2 ? Regulator.Litim : Regulator.Theta((model.RegulatorDerivatives / 2) + 1),
        ];

    private static void CheckRising(IReadOnlyList<FlowDefinition> models)
    {
        if (models.Count < 2)
        {
            throw new ArgumentException("An estimate needs two or more models, by rising order.");
        }

        foreach (var (lower, higher) in models.Zip(models.Skip(1)))
        {
            if (!IsBelow(lower, higher))
            {
                throw new ArgumentException(
                    $"{higher.Name} is not of a higher order than {lower.Name}. Name the models by rising order."
                );
            }
        }
    }

    private static bool IsBelow(FlowDefinition lower, FlowDefinition higher)
    {
        // The order of a hand-written flow is not known, so a tie is taken on trust.
        var comparison = Rank(lower).CompareTo(Rank(higher));
        return comparison < 0 || (comparison == 0 && lower.IsHandWritten && lower != higher);
    }

    /// <summary>The LPA′ ranks below second order, since its kinetic term is a constant.</summary>
    private static (int Order, bool HasFunctionsBesideV) Rank(FlowDefinition model) =>
        (
            model.Functions.Max(function => function.Order),
            model.IsHandWritten || model.Functions.Count(function => !function.Uniform) > 1
        );
}

using FrgGen.Cli.Terminals;
using static System.FormattableString;

namespace FrgGen.Cli.Output;

/// <summary>Stationary points and estimates for people to read.</summary>
internal static class SensitivityText
{
    public static void Write(Terminal terminal, SensitivityResult result)
    {
        terminal.Out.WriteLine(Wording.Describe(result.Model, result.Options, varied: "alpha"));
        terminal.Table(
            ["stationary value", "at α", "kind", "numerical error"],
            result.Quantities.SelectMany(quantity => Rows(quantity, result.Options.Tolerance))
        );
    }

    public static void Write(Terminal terminal, TruncationResult result)
    {
        terminal.Table(
            ["model", "regulator", .. result.Estimates.Select(entry => $"{Wording.Symbol(entry.Name)} (at α)")],
            result.Stationary.Select(search =>
                (string[])
                    [
                        search.Model.Name,
                        search.Options.Regulator!.Name,
                        .. search.Quantities.Select(quantity => Cell(quantity.Principal)),
                    ]
            )
        );
        terminal.Table(
            ["estimate (truncation error)", "rule", "numerical error"],
            result.Estimates.Select(entry => Row(Wording.Symbol(entry.Name), entry.Estimate))
        );
    }

    private static IEnumerable<string[]> Rows(AlphaDependence quantity, double tolerance)
    {
        var symbol = Wording.Symbol(quantity.Name);
        string[] Row(StationaryPoint point) =>
            [
                $"{symbol} = {Digits.Value(point.Value, point.Error, tolerance)}",
                Invariant($"{point.Alpha:G3}"),
                point.Kind.ToString().ToLowerInvariant(),
                Digits.Error(point.Error),
            ];
        var range = Invariant($"from {quantity.Samples[0].Alpha:G3} to {quantity.Samples[^1].Alpha:G3}");
        return quantity.Extrema.Select(Row).DefaultIfEmpty([$"{symbol} has no stationary point", range, "", ""]);
    }

    private static string Cell(StationaryPoint? point) =>
        point is null ? "none" : Invariant($"{Digits.Value(point.Value, point.Error, 1e-6)} ({point.Alpha:G3})");

    private static string[] Row(string symbol, TruncationEstimate? estimate) =>
        estimate is null
            ? [$"{symbol}: an order has no stationary point", "", ""]
            :
            [
                $"{symbol} = {Digits.WithErrorBar(estimate.Value, estimate.Error)}",
                estimate.Rule.ToString().ToLowerInvariant(),
                Digits.Error(estimate.NumericalError),
            ];
}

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
        NamePoint(terminal, result);
    }

    public static void Write(Terminal terminal, TruncationResult result)
    {
        foreach (var order in result.Stationary.GroupBy(search => search.Model))
        {
            string[] Row(SensitivityResult search) =>
                [search.Options.Regulator!.Name, .. search.Quantities.Select(quantity => Cell(quantity.Principal))];
            terminal.Table(
                [order.Key.Name, .. result.Estimates.Select(entry => $"{Wording.Symbol(entry.Name)} (at α)")],
                order.Select(Row)
            );
        }
        if (
            result.Stationary.Any(search =>
                search.Quantities.Any(quantity => quantity.Principal?.Kind == StationaryKind.Flattest)
            )
        )
        {
            terminal.Out.WriteLine("* the flattest point, where there is no extremum");
        }

        terminal.Table(
            ["estimate (truncation error)", "rule", "numerical error"],
            result.Estimates.Select(entry => Row(Wording.Symbol(entry.Name), entry.Estimate))
        );
        NamePoint(terminal, result.Stationary[^1]);
    }

    private static void NamePoint(Terminal terminal, SensitivityResult result)
    {
        if (result.Model.Symmetry == Symmetry.Declared)
        {
            var relevant = result.Options.Relevant;
            terminal.Out.WriteLine(
                $"These belong to one point, {(result.IsIsotropic ? "the isotropic" : "an anisotropic")} one, which "
                    + $"has {relevant} relevant direction{(relevant == 1 ? "" : "s")} in {result.Model.Name}."
            );
        }
    }

    private static IEnumerable<string[]> Rows(AlphaDependence quantity, double tolerance)
    {
        var symbol = Wording.Symbol(quantity);
        string[] Row(StationaryPoint point) =>
            [
                $"{symbol} = {Digits.Value(point.Value, point.Error, tolerance)}",
                Invariant($"{point.Alpha:G3}"),
                point.Kind.ToString().ToLowerInvariant() + (point == quantity.Principal ? "" : ", not principal"),
                Digits.Error(point.Error),
            ];
        var range = Invariant($"from {quantity.Samples[0].Alpha:G3} to {quantity.Samples[^1].Alpha:G3}");
        return Wording
            .Points(quantity)
            .Select(Row)
            .DefaultIfEmpty([$"{symbol} has no stationary point", range, "", ""]);
    }

    private static string Cell(StationaryPoint? point) =>
        point is null
            ? "none"
            : Invariant($"{Digits.Value(point.Value, point.Error, 1e-6)} ({point.Alpha:G3})")
                + (point.Kind == StationaryKind.Flattest ? "*" : "");

    private static string[] Row(string symbol, TruncationEstimate? estimate) =>
        estimate is null
            ? [$"{symbol}: an order has no stationary point", "", ""]
            :
            [
                double.IsNaN(estimate.Error)
                    ? Invariant($"{symbol} = {estimate.Value:G3} (no error bar)")
                    : $"{symbol} = {Digits.WithErrorBar(estimate.Value, estimate.Error)}",
                double.IsNaN(estimate.Error)
                    ? "none"
                    : estimate.Rule.ToString().ToLowerInvariant() + (estimate.IsSafeguarded ? ", widened" : ""),
                Digits.Error(estimate.NumericalError),
            ];
}

using System.CommandLine;
using System.Text.Json;
using FrgGen.Analysis.Optimization;
using FrgGen.Cli.Arguments;
using FrgGen.Cli.Models;
using FrgGen.Cli.Output;
using static System.FormattableString;

namespace FrgGen.Cli.Commands;

internal static class EstimateCommand
{
    private static readonly Exponent[] Exponents = Enum.GetValues<Exponent>();

    public static Command Create(Terminal terminal)
    {
        var command = new Command("estimate", "Central values and truncation error bars from the stationary values of successive orders, after arXiv:2001.07525.");
        var models = new Argument<string[]>("MODEL") { Description = "Two or more models, by rising order. The last two give the estimate.", Arity = new ArgumentArity(2, 8) };
        command.Arguments.Add(models);
        var asJson = command.JsonFlag();
        var regulators = command.Flag("--regulators", "a,b,...", "The family of regulators. [default: exponential, wetterich and each order's lowest safe theta]");
        var rule = command.Flag("--rule", "auto|alternating|range", "How two orders are combined. [default: alternating where they bound nu or eta from opposite sides]");
        var range = PmsCommand.RangeFlag(command);
        var flags = new SolveFlags(command, FlagGroups.Grid);
        command.SetAction(parsed =>
        {
            var (options, alphas) = (flags.Read(parsed), parsed.Read(range, PmsCommand.Range, null));
            var chosenRule = parsed.Read<ErrorRule?>(rule, (flag, text) => text == "auto" ? null : Values.Choice<ErrorRule>(flag, text), null);
            var family = parsed.Read<Regulator[]?>(regulators, (flag, text) => [.. text.Split(',').Select(name => Values.Regulator(flag, name)).DistinctBy(regulator => regulator.Name)], null);
            List<IFlowModel> orders = [.. parsed.GetRequiredValue(models).Select(name => ModelCatalog.Resolve(name, terminal))];
            var searches = Search(orders, family, options, alphas, terminal);
            List<StationaryPoint> Points(IFlowModel model, Exponent exponent) => [.. searches.Where(search => search.Model == model).Select(search => search.Principal(exponent)).OfType<StationaryPoint>()];
            var estimates = Array.ConvertAll(Exponents, exponent => TruncationError.Combine(exponent, Points(orders[^2], exponent), Points(orders[^1], exponent), chosenRule));
            if (Array.TrueForAll(estimates, estimate => estimate is null))
            {
                throw new SolveException(Failure.NoConvergence, "No exponent has a stationary point at both of the last two orders. Try other regulators, or another --alpha-range.");
            }

            if (parsed.GetValue(asJson))
            {
                terminal.Out.Write(Json.Object(json => WriteJson(json, estimates, searches, options)));
            }
            else
            {
                WriteText(terminal, estimates, searches);
            }
        });
        return command;
    }

    private static List<Searched> Search(List<IFlowModel> orders, Regulator[]? family, SolveOptions options, (double, double)? alphas, Terminal terminal)
    {
        static (int, int) Rank(IFlowModel model) => (model.Definition.Functions.Max(function => function.Order), model.Definition.Functions.Count(function => !function.Uniform) > 1 || model.Definition.Symmetry is null ? 1 : 0);
        foreach (var (lower, higher) in orders.Zip(orders.Skip(1)))
        {
            if (Rank(lower).CompareTo(Rank(higher)) >= (lower.Definition.Symmetry is null && lower.Definition != higher.Definition ? 1 : 0))
            {
                throw new ArgumentException($"{higher.Definition.Name} is not of a higher order than {lower.Definition.Name}. Name the models by rising order.");
            }
        }

        var jobs = orders.SelectMany(model => (family ?? TruncationError.DefaultFamily(model.Definition)).Select(regulator => (model, Options: options with { Regulator = regulator }))).ToList();
        jobs.ForEach(job => Problem.Create(job.model.Definition, job.Options, terminal.Cancellation));
        var searches = terminal.WithProgress("Following alpha", progress => jobs.Select((job, j) => new Searched(
            job.model,
            job.Options.Regulator!,
            Sensitivity.Find(job.model, job.Options, alphas, (done, total) => progress((j * total) + done, jobs.Count * total), terminal.Cancellation))).ToList());
        terminal.Warn(searches.SelectMany(search => search.Result.Warnings.Select(warning => $"{search.Model.Definition.Name}, {search.Regulator}: {warning}")));
        return searches;
    }

    private static void WriteJson(Utf8JsonWriter json, TruncationEstimate?[] estimates, List<Searched> searches, SolveOptions options)
    {
        Array.ForEach(Exponents, exponent => json.ObjectOrNull(Values.Name(exponent), estimates[(int)exponent], estimate =>
        {
            json.Number("value", estimate.Value);
            json.Number("error", estimate.Error);
            json.Number("numerical_error", estimate.NumericalError);
            json.WriteString("rule", Values.Name(estimate.Rule));
        }));
        json.Array("stationary", searches, search =>
        {
            json.WriteString("model", search.Model.Definition.Name);
            json.WriteString("regulator", search.Regulator.Name);
            Array.ForEach(Exponents, exponent => json.ObjectOrNull(Values.Name(exponent), search.Principal(exponent), point => PmsCommand.WritePoint(json, point)));
        });
        json.Number("N", options.N);
        json.Number("d", options.Dimension);
    }

    private static void WriteText(Terminal terminal, TruncationEstimate?[] estimates, List<Searched> searches)
    {
        terminal.Table(["model", "regulator", .. Exponents.Select(exponent => $"{Figures.Symbol(exponent)} (at α)")], searches.Select(search => (string[])
        [
            search.Model.Definition.Name,
            search.Regulator.Name,
            .. Exponents.Select(search.Principal).Select(point => point is null ? "none" : Invariant($"{Digits.Value(point.Value, point.Error, 1e-6)} ({point.Alpha:G3})")),
        ]));
        terminal.Table(["estimate (truncation error)", "rule", "numerical error"], Exponents.Select(exponent => estimates[(int)exponent] is { } estimate
            ? new[] { $"{Figures.Symbol(exponent)} = {Digits.WithErrorBar(estimate.Value, estimate.Error)}", Values.Name(estimate.Rule), Digits.Error(estimate.NumericalError) }
            : [$"{Figures.Symbol(exponent)}: an order has no stationary point", "", ""]));
    }

    private sealed record Searched(IFlowModel Model, Regulator Regulator, SensitivityResult Result)
    {
        public StationaryPoint? Principal(Exponent exponent) => Result.Points[(int)exponent] is [var first, ..] ? first : null;
    }
}

using System.CommandLine;
using System.Text.Json;
using FrgGen.Analysis.Optimization;
using FrgGen.Cli.Arguments;
using FrgGen.Cli.Files;
using FrgGen.Cli.Models;
using FrgGen.Cli.Output;
using static System.FormattableString;

namespace FrgGen.Cli.Commands;

internal static class PmsCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("pms", "Find the values of alpha at which nu, eta and omega are stationary (the principle of minimal sensitivity).");
        var model = command.Model();
        var asJson = command.JsonFlag();
        var plot = command.Flag("--plot", "FILE.svg", "Draw the exponents over alpha.");
        var range = RangeFlag(command);
        var flags = new SolveFlags(command, FlagGroups.Regulator | FlagGroups.Grid);
        command.SetAction(parsed =>
        {
            var (plotPath, options, alphas) = (Plot.Target(parsed.GetValue(plot)), flags.Read(parsed), parsed.Read(range, Range, null));
            var instance = ModelCatalog.Resolve(parsed.GetRequiredValue(model), terminal);
            var problem = Problem.Create(instance.Definition, options, terminal.Cancellation);
            var result = terminal.WithProgress("Following alpha", progress => Sensitivity.Find(instance, options, alphas, progress, terminal.Cancellation));
            terminal.Warn(result.Warnings);
            if (parsed.GetValue(asJson))
            {
                terminal.Out.Write(Json.Object(json => WriteJson(json, problem, result)));
            }
            else
            {
                terminal.Out.WriteLine(SolutionText.Describe(problem, withAlpha: false));
                terminal.Table(["stationary value", "at α", "kind", "numerical error"], Enum.GetValues<Exponent>().SelectMany(exponent => Rows(exponent, result, options)));
            }

            if (plotPath is not null)
            {
                TextFile.Write(plotPath, Plot.Svg(Figures.Sensitivity(problem, result)));
            }
        });
        return command;
    }

    public static Option<string?> RangeFlag(Command command) => command.Flag("--alpha-range", "FROM:TO", "Where to look. [default: 0.15:10, divided by n for theta n]");

    public static (double From, double To)? Range(string flag, string text)
    {
        var ends = Array.ConvertAll(Values.Parts(flag, text, "FROM:TO", "0.5:3"), part => Values.Real(flag, part).High);
        return ends[0] > 0 && ends[1] >= 1.1 * ends[0] ? (ends[0], ends[1]) : throw new ArgumentException($"{flag} needs 0 < FROM, and TO at least a tenth above FROM.");
    }

    public static void WritePoint(Utf8JsonWriter json, StationaryPoint point)
    {
        json.Number("value", point.Value);
        json.Number("alpha", point.Alpha);
        json.Number("error", point.Error);
        json.WriteString("kind", Kind(point));
    }

    private static string Kind(StationaryPoint point) => point.IsMinimum ? "minimum" : "maximum";

    private static void WriteJson(Utf8JsonWriter json, Problem problem, SensitivityResult result)
    {
        var exponents = Enum.GetValues<Exponent>();
        Array.ForEach(exponents, exponent => json.ObjectOrNull(Values.Name(exponent), result.Points[(int)exponent] is [var principal, ..] ? principal : null, point => WritePoint(json, point)));
        json.Object("all", () => Array.ForEach(exponents, exponent => json.Array(Values.Name(exponent), result.Points[(int)exponent], point => WritePoint(json, point))));
        json.Number("alpha_from", result.Samples[0].Alpha);
        json.Number("alpha_to", result.Samples[^1].Alpha);
        json.Strings("warnings", result.Warnings);
        SolutionJson.Physics(json, problem);
    }

    private static IEnumerable<string[]> Rows(Exponent exponent, SensitivityResult result, SolveOptions options) => result.Points[(int)exponent]
        .Select(point => new[] { $"{Figures.Symbol(exponent)} = {Digits.Value(point.Value, point.Error, options.Tolerance)}", Invariant($"{point.Alpha:G3}"), Kind(point), Digits.Error(point.Error) })
        .DefaultIfEmpty([$"{Figures.Symbol(exponent)} has no stationary point", Invariant($"from {result.Samples[0].Alpha:G3} to {result.Samples[^1].Alpha:G3}"), "", ""]);
}

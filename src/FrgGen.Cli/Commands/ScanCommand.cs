using System.CommandLine;
using FrgGen.Analysis.Scanning;
using FrgGen.Cli.Arguments;
using FrgGen.Cli.Files;
using FrgGen.Cli.Models;
using FrgGen.Cli.Output;

namespace FrgGen.Cli.Commands;

internal static class ScanCommand
{
    private static readonly string[] Exponents = ["eta", "nu", "omega"];

    public static Command Create(Terminal terminal)
    {
        var command = new Command("scan", "Follow a fixed point in d, N, alpha or a parameter of the model, and write CSV.");
        var model = command.Model();
        var vary = command.Flag("--vary", "NAME=FROM:TO:COUNT", "The parameter and its equally spaced values, such as d=3.9:2:39.", required: true);
        var output = command.Flag("--out", "FILE", "Write rows to this file as they come. The same command resumes it after a kill.");
        var shard = command.Flag("--shard", "I/N", "Compute only part I of N, with I from 1 to N.");
        var plot = command.Flag("--plot", "FILE.svg", "Draw the exponents and the tracked eigenvalues.");
        var asJson = command.JsonFlag();
        var flags = new SolveFlags(command);
        command.SetAction(parsed =>
        {
            var name = parsed.GetRequiredValue(model);
            var (outPath, plotPath) = (TextFile.Target(parsed.GetValue(output), ModelCatalog.PathOf(name)), Plot.Target(parsed.GetValue(plot), parsed.GetValue(output)));
            var (options, parts) = (flags.Read(parsed), Values.Parts(vary.Name, parsed.GetRequiredValue(vary)!, "NAME=FROM:TO:COUNT", "d=3.9:2:39"));
            var (from, to, count) = (Values.Real(vary.Name, parts[1]), Values.Real(vary.Name, parts[2]), Values.Whole(vary.Name, parts[3]));
            var (start, end) = parsed.Read(shard, (flag, text) => Shard(flag, text, count), (0, count));
            if (outPath is not null && TextFile.IsDevice(outPath))
            {
                throw new ArgumentException("--out takes a file that can be resumed. Leave it out to write to standard output.");
            }

            var scan = new Scan(ModelCatalog.Resolve(name, terminal), options, parts[0], from, to, count, terminal.Cancellation);
            terminal.Warn(flags.Sets(parsed, parts[0]) ? [$"--vary sets {parts[0]}, so the other value given for it is not used."] : []);
            var table = new ScanTable(scan, options);
            using var file = outPath is null ? null : new ScanFile(outPath, table, start, end);
            List<string> lines = [.. file?.Rows ?? []];
            var write = file is not null ? file.Append : parsed.GetValue(asJson) ? _ => { } : new Action<string>(terminal.Out.Write);
            if (file is null)
            {
                write(table.Header);
            }

            // Rows on a screen are their own sign of progress, and a bar would tear them.
            var failure = file is null && terminal.IsConsole && !Console.IsOutputRedirected
                ? Compute(scan, table, file, (start, end), lines, write, null)
                : terminal.WithProgress($"Scanning {parts[0]}", progress => Compute(scan, table, file, (start, end), lines, write, progress));
            var rows = lines.Select((line, i) => (Value: scan.ValueAt(start + i).High, Cells: table.Parse(line, start + i)!)).ToList();
            if (plotPath is not null && rows.Count > 0)
            {
                TextFile.Write(plotPath, Plot.Svg(Figures.Scan(scan.ProblemAt(0).Model.Name, parts[0], scan.Labels, rows)));
            }

            if (parsed.GetValue(asJson))
            {
                terminal.Out.Write(Json.Object(json => json.Array("rows", rows, row =>
                {
                    json.Number(parts[0], row.Value);
                    row.Cells.ToList().ForEach(cell => json.Number(cell.Key, cell.Value));
                })));
            }

            Conclude(terminal, failure, [.. rows.Select(row => row.Cells)], end - start, options);
        });
        return command;
    }

    private static (int Start, int End) Shard(string flag, string text, int count)
    {
        var numbers = Array.ConvertAll(Values.Parts(flag, text, "I/N", "2/8"), part => Values.Whole(flag, part));
        return numbers[0] >= 1 && numbers[0] <= numbers[1]
            ? ((int)((numbers[0] - 1L) * count / numbers[1]), (int)((long)numbers[0] * count / numbers[1]))
            : throw new ArgumentException($"{flag} counts from 1, so I must lie between 1 and N, not {text}.");
    }

    /// <summary>Adds the missing rows to the lines. Returns the failure that ended the branch, if one did.</summary>
    private static SolveException? Compute(Scan scan, ScanTable table, ScanFile? file, (int Start, int End) range, List<string> lines, Action<string> write, Analysis.Progress? progress)
    {
        try
        {
            // The last row of an earlier run is computed again: only its numbers can tell that the model has been edited since.
            foreach (var row in range.Start == range.End ? [] : scan.Rows(range.Start + Math.Max(0, lines.Count - 1), range.End))
            {
                var line = table.Line(row);
                if (row.Index - range.Start == lines.Count)
                {
                    write(line);
                    lines.Add(line);
                }
                else if (!Agree(table.Parse(line, row.Index)!, table.Parse(lines[^1], row.Index)!))
                {
                    throw file!.Foreign("its last row does not agree with this model's result");
                }

                progress?.Invoke(lines.Count, range.End - range.Start);
            }

            write("");
            return null;
        }
        catch (SolveException exception)
        {
            return exception;
        }
    }

    private static bool Agree(Dictionary<string, double> a, Dictionary<string, double> b) =>
        Exponents.All(name => Math.Abs(a[name] - b[name]) <= (10 * (a[name + "_error"] + b[name + "_error"])) + 1e-14);

    private static void Conclude(Terminal terminal, SolveException? failure, List<Dictionary<string, double>> rows, int wanted, SolveOptions options)
    {
        if (failure is not null)
        {
            throw new SolveException(failure.Failure, $"{failure.Message} The scan keeps {rows.Count} of its {wanted} rows.");
        }

        var loose = rows.Count(row => Exponents.Any(name => row[name + "_error"] > options.Tolerance));
        var message = $"{loose} of the {rows.Count} rows miss the tolerance; their error columns say by how much.";
        if (loose > 0 && options.Numerics is null)
        {
            throw new SolveException(Failure.ToleranceNotMet, message + " Use extended precision, or a larger tolerance.");
        }

        terminal.Warn(loose > 0 ? [message] : []);
    }
}

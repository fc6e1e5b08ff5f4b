using System.CommandLine;
using FrgGen.Cli.Arguments;
using FrgGen.Cli.Output;
using FrgGen.Cli.Terminals;

namespace FrgGen.Cli.Commands;

internal static class ScanCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "scan",
            "Follow a fixed point in d, N, alpha or a parameter of the model, and write CSV. A screen shows the exponents alone."
        );
        var model = new ModelArgument(command, terminal);
        var vary = command.Flag(
            "--vary",
            "NAME=FROM:TO:COUNT",
            "The parameter and its equally spaced values, such as d=3.9:2:39.",
            required: true
        );
        var shard = command.Flag("--shard", "I/N", "Compute only part I of N, with I from 1 to N.");
        var throughFolds = command.Switch(
            "--through-folds",
            "Go round each fold, and back through the same values on the other fixed point."
        );
        var outputs = new OutputFlags(command)
            .File(
                "--out",
                OutputFileKind.Scan,
                "Write rows to this file as they come. The same command resumes it after a kill."
            )
            .Plot("Draw the exponents and the tracked eigenvalues.");
        var asJson = command.JsonFlag();
        var flags = new SolveFlags(command, FlagGroups.Solve | FlagGroups.Rank);
        command.SetAction(parsed =>
        {
            var files = outputs.Prepare(parsed, model.Path(parsed));
            var options = flags.Read(parsed);
            var varied = Varied(vary.Name, parsed.GetRequiredValue(vary)!);

            // Without a file, a scan ends as soon as nobody reads its rows.
            var delivery = new Delivery(terminal);
            var output = files.Count > 0 ? delivery.Terminal.Out : terminal.Out;
            var scan = varied with
            {
                ThroughFolds = parsed.GetValue(throughFolds),
                Shard = parsed.Read(shard, Shard, (1, 1)),
                File = files.GetValueOrDefault(OutputFileKind.Scan),
                Writer =
                    parsed.GetValue(asJson) ? null
                    : terminal.OutIsScreen ? new ScanScreen(output, varied.Parameter, options.Tolerance)
                    : output,
            };

            // The check before a derivation prints nothing, and opens only a file that may be another scan's.
            var hasRows = scan.File is { } file && new FileInfo(file.Path) is { Exists: true, Length: > 0 };
            var silent = scan with { Writer = null, File = hasRows ? scan.File : null };
            var instance = model.Load(parsed, outline => Solver.Scan(outline, silent, options), options);
            if (flags.Sets(parsed, scan.Parameter))
            {
                terminal.Warn($"--vary sets {scan.Parameter}, so the other value given for it is not used.");
            }

            // Rows on a screen are their own sign of progress, and a bar would tear them.
            var showsRows = scan is { File: null, Writer: not null } && terminal.OutIsScreen;
            ScanResult result;
            try
            {
                result = terminal.WithProgress(progress =>
                    Solver.Scan(instance, scan, options, showsRows ? null : progress, terminal.Cancellation)
                );
            }
            catch (ScanWriteException unwritten)
            {
                result = unwritten.Partial;
                delivery.Add(
                    new IOException(
                        $"{unwritten.Message} The scan has stopped, and its {result.Rows.Count} rows went to standard output. "
                            + "The same command resumes it."
                    )
                );
            }

            delivery.Write(result.Rows.Count > 0 ? files.GetValueOrDefault(OutputFileKind.Plot) : null, () =>
                Plot.Svg(Wording.Describe(result.Model, result.Options, result.Parameter), Figures.Scan(result))
            );
            if (parsed.GetValue(asJson))
            {
                delivery.Terminal.Out.Write(result.ToJson());
            }

            foreach (var fold in result.Folds)
            {
                terminal.Error.WriteLine(
                    $"A fold lies at {scan.Parameter} = {Digits.WithErrorBar(fold.Value, fold.Error)}."
                );
            }

            foreach (var point in result.Marginal)
            {
                terminal.Error.WriteLine(
                    $"Rank {options.Rank} is marginal at {scan.Parameter} = "
                        + $"{Digits.WithErrorBar(point.Value, point.Error)}."
                );
            }

            // The rows may be going to standard output as CSV.
            foreach (var caveat in parsed.GetValue(asJson) ? [] : result.Caveats)
            {
                terminal.Error.WriteLine(caveat);
            }

            terminal.Warn(result.Remarks);
            delivery.Finish(result.Failure);
        });
        return command;
    }

    private static ScanOptions Varied(string flag, string text)
    {
        var parts = Values.Parts(flag, text, "NAME=FROM:TO:COUNT", "d=3.9:2:39");
        return new(parts[0], Values.Real(flag, parts[1]), Values.Real(flag, parts[2]), Values.Whole(flag, parts[3]));
    }

    private static (int Part, int Of) Shard(string flag, string text)
    {
        var parts = Values.Parts(flag, text, "I/N", "2/8");
        return (Values.Whole(flag, parts[0]), Values.Whole(flag, parts[1]));
    }
}

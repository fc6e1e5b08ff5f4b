using System.CommandLine;
using FrgGen.Analysis.Studies;
using FrgGen.Cli.Arguments;
using FrgGen.Cli.Files;
using FrgGen.Cli.Models;
using FrgGen.Cli.Output;

namespace FrgGen.Cli.Commands;

internal static class StudyCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("study", "Measure one kind of numerical error as arXiv:2404.18707 does, and write a CSV and plots. Numerics flags replace the settings that the study does not vary.");
        var kind = command.Positional("KIND", "compactification, discretization, eigenvalues, integration or jacobian.");
        var model = command.Model();
        var output = command.Flag("--out", "DIR", "The folder for the results.", required: true);
        var asJson = command.JsonFlag();
        var flags = new SolveFlags(command, FlagGroups.Regulator | FlagGroups.Alpha | FlagGroups.Grid);
        command.SetAction(parsed =>
        {
            var (chosen, options) = (Values.Choice<StudyKind>("KIND", parsed.GetRequiredValue(kind)), flags.Read(parsed));
            var instance = ModelCatalog.Resolve(parsed.GetRequiredValue(model), terminal);
            Problem.Create(instance.Definition, options, terminal.Cancellation);
            var folder = StudyFiles.Folder(parsed.GetRequiredValue(output)!);
            var study = terminal.WithProgress("Solving", progress => Study.Run(chosen, instance, options, progress, terminal.Cancellation));
            var files = StudyFiles.Write(study, folder);
            var failed = study.Cases.Count(entry => entry.Run is null);
            terminal.Warn(failed > 0 ? [$"{failed} of the {study.Cases.Count} solves failed; the CSV says why."] : []);
            if (parsed.GetValue(asJson))
            {
                terminal.Out.Write(Summary([study], files));
                return;
            }

            study.Figures.ToList().ForEach(figure => terminal.Out.WriteLine($"{figure.Figure.Title}\n  Paper:    {figure.Finding.Claim}\n  Measured: {figure.Finding.Measured}"));
            terminal.Out.WriteLine($"Wrote {string.Join(", ", files.Select(Path.GetFileName))} to {folder}.");
        });
        return command;
    }

    public static string Summary(IEnumerable<Study> studies, IEnumerable<string> files) => Json.Object(json =>
    {
        json.Array("figures", studies.SelectMany(study => study.Figures), figure =>
        {
            json.WriteString("title", figure.Figure.Title);
            json.WriteString("claim", figure.Finding.Claim);
            json.WriteString("measured", figure.Finding.Measured);
        });
        json.Strings("files", files);
    });
}

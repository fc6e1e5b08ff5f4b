using System.CommandLine;
using FrgGen.Analysis.Studies;
using FrgGen.Cli.Arguments;
using FrgGen.Cli.Files;
using FrgGen.Cli.Models;
using FrgGen.Cli.Output;

namespace FrgGen.Cli.Commands;

internal static class PaperCommand
{
    private static readonly string[] Models = ["on-lpa", "on-de2"];

    public static Command Create(Terminal terminal)
    {
        var command = new Command("paper", "Repeat every study of arXiv:2404.18707 for the LPA and second order, N = 1, 2, 3, and write one index.html.");
        var output = command.Flag("--out", "DIR", "The folder for the results.", required: true);
        var threads = command.Flag("--threads", "COUNT", "The most threads to use. [default: all cores]");
        var asJson = command.JsonFlag();
        command.SetAction(parsed =>
        {
            var options = new SolveOptions { Threads = parsed.Read(threads, Values.Whole, Environment.ProcessorCount) };
            var jobs = (from kind in Enum.GetValues<StudyKind>() from name in Models from n in Enumerable.Range(1, 3) select (kind, Model: ModelCatalog.Resolve(name, terminal), n)).ToList();
            Problem.Create(jobs[0].Model.Definition, options, terminal.Cancellation);
            var folder = StudyFiles.Folder(parsed.GetRequiredValue(output)!);
            var studies = terminal.WithProgress("Studies", progress => jobs
                .Select((job, j) => Study.Run(job.kind, job.Model, options with { N = job.n }, (done, total) => progress((j * total) + done, jobs.Count * total), terminal.Cancellation))
                .ToList());
            var page = Path.Combine(folder, "index.html");
            List<string> files = [page, .. studies.SelectMany(study => StudyFiles.Write(study, folder, $"{study.Problem.Model.Name}-N{study.Problem.N}-"))];
            TextFile.Write(page, PaperPage.Render(studies));
            terminal.Out.Write(parsed.GetValue(asJson) ? StudyCommand.Summary(studies, files) : $"Wrote {files.Count} files. Open {page}.\n");
        });
        return command;
    }
}

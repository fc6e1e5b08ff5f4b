using System.CommandLine;
using FrgGen.Cli.Arguments;
using FrgGen.Cli.Output;
using FrgGen.Cli.Terminals;

namespace FrgGen.Cli.Commands;

internal static class PaperCommand
{
    private const string PageName = "index.html";

    private static readonly string[] Models = ["on-lpa", "on-de2"];

    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "paper",
            "Repeat every study of arXiv:2404.18707 for the LPA and second order, N = 1, 2, 3, and write "
                + "one index.html."
        );
        var output = command.Flag("--out", "DIR", "The folder for the results.", required: true);
        var outputs = new OutputFlags(command);
        var threads = command.Flag("--threads", "COUNT", "The most threads to use. [default: all cores]");
        var asJson = command.JsonFlag();
        command.SetAction(parsed =>
        {
            var options = new SolveOptions { Threads = parsed.Read(threads, Values.Whole, Environment.ProcessorCount) };
            var models = ModelArgument.Load(Models, terminal, null, outlines => Solver.Check(outlines[0], options));
            List<Job> jobs =
            [
                .. from kind in Enum.GetValues<StudyKind>()
                from model in models
                from n in Enumerable.Range(1, 3)
                select new Job(kind, model, options with { N = n }),
            ];
            Solver.Check(jobs[0].Model, options);
            var folder = new StudyFolder(parsed.GetRequiredValue(output)!, outputs.IsForced(parsed));
            var page = folder.Prepare(PageName, OutputFileKind.Page);
            jobs.ForEach(job => folder.Check(job.Kind, job.Prefix));

            var studies = terminal.WithProgress(progress => Run(jobs, progress, terminal.Cancellation));
            var delivery = new Delivery(terminal);
            var parts = studies
                .Zip(jobs)
                .SelectMany(done => folder.Write(delivery, done.First, done.Second.Prefix))
                .ToList();
            var index = folder.Write(delivery, PageName, OutputFileKind.Page, () => PaperPage.Render(studies));
            List<string> files = [.. index, .. parts];
            delivery.Terminal.Out.Write(
                parsed.GetValue(asJson) ? StudyFolder.Summary(studies, files)
                : index.Length > 0 ? $"Wrote {files.Count} files. Open {page.Path}.\n"
                : $"{StudyFolder.Findings(studies)}Wrote {files.Count} files.\n"
            );
            delivery.Finish();
        });
        return command;
    }

    private static List<StudyResult> Run(
        List<Job> jobs,
        IProgress<ProgressReport> progress,
        CancellationToken cancellation
    )
    {
        var studies = new List<StudyResult>();
        foreach (var job in jobs)
        {
            studies.Add(Solver.RunStudy(job.Kind, job.Model, job.Options, null, cancellation));
            progress.Report(new("Studies", (double)studies.Count / jobs.Count));
        }

        return studies;
    }

    private sealed record Job(StudyKind Kind, IFlowModel Model, SolveOptions Options)
    {
        public string Prefix => $"{Model.Definition.Name}-N{Options.N}-";
    }
}

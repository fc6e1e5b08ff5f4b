using System.CommandLine;
using FrgGen.Cli.Arguments;
using FrgGen.Cli.Output;
using FrgGen.Cli.Terminals;

namespace FrgGen.Cli.Commands;

internal static class StudyCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "study",
            "Measure one kind of numerical error as arXiv:2404.18707 does, and write a CSV and plots. "
                + "Numerics flags replace the settings that the study does not vary."
        );
        var kind = command.Positional(
            "KIND",
            "compactification, discretization, eigenvalues, integration or jacobian."
        );
        var model = new ModelArgument(command, terminal);
        var output = command.Flag("--out", "DIR", "The folder for the results.", required: true);
        var outputs = new OutputFlags(command);
        var asJson = command.JsonFlag();
        var flags = new SolveFlags(command, FlagGroups.Regulator | FlagGroups.Alpha | FlagGroups.AnyGrid);
        command.SetAction(parsed =>
        {
            var chosen = Values.Choice<StudyKind>("KIND", parsed.GetRequiredValue(kind));
            var options = flags.Read(parsed);
            StudyFolder Prepare(IFlowModel studied)
            {
                Solver.Check(studied, options);
                var prepared = new StudyFolder(parsed.GetRequiredValue(output)!, outputs.IsForced(parsed));
                prepared.Check(chosen);
                return prepared;
            }

            var instance = model.Load(parsed, outline =>
            {
                Prepare(outline);
                Solver.RunStudy(chosen, outline, options);
            });
            var folder = Prepare(instance);

            var study = terminal.WithProgress(progress =>
                Solver.RunStudy(chosen, instance, options, progress, terminal.Cancellation)
            );
            var delivery = new Delivery(terminal);
            var files = folder.Write(delivery, study);
            var wrote = files.Count > 0 ? string.Join(", ", files.Select(Path.GetFileName)) : "nothing";
            delivery.Terminal.Out.Write(
                parsed.GetValue(asJson)
                    ? StudyFolder.Summary([study], files)
                    : $"{StudyFolder.Findings([study])}Wrote {wrote} to {folder.FullName}.\n"
            );
            terminal.Warn(study.Remarks);
            delivery.Finish();
        });
        return command;
    }
}

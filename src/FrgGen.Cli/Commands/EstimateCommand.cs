using System.CommandLine;
using FrgGen.Cli.Arguments;
using FrgGen.Cli.Output;
using FrgGen.Cli.Terminals;

namespace FrgGen.Cli.Commands;

internal static class EstimateCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "estimate",
            "Central values and truncation error bars from the stationary values of successive orders, "
                + "after arXiv:2001.07525."
        );
        var models = new Argument<string[]>("MODEL")
        {
            Description = "Two or more models, by rising order. The last two give the estimate.",
            Arity = new ArgumentArity(2, 8),
        };
        command.Arguments.Add(models);
        var asJson = command.JsonFlag();
        var regulators = command.Flag(
            "--regulators",
            "a,b,...",
            "The family of regulators. [default: exponential, wetterich and each order's lowest safe theta]"
        );
        var rule = command.Flag(
            "--rule",
            "auto|alternating|range",
            "How two orders are combined. [default: alternating where they bound nu or eta from opposite sides]"
        );
        var sensitivity = new SensitivityFlags(command);
        var near = command.Flag(
            "--near",
            "MODEL/REGULATOR=ALPHA,...",
            "Take the extrema nearest to an alpha. Leave out the model, the regulator or both to mean all."
        );
        var flags = new SolveFlags(command, FlagGroups.AnyGrid | FlagGroups.Rank);
        command.SetAction(parsed =>
        {
            var options = flags.Read(parsed);
            var truncation = new TruncationOptions
            {
                Regulators = parsed.Read(regulators, Family, null),
                Rule = parsed.Read(rule, Rule, null),
                Sensitivity = sensitivity.Read(parsed),
            };
            TruncationOptions For(IReadOnlyList<IFlowModel> named) =>
                truncation with
                {
                    Near = parsed.Read(near, (flag, text) => NearChoices.Read(flag, text, named), null),
                };
            var orders = ModelArgument.Load(parsed.GetRequiredValue(models), terminal, options, outlines =>
                Solver.EstimateTruncation(outlines, options, For(outlines), cancellation: new(canceled: true))
            );
            var result = terminal.WithProgress(progress =>
                Solver.EstimateTruncation(orders, options, For(orders), progress, terminal.Cancellation)
            );

            if (parsed.GetValue(asJson))
            {
                terminal.Out.Write(result.ToJson());
            }
            else
            {
                SensitivityText.Write(terminal, result);
            }

            terminal.Warn(result.Remarks);
        });
        return command;
    }

    private static Regulator[]? Family(string flag, string text) =>
        [.. text.Split(',').Select(name => Values.Regulator(flag, name)).DistinctBy(regulator => regulator.Name)];

    private static TruncationRule? Rule(string flag, string text) =>
        text == "auto" ? null : Values.Choice<TruncationRule>(flag, text);
}

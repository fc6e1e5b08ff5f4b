using System.CommandLine;

namespace FrgGen.Cli.Arguments;

/// <summary>The flags that give a bare action, and its units.</summary>
internal sealed class StartFlags
{
    private readonly Option<string?> coupling,
        kappa,
        extent,
        units;
    private readonly Option<string[]> start = new("--start")
    {
        HelpName = "NAME=FORMULA",
        Description =
            "A bare function of rho and kappa, such as \"V=0.1*(rho - 2) + 0.01*rho^2\", in place of --coupling. "
            + "May be repeated.",
    };

    public StartFlags(Command command)
    {
        coupling = command.Flag(
            "--coupling",
            "U",
            "Start from V = U (rho - K). Or give --start, or --from a saved file."
        );
        command.Options.Add(start);
        kappa = command.Flag("--kappa", "K", "The minimum of that start, or the value of kappa in --start.");
        extent = command.Flag("--extent", "R", "For a dimensionful model, the rho at which the grid ends.");
        units = command.UnitsFlag();
    }

    /// <param name="parsed">The command line.</param>
    /// <param name="saved">The flow that --from names, whose units are kept unless others are asked for.</param>
    public FlowOptions Read(ParseResult parsed, SavedFlow? saved) =>
        new()
        {
            Coupling = parsed.Read(coupling, Values.OptionalDouble, null),
            Kappa = parsed.Read(kappa, Values.OptionalDouble, null),
            Start = parsed.GetValue(start) is { Length: > 0 } assignments ? Formulas(assignments) : null,
            Extent = parsed.Read(extent, Values.OptionalDouble, null),
            From = saved,
            Units = parsed.Read(units, Values.Choice<Units>, saved?.Units ?? Units.Rescaled),
        };

    private static Dictionary<string, string> Formulas(string[] assignments)
    {
        var formulas = new Dictionary<string, string>();
        foreach (var text in assignments)
        {
            if (text.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } name, var formula])
            {
                throw new ArgumentException($"--start takes NAME=FORMULA, such as \"V=0.1*(rho - 2)\", not '{text}'.");
            }

            if (!formulas.TryAdd(name, formula))
            {
                throw new ArgumentException($"--start gives '{name}' twice.");
            }
        }

        return formulas;
    }
}

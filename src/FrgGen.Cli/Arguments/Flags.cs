using System.CommandLine;

namespace FrgGen.Cli.Arguments;

/// <summary>
/// Declares flags on a command. All are read as text, so that every bad value gets a message of our own.
/// </summary>
internal static class Flags
{
    public static Option<string?> Flag(
        this Command command,
        string name,
        string value,
        string description,
        bool required = false
    )
    {
        var option = new Option<string?>(name)
        {
            HelpName = value,
            Description = description,
            Required = required,
        };

        // The parser would take the next flag for a value that was left out.
        option.Validators.Add(result =>
        {
            if (result.Tokens is [{ Value: var text }] && LooksLikeFlag(text))
            {
                result.AddError($"{name} takes {value}, and not the flag '{text}'.");
            }
        });
        command.Options.Add(option);
        return option;
    }

    public static Option<bool> Switch(this Command command, string name, string description)
    {
        var option = new Option<bool>(name) { Description = description, Arity = ArgumentArity.Zero };
        command.Options.Add(option);
        return option;
    }

    public static Option<bool> JsonFlag(this Command command) =>
        command.Switch("--json", "Print one JSON object and nothing else.");

    public static Option<string?> UnitsFlag(this Command command) =>
        command.Flag(
            "--units",
            "rescaled|usual",
            "With usual, rho, kappa, couplings and the magnetization have the measure d^dq/(2 pi)^d. [default: rescaled]"
        );

    public static Argument<string> Positional(this Command command, string name, string description)
    {
        var argument = new Argument<string>(name) { Description = description };
        command.Arguments.Add(argument);
        return argument;
    }

    /// <summary>The flag's value, read by a function of its name and text; the fallback if it is absent.</summary>
    public static T Read<T>(
        this ParseResult parsed,
        Option<string?>? option,
        Func<string, string, T> read,
        T fallback
    ) => option is not null && parsed.GetValue(option) is { } text ? read(option.Name, text) : fallback;

    private static bool LooksLikeFlag(string text) =>
        text is ['-', '-', ..] || (text is ['-', var letter] && char.IsLetter(letter));
}

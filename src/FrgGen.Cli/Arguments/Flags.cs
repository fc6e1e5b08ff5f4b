using System.CommandLine;

namespace FrgGen.Cli.Arguments;

/// <summary>Declares flags on a command. All are read as text, so that every bad value gets a message of our own.</summary>
internal static class Flags
{
    public static Option<string?> Flag(this Command command, string name, string value, string description, bool required = false)
    {
        var option = new Option<string?>(name) { HelpName = value, Description = description, Required = required };
        command.Options.Add(option);
        return option;
    }

    public static Option<bool> JsonFlag(this Command command)
    {
        var option = new Option<bool>("--json") { Description = "Print one JSON object and nothing else.", Arity = ArgumentArity.Zero };
        command.Options.Add(option);
        return option;
    }

    public static Argument<string> Positional(this Command command, string name, string description)
    {
        var argument = new Argument<string>(name) { Description = description };
        command.Arguments.Add(argument);
        return argument;
    }

    public static Argument<string> Model(this Command command) =>
        command.Positional("MODEL", "A built-in name (see 'frggen models'), a .cs file or a .dll; FILE:Name picks one of several. A file is code, and runs with your rights.");

    /// <summary>The flag's value, read by a function of its name and text; the fallback if it is absent.</summary>
    public static T Read<T>(this ParseResult parsed, Option<string?>? option, Func<string, string, T> read, T fallback) =>
        option is not null && parsed.GetValue(option) is { } text ? read(option.Name, text) : fallback;
}

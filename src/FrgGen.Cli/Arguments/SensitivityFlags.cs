using System.CommandLine;

namespace FrgGen.Cli.Arguments;

/// <summary>The flags that make up a <see cref="SensitivityOptions"/>.</summary>
internal sealed class SensitivityFlags(Command command)
{
    private readonly Option<string?> range = command.Flag(
        "--alpha-range",
        "FROM:TO",
        "Where to look. [default: 0.15:10, divided by n for theta n]"
    );

    private readonly Option<bool> eos = command.Switch(
        "--eos",
        "Add g4, r6, r8 and the amplitude ratios. Each alpha then costs three flows."
    );

    public SensitivityOptions Read(ParseResult parsed) =>
        new() { AlphaRange = parsed.Read(range, Range, null), EquationOfState = parsed.GetValue(eos) };

    private static (double From, double To)? Range(string flag, string text)
    {
        var ends = Values.Parts(flag, text, "FROM:TO", "0.5:3");
        return (Values.Double(flag, ends[0]), Values.Double(flag, ends[1]));
    }
}

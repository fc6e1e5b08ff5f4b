using FrgGen.Cli.Terminals;
using static System.FormattableString;

namespace FrgGen.Cli.Output;

/// <summary>Functions of ρ and their rates as tables.</summary>
internal static class FunctionTables
{
    public static void Write(Terminal terminal, RatesResult result)
    {
        string Shown(ValueWithError number) => Digits.Value(number.Value, number.Error, result.Options.Tolerance);
        terminal.Out.WriteLine(Wording.Describe(result.Model, result.Options) + Wording.Start(result.Flow));
        terminal.Out.WriteLine(
            $"η = {Shown(result.Eta)}{(result.FermionEta is { } own ? $", η_ψ = {Shown(own)}" : "")}"
        );
        terminal.Table(
            ["ρ", .. result.Rates.Keys.Select(name => "∂ₜ" + name)],
            result.Rho.Select(
                (rho, i) => (string[])[Number(rho), .. result.Rates.Values.Select(rates => Shown(rates[i]))]
            )
        );
        if (result.Matrix is not { } matrix)
        {
            return;
        }

        terminal.Out.WriteLine("The stability matrix, with the rate of one variable in each row:");
        foreach (var (variable, row) in result.Variables.Zip(matrix))
        {
            var name = variable.Function + (variable.Rho is { } rho ? $"({Number(rho)})" : "");
            terminal.Out.WriteLine($"{name} {string.Join(' ', row.Select(entry => Invariant($"{entry}")))}");
        }
    }

    public static void WriteSamples(Terminal terminal, Profile profile, int count) =>
        terminal.Table(
            ["ρ", .. profile.Names],
            Enumerable
                .Range(0, count)
                .Select(i => (double)i / (count - 1) * profile.Extent)
                .Select(rho => (string[])[Number(rho), .. profile.Names.Select(name => Number(profile.At(name, rho)))])
        );

    private static string Number(double value) => Invariant($"{value:G8}");
}

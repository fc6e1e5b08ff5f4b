using System.Globalization;

namespace FrgGen.Cli.Tests;

/// <summary>Scans whose file another program has read and saved again.</summary>
public class ResavedScanTests : Workspace
{
    private const string NearZero = "scan on-lpa --vary N=-0.0003:0.0004:7";

    [Theory]
    [InlineData("F16", false)]
    [InlineData("F9", true)]
    [InlineData("0.#########", true)]
    [InlineData("F6", true)]
    [InlineData("G8", true)]
    public void Rounded_settings_resume_and_rounded_results_are_restored(string format, bool isRestored)
    {
        var whole = Lines(Run(NearZero).Succeeded().Out);
        var saved = Save(whole[..5], format);
        var run = Run($"{NearZero} --out ~scan.csv").Succeeded();
        Assert.Equal([.. isRestored ? whole[..5] : saved, .. whole[5..]], File.ReadAllLines(At("scan.csv")));
        Assert.Equal(isRestored, run.Error.Contains("4 rows of the file had fewer digits", StringComparison.Ordinal));
    }

    [Fact]
    public void Extended_rows_get_their_digits_back_and_keep_the_users_notes()
    {
        const string Scan = "scan on-lpa --vary N=1:2:3 --precision extended --tolerance 1e-20 --eigenvalues 2";
        var whole = Lines(Run(Scan).Succeeded().Out);
        string[] notes = [",note", ",\"a, b\"", ",=A1", ","];
        var saved = Save(whole[..3], "G16").Zip(notes, string.Concat);
        Write("scan.csv", string.Join("\r\n", saved));
        Run($"{Scan} --out ~scan.csv").Succeeded();
        Assert.Equal(whole.Zip(notes, string.Concat), File.ReadAllLines(At("scan.csv")));
    }

    [Theory]
    [InlineData("scan on-lpa --vary N=-0.0003:0.00040001:7", "F9", "has N =")]
    [InlineData(NearZero + " --tolerance 1.2e-8", "F9", "has tolerance =")]
    [InlineData(NearZero + " --alpha 1.000000001", "R", "has alpha =")]
    [InlineData("scan on-lpa --vary N=-0.0003:0.0005:7", "F3", "has N =")]
    public void Other_settings_are_still_refused(string other, string format, string reason)
    {
        var saved = Save(Lines(Run(NearZero).Out)[..5], format);
        Run($"{other} --out ~scan.csv").Fails(2, reason);
        Assert.Equal(saved, File.ReadAllLines(At("scan.csv")));
    }

    [Fact]
    public void A_rounded_row_of_another_model_changes_nothing()
    {
        var lines = Lines(Run(NearZero).Out)[..5];
        lines[3] = lines[3].Replace(",0.59", ",0.58", StringComparison.Ordinal);
        var saved = Save(lines, "F9");
        Run($"{NearZero} --out ~scan.csv").Fails(2, "row 3 does not agree");
        Assert.Equal(saved, File.ReadAllLines(At("scan.csv")));
    }

    private static string[] Lines(string text) => text.Split('\n')[..^1];

    private string[] Save(string[] lines, string format)
    {
        string Rounded(string cell) =>
            double.TryParse(cell, CultureInfo.InvariantCulture, out var value)
                ? value.ToString(format, CultureInfo.InvariantCulture)
                : cell;
        var saved = Array.ConvertAll(lines, line => string.Join(',', line.Split(',').Select(Rounded)));
        Write("scan.csv", string.Concat(saved.Select(line => line + "\n")));
        return saved;
    }
}

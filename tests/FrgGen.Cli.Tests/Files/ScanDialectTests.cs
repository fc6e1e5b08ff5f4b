using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace FrgGen.Cli.Tests;

/// <summary>A scan goes on in the dialect in which a spreadsheet, pandas or R has saved its file.</summary>
public class ScanDialectTests : Workspace
{
    private const string Scan = "scan on-lpa --vary N=0:1.5:4 --eigenvalues 2";
    private const string Resume = Scan + " --out ~scan.csv";

    // Each turns line i of FrgGen's own file into the other program's.
    private static readonly Dictionary<string, Func<string, int, string>> Dialects = new()
    {
        ["semicolons"] = (line, _) => line.Replace(',', ';') + "\n",
        ["decimal commas"] = (line, _) => German(line) + "\r\n",
        ["quoted decimal commas"] = (line, _) =>
            Cells(line, cell => cell.Contains('.') ? $"\"{cell.Replace('.', ',')}\"" : cell) + "\n",
        ["tabs"] = (line, _) => line.Replace(',', '\t') + "\r",
        ["sep"] = (line, i) => (i == 0 ? "sep=:\n" : "") + line.Replace(',', ':') + "\n",
        ["title"] = (line, i) => (i == 0 ? "\"nu_error, omega_error\n12\" of them,,\n\n" : "") + line + "\n",
        ["capitals"] = (line, i) => (i == 0 ? line.ToUpperInvariant().Replace('_', ' ') : line) + "\n",
        ["spaces"] = (line, _) => line.Replace(",", ", ", StringComparison.Ordinal) + "\n",
        ["all quoted"] = (line, _) => Cells(line, cell => $"\"{cell}\"") + "\n",
        ["text quoted"] = (line, _) => Cells(line, cell => char.IsLetter(cell[0]) ? $"\"{cell}\"" : cell) + "\n",
        ["index"] = (line, i) => (i == 0 ? "" : $"{i - 1}") + $",{line}\n",
        ["notes"] = (line, i) =>
            i switch
            {
                0 => "\"my\nnote\"",
                2 => "\"é,\n\n\"\"b\"\"\"",
                _ => "",
            } + $",{line}\n",
        ["units"] = (line, i) => line + (i == 0 ? "\n-,-,-\n" : "\n"),
    };

    public static TheoryData<string> Names { get; } = [.. Dialects.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_file_is_continued_in_its_dialect(string dialect)
    {
        var lines = Whole().Select(Dialects[dialect]).ToArray();

        // A kill has cut the third row, and --force must not cost the others.
        Write("scan.csv", string.Concat(lines[..3]) + lines[3][..40]);
        Run(Resume + " --force").Succeeded();
        Assert.Equal(string.Concat(lines), File.ReadAllText(At("scan.csv")));
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("utf-32")]
    [InlineData("latin1")]
    public void A_file_keeps_its_encoding(string name)
    {
        var encoding = Encoding.GetEncoding(name);
        var lines = Whole().Select(Dialects["notes"]).ToArray();
        byte[] Bytes(string[] some) => [.. encoding.Preamble, .. encoding.GetBytes(string.Concat(some))];
        File.WriteAllBytes(At("scan.csv"), Bytes(lines[..4])[..^7]);
        Run(Resume).Succeeded();
        Assert.Equal(Bytes(lines), File.ReadAllBytes(At("scan.csv")));
    }

    [Theory]
    [InlineData("−$1")]
    [InlineData("($1)")]
    [InlineData("$1-")]
    public void A_negative_number_is_read_in_any_spelling(string spelling)
    {
        var expected = Run(Scan + " --json").Json.GetProperty("rows").ToString();
        Write("scan.csv", Regex.Replace(string.Join('\n', Whole()[..4]) + "\n", @"(?<=,)-([\d.]+)", spelling));
        Assert.Equal(expected, Run(Resume + " --json").Json.GetProperty("rows").ToString());
    }

    [Fact]
    public void New_rows_go_above_a_footer()
    {
        var lines = Whole();
        Write("scan.csv", string.Join('\n', ["```csv", .. lines[..3], "```"]));
        Run(Resume).Succeeded();
        Assert.Equal(string.Join('\n', ["```csv", .. lines, "```"]), File.ReadAllText(At("scan.csv")));
    }

    [Fact]
    public void Rounded_rows_are_restored_in_the_dialect_with_their_notes()
    {
        var lines = Whole().Select((line, i) => German(line) + (i == 1 ? ";\"a;\n\nb\"\n" : ";\n")).ToArray();
        Write("scan.csv", Regex.Replace(string.Concat(lines[..3]), @"(,\d{9})\d+", "$1"));
        Assert.Contains("2 rows of the file", Run(Resume).Succeeded().Error, StringComparison.Ordinal);
        Assert.Equal(string.Concat(lines), File.ReadAllText(At("scan.csv")));
    }

    [Theory]
    [InlineData("F9")]
    [InlineData("0.#########")]
    [InlineData("F6")]
    public void The_varied_parameter_may_be_rounded_alone(string format)
    {
        const string NearZero = "scan on-lpa --vary N=-0.0002:0.0005:7";
        var lines = Run(NearZero).Succeeded().Out.Split('\n');
        foreach (var i in Enumerable.Range(1, 4))
        {
            var cells = lines[i].Split(',');
            cells[1] = double.Parse(cells[1], CultureInfo.InvariantCulture)
                .ToString(format, CultureInfo.InvariantCulture);
            lines[i] = string.Join(',', cells);
        }

        Write("scan.csv", string.Join('\n', lines[..5]) + "\n");
        Run($"{NearZero} --out ~scan.csv").Succeeded();

        // Now the column holds rounded values and whole ones.
        Run($"{NearZero} --out ~scan.csv").Succeeded();
        Assert.Equal(string.Join('\n', lines), File.ReadAllText(At("scan.csv")));
    }

    [Theory]
    [InlineData(@"\.", ",", "needs quotes")]
    [InlineData(@",1\.50\d+,", ",\"1,508\",", "in thousands?")]
    [InlineData(@",1\.50\d+,", ",1.507.856.038,", "rho0 is '1.507.856.038'")]
    [InlineData(@"\n3,0\.5,", "\n\"3,0.5,", "quotes do not match")]
    [InlineData(@"(?<=\n.*),", ";", "it has 1 cells")]
    [InlineData(@"\A.*\n", "", "no header")]
    [InlineData(@"\Ad,N,", "d,flavours,", "lacks the column 'N'")]
    [InlineData(@"\n3,0\.5,(.*)\n\z", "\n3,0.7,$1", "row 2 has N = 0.7")]
    public void What_is_unclear_is_refused_with_its_cause(string pattern, string replacement, string cause)
    {
        var text = Regex.Replace(string.Join('\n', Whole()[..3]) + "\n", pattern, replacement);
        Write("scan.csv", text);
        foreach (var refused in new[] { Run(Resume), Run(Resume + " --force") })
        {
            refused.Fails(2, cause);
            Assert.DoesNotMatch("--force|remove", refused.Error);
            Assert.Equal(text, File.ReadAllText(At("scan.csv")));
        }
    }

    [Theory]
    [InlineData("1.234,5", ',', "1234.5")]
    [InlineData("1\u202F234,5", ',', "1234.5")]
    [InlineData("1,234.5", '.', "1234.5")]
    [InlineData("1,234", ',', "1.234")]
    [InlineData("1.234", '.', "1.234")]
    [InlineData("1.2345", ',', "1.2345")]
    [InlineData("4,5E−13", ',', "4.5E-13")]
    [InlineData("٣٫٥", ',', "3.5")]
    [InlineData("1.234", ',', null)]
    [InlineData("1.234.567", '.', null)]
    [InlineData("1.234.567", ',', null)]
    [InlineData("-", '.', null)]
    public void A_local_number_is_read_or_left(string cell, char mark, string? plain) =>
        Assert.Equal(plain, Files.LocalNumber.Plain(cell, mark));

    private static string German(string line) => line.Replace(',', ';').Replace('.', ',');

    private static string Cells(string line, Func<string, string> spelled) =>
        string.Join(',', line.Split(',').Select(spelled));

    private string[] Whole() => Run(Scan).Succeeded().Out.Split('\n')[..^1];
}

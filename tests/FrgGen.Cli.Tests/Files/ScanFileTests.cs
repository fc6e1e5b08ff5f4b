using System.Text;

namespace FrgGen.Cli.Tests;

public class ScanFileTests : Workspace
{
    private const string Small = "scan on-lpa --vary N=0:3:7";

    [Fact]
    public void A_killed_scan_resumes_to_the_same_file()
    {
        const string Scan = "scan ising-de2 --vary d=3.9:2:191";
        using var process = StartTool($"{Scan} --out ~scan.csv");
        Assert.StartsWith("Scanning d:", process.StandardError.ReadLine(), StringComparison.Ordinal);
        process.Kill();
        process.WaitForExit();

        // The first report comes after a fifth of the rows, and a whole file has 192 lines.
        Assert.InRange(File.ReadAllLines(At("scan.csv")).Length, 2, 191);
        Run($"{Scan} --out ~scan.csv").Succeeded();
        Assert.Equal(Run(Scan).Out, File.ReadAllText(At("scan.csv")));
        Assert.Equal(192, File.ReadAllLines(At("scan.csv")).Length);
        Assert.False(File.Exists(At("scan.csv.lock")));
    }

    [Theory]
    [InlineData(0.0, "\n")]
    [InlineData(0.03, "\n")]
    [InlineData(0.5, "\n")]
    [InlineData(0.5, "\r\n")]
    [InlineData(1.0, "\n")]
    public void A_file_that_was_cut_anywhere_is_completed(double share, string lineEnd)
    {
        var whole = Run(Small).Succeeded().Out;
        File.WriteAllText(
            At("scan.csv"),
            whole[..(int)(share * whole.Length)].Replace("\n", lineEnd, StringComparison.Ordinal),
            Encoding.UTF8
        );
        Run($"{Small} --out ~scan.csv --plot ~scan.svg").Succeeded();
        var expected = "\uFEFF" + whole.Replace("\n", lineEnd, StringComparison.Ordinal);
        Assert.Equal(Encoding.UTF8.GetBytes(expected), File.ReadAllBytes(At("scan.csv")));
    }

    [Theory]
    [InlineData(3)]
    [InlineData(9)]
    public void Shards_join_into_the_whole_table(int shards) =>
        Assert.Equal(
            Run(Small).Out.Split('\n')[1..^1],
            Enumerable
                .Range(1, shards)
                .SelectMany(i => Run($"{Small} --shard {i}/{shards}").Succeeded().Out.Split('\n')[1..^1])
        );

    [Theory]
    [InlineData("scan on-lpa --vary N=0:3:7 --alpha 2")]
    [InlineData("scan on-lpa --vary N=0:3:4")]
    [InlineData("scan on-lpa-prime --vary N=0:3:7")]
    [InlineData("scan on-lpa --vary N=0:3:7 --eigenvalues 2")]
    public void The_file_of_another_scan_is_left_alone(string other)
    {
        var before = Write("scan.csv", Run(Small).Out);
        Run($"{other} --out ~scan.csv").Fails(2, "Cannot resume");
        Assert.Equal(Run(Small).Out, File.ReadAllText(before));
    }

    [Fact]
    public void An_edited_model_does_not_resume_the_old_ones_file()
    {
        const string Source =
            "[Ansatz(Symmetry.ON), Potential(\"U\"), Term(\"1/2 (d_m phi_a)^2\")] partial class Mine;";
        Write("Mine.cs", Source);
        Run("scan ~Mine.cs --vary N=1:2:2 --out ~scan.csv").Succeeded();
        Write("Mine.cs", Source.Replace("1/2", "1/4", StringComparison.Ordinal));
        Run("scan ~Mine.cs --vary N=1:2:2 --out ~scan.csv").Fails(2, "does not agree");
    }

    [Fact]
    public void Two_scans_do_not_write_one_file()
    {
        using var other = new FileStream(At("scan.csv.lock"), FileMode.Create, FileAccess.Write, FileShare.None);
        Run($"{Small} --out ~scan.csv").Fails(2, "Another scan");
    }

    [Fact]
    public void A_fold_is_printed_with_its_error() =>
        Assert.Matches(
            @"A fold lies at N = 4\.478\d*\(\d+\)\.",
            Run("scan chiral-lpa --vary N=5:4:2 --regulator exponential --tolerance 1e-4").Error
        );

    [Fact]
    public void The_end_of_a_branch_keeps_the_rows_before_it()
    {
        Run("scan on-lpa --vary d=3.6:4.2:4 --out ~scan.csv").Fails(1, "keeps 2 of its 4 rows");
        Assert.Equal(["d", "3.6", "3.8"], File.ReadAllLines(At("scan.csv")).Select(line => line.Split(',')[0]));
    }
}

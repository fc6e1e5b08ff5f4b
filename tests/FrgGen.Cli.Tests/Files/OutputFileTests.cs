using System.Runtime.Versioning;

namespace FrgGen.Cli.Tests;

/// <summary>The one rule for every file that is written, and the limits on those that are read.</summary>
public class OutputFileTests : Workspace
{
    private const string Precious = "// Not to be lost.\n";
    private const string Scan = "scan on-lpa --vary N=1:2:2";

    [Theory]
    [InlineData("solve on-lpa --save")]
    [InlineData("solve on-lpa --plot")]
    [InlineData("pms on-lpa --plot")]
    [InlineData("shoot on-lpa --save")]
    [InlineData(Scan + " --out")]
    [InlineData(Scan + " --plot")]
    public void A_file_of_another_kind_is_replaced_only_by_force(string command)
    {
        Write("B.svg", Precious);
        var refused = Run($"{command} ~B.svg");
        refused.Fails(2, "--force");
        Assert.Empty(refused.Out);
        Assert.Equal(Precious, File.ReadAllText(At("B.svg")));

        Run($"{command} ~B.svg --force").Succeeded();
        Assert.DoesNotContain(Precious, File.ReadAllText(At("B.svg")), StringComparison.Ordinal);

        // Now it is of the right kind.
        Run($"{command} ~B.svg").Succeeded();
    }

    [Fact]
    public void A_fixed_point_does_not_replace_a_scan()
    {
        Run($"{Scan} --out ~scan.csv").Succeeded();
        Run("solve on-lpa --save ~scan.csv").Fails(2, "is not a saved fixed point");
    }

    [Needs("ln")]
    public void Not_even_force_replaces_the_model_through_a_link()
    {
        Run("new ~A").Succeeded();
        File.CreateSymbolicLink(At("link.json"), At("A.cs"));
        Run("solve ~A.cs --save ~link.json --force").Fails(2, "uses that file for something else");
    }

    [Needs("chmod")]
    [UnsupportedOSPlatform("windows")]
    public void A_mode_is_kept_and_a_read_only_file_refused()
    {
        const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        foreach (var (command, name) in new[] { ("solve on-lpa --save", "point.json"), ($"{Scan} --out", "scan.csv") })
        {
            Run($"{command} ~{name}").Succeeded();
            File.WriteAllText(At(name), File.ReadAllText(At(name))[..^20]);
            File.SetUnixFileMode(At(name), Private);
            Run($"{command} ~{name}").Succeeded();
            Assert.Equal(Private, File.GetUnixFileMode(At(name)));

            File.SetUnixFileMode(At(name), UnixFileMode.UserRead);
            Run($"{command} ~{name} --force").Fails(2, "read-only");
        }
    }

    [Needs("mkfifo")]
    public void Standard_output_and_a_named_pipe_are_written_to()
    {
        Assert.Contains(
            "frggen-fixed-point",
            Finish(StartTool("solve on-lpa --save /dev/stdout")).Succeeded().Out,
            StringComparison.Ordinal
        );

        Finish(Start("mkfifo", ["pipe"])).Succeeded();
        var writer = StartTool("solve on-lpa --save pipe");
        Assert.Contains("frggen-fixed-point", Finish(Start("cat", ["pipe"])).Out, StringComparison.Ordinal);
        Finish(writer).Succeeded();
        Finish(Start("test", ["-p", "pipe"])).Succeeded();
    }

    [Fact]
    public void A_flag_is_no_file_name() => Run("solve on-lpa --save --json").Fails(2, "--save");

    [Fact]
    public void A_file_that_looks_like_a_lock_is_left_alone()
    {
        Write("y.csv.lock", Precious);
        Run($"{Scan} --out ~y.csv").Succeeded();
        Assert.Equal(Precious, File.ReadAllText(At("y.csv.lock")));
    }

    [Fact]
    public void A_scan_with_another_setting_names_it_and_both_values()
    {
        Run($"{Scan} --regulator exponential --alpha 2.5 --out ~y.csv").Succeeded();
        var refused = Run($"{Scan} --regulator exponential --alpha 3.5 --out ~y.csv");
        refused.Fails(2, "alpha");
        Assert.Matches(@"2\.5.*3\.5|3\.5.*2\.5", refused.Error);
    }

    [Theory]
    [InlineData("solve ~huge.cs", "huge.cs")]
    [InlineData("solve ~huge.dll", "huge.dll")]
    [InlineData("solve on-lpa --from ~huge.json", "huge.json")]
    public void A_huge_input_is_refused_with_the_limit(string command, string name)
    {
        using (var file = File.Create(At(name)))
        {
            file.SetLength(200_000_000);
        }

        Run(command).Fails(2, " MB");
    }

    [Theory]
    [InlineData("(", ")")]
    [InlineData("-", "")]
    [InlineData("V + ", "")]
    public void Deep_nesting_is_refused(string open, string close)
    {
        var nested =
            string.Concat(Enumerable.Repeat(open + " ", 50_000))
            + "V"
            + string.Concat(Enumerable.Repeat(close, 50_000));
        Write(
            "Deep.cs",
            $$"""using FrgGen; [Flow, Function("V")] partial class Deep { [Rate("V")] static double Rate(double V) => {{nested}}; }"""
        );
        Finish(StartTool("solve Deep.cs")).Fails(2, "nest");
    }

    [Fact]
    public void A_package_directive_is_skipped()
    {
        Write(
            "Script.cs",
            """
            #:package FrgGen@0.1.0
            using FrgGen;
            [Ansatz(Symmetry.ON), Potential("U"), Term("1/2 * (d_m phi_a)^2")] partial class Script;
            """
        );
        Assert.Equal(0.64956177, Run("solve ~Script.cs --json")["nu"], 1e-8);
    }

    [Fact]
    public void A_point_that_shooting_lists_is_saved_and_solvable()
    {
        Run("shoot on-lpa -N 70 --relevant 3 --save ~c3.json").Succeeded();
        Assert.Equal(0.49737769, Run("solve on-lpa -N 70 --relevant 3 --from ~c3.json --json")["nu"], 1e-8);
    }
}

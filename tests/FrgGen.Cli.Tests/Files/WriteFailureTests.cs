using System.Text.RegularExpressions;

namespace FrgGen.Cli.Tests;

/// <summary>A file that cannot be written costs neither the result nor the other files.</summary>
public class WriteFailureTests : Workspace
{
    private const string Flow = "flow on-lpa --coupling 0.1 --kappa 1 --until 1 --tolerance 1e-4";
    private const string Scan = "scan on-lpa --vary N=0:3:13";

    [Theory]
    [InlineData(Flow, "--out", "--save ~beside")]
    [InlineData(Flow, "--save", "--plot ~beside.svg")]
    [InlineData("solve on-lpa", "--save", "--plot ~beside.svg")]
    [InlineData("eos on-lpa --tolerance 1e-4", "--out", "--plot ~beside.svg")]
    [InlineData("shoot on-lpa", "--plot", "--save ~beside")]
    [InlineData("scan on-lpa --vary N=1:2:2 --json", "--plot", "--out ~beside")]
    [InlineData("pms on-lpa --regulator exponential --tolerance 1e-4", "--plot", "")]
    public void A_full_device_costs_only_its_own_file(string command, string flag, string other)
    {
        if (File.Exists("/dev/full"))
        {
            var run = Run($"{command} {flag} /dev/full {other}");
            run.Fails(2, "Cannot write '/dev/full': No space left");
            Assert.Equal(other.Length > 0 ? 1 : 0, Directory.GetFiles(Folder, "beside*").Length);
            Assert.Equal(Run($"{command} {other}").Succeeded().Out, run.Out);
        }
    }

    [Needs("bash")]
    public void Each_file_past_a_size_limit_is_named()
    {
        var run = Limited(1, "solve on-lpa --save point.json --plot point.svg");
        run.Fails(2, "Cannot write 'point.json': it would exceed the limit on the size of a file");
        run.Fails(2, "Cannot write 'point.svg'");
        Assert.Contains("0.64956177", run.Out, StringComparison.Ordinal);
        Assert.Empty(Directory.GetFiles(Folder));
        Limited(1, "solve on-lpa --json > out.json").Fails(2, "Cannot write to standard output: it would exceed");
    }

    [Needs("bash")]
    public void A_study_whose_files_fail_prints_its_findings()
    {
        var run = Limited(1, "study jacobian on-lpa --out study");
        run.Fails(2, "jacobian.csv'");
        run.Fails(2, ".svg'");
        Assert.Contains("Measured:", run.Out, StringComparison.Ordinal);
    }

    [Needs("bash")]
    public void A_file_without_any_room_is_refused_beforehand()
    {
        var run = Limited(0, "solve on-lpa --save point.json");
        run.Fails(2, "Cannot write 'point.json': it would exceed");
        Assert.Empty(run.Out);
    }

    [Theory]
    [InlineData("flow on-lpa --coupling 0.1 --kappa 1 --until 100 --intervals 20000")]
    [InlineData("solve on-lpa --grid uniform --intervals 100000 --eigenvalues 80")]
    public void A_saved_file_that_cannot_fit_is_refused_beforehand(string command)
    {
        var run = Run($"{command} --save ~large.json");
        run.Fails(2, "is 128 MB");
        Assert.Empty(run.Out);
    }

    [Needs("bash")]
    public void A_scan_whose_file_fills_up_prints_its_rows_and_resumes()
    {
        var whole = Run(Scan).Succeeded().Out;
        var run = Limited(2, $"{Scan} --out scan.csv");
        run.Fails(2, "Cannot write 'scan.csv'");
        var kept = File.ReadAllText(At("scan.csv"));
        Assert.EndsWith("\n", kept, StringComparison.Ordinal);
        Assert.Equal(whole[..(whole.IndexOf('\n', kept.Length) + 1)], run.Out);
        Run($"{Scan} --out ~scan.csv").Succeeded();
        Assert.Equal(whole, File.ReadAllText(At("scan.csv")));
    }

    [Theory]
    [InlineData("solve on-lpa --save ~kept")]
    [InlineData("shoot on-lpa --save ~kept")]
    [InlineData("scan on-lpa --vary N=1:2:2 --plot ~kept.svg")]
    [InlineData("pms on-lpa --regulator exponential --tolerance 1e-4 --plot ~kept.svg")]
    public void A_reader_that_has_gone_does_not_cost_the_files(string command)
    {
        var tool = StartTool(command);
        tool.StandardOutput.Close();
        using (tool)
        {
            Assert.DoesNotContain("error", tool.StandardError.ReadToEnd(), StringComparison.Ordinal);
            tool.WaitForExit();
            Assert.Equal(141, tool.ExitCode);
        }

        Assert.Single(Directory.GetFiles(Folder, "kept*"));
    }

    [Needs("gcc")]
    public void A_file_system_without_locks_gets_a_warning()
    {
        const string Short = "scan on-lpa --vary N=1:2:2 --out ~scan.csv --json";
        Write("nolock.c", "#include <errno.h>\nint flock(int file, int operation) { errno = ENOSYS; return -1; }\n");
        Finish(Start("gcc", ["-shared", "-fPIC", "-o", "nolock.so", "nolock.c"])).Succeeded();
        var remark = Finish(StartTool(Short, ("LD_PRELOAD", "./nolock.so"))).Json.GetProperty("remarks")[0];
        Assert.Matches(new Regex("no-lock.*scan.csv.*note", RegexOptions.Singleline), remark.ToString());
        Assert.Equal(0, Run(Short).Json.GetProperty("remarks").GetArrayLength());
    }

    /// <summary>
    /// The runtime keeps compiled code in a file of its own unless W^X is off, and a small limit would hit that.
    /// </summary>
    private Outcome Limited(int kilobytes, string arguments) =>
        Finish(
            Start(
                "bash",
                ["-c", $"ulimit -f {kilobytes}; exec dotnet \"$0\" {arguments}", ToolAssembly],
                ("DOTNET_EnableWriteXorExecute", "0")
            )
        );
}

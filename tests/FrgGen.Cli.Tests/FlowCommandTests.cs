namespace FrgGen.Cli.Tests;

public class FlowCommandTests : Workspace
{
    [Fact]
    public void A_flow_gives_its_phase_and_its_files()
    {
        const string Command = "flow on-lpa -N 2 --coupling 0.1 --kappa 2 --json --out ~flow.csv --plot ~flow.svg";
        var json = Run(Command).Json;
        Assert.Equal("symmetric", json.GetProperty("phase").GetString());
        Assert.Equal(System.Text.Json.JsonValueKind.Null, json.GetProperty("magnetization").ValueKind);

        // From a separate integration in dimensionful variables, by finite volumes in φ.
        Assert.Equal(0.19935011, json.GetProperty("mass").GetDouble(), 2e-8);
        Assert.Equal(json.GetProperty("rows").GetArrayLength() + 1, File.ReadAllLines(At("flow.csv")).Length);
        Assert.StartsWith("0,0,-0.2", File.ReadAllLines(At("flow.csv"))[1], StringComparison.Ordinal);
        Assert.Contains("along the flow", File.ReadAllText(At("flow.svg")), StringComparison.Ordinal);

        // Its own files are replaced, and those of another kind are not.
        Run(Command).Succeeded();
        Run("eos on-lpa --out ~flow.csv").Fails(2, "is not the table of an equation of state");
    }

    [Fact]
    public void The_table_shows_the_error_of_every_number()
    {
        const string Command = "flow on-lpa-prime --coupling 0.1 --kappa 2 --until 0.5 --at 0.5 --tolerance 1e-5";
        var errors = Run($"{Command} --json").Json.GetProperty("rows")[0].GetProperty("errors");
        var line = Run(Command)
            .Succeeded()
            .Out.Split('\n')
            .Single(line => line.Contains("│ 0.5 ", StringComparison.Ordinal));
        var cells = line.Split('│', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        string[] names = ["eta", "V0", "rho0"];
        Assert.Equal(
            names.Select(name => Output.Digits.Error(errors.GetProperty(name).GetDouble())),
            [cells[2], cells[4], cells[6]]
        );
    }

    [Fact]
    public void A_flow_without_rows_names_the_times_and_leaves_no_older_result()
    {
        const string Flow = "flow on-lpa --coupling 0.1 --kappa 5 --tolerance 1e-4 --out ~old.csv --plot ~old.svg";
        string[] Files() => [File.ReadAllText(At("old.csv")), File.ReadAllText(At("old.svg"))];
        Run($"{Flow} --until 0.5").Succeeded();
        var older = Files();

        // Bad input loses nothing, and neither does an interruption before the first row.
        Run($"{Flow} --at -1").Fails(2, "time must lie between");
        using var interruption = new CancellationTokenSource();
        interruption.Cancel();
        var terminal = new Terminals.Terminal(TextWriter.Null, TextWriter.Null, interruption.Token);
        var partial = Solver.Flow(
            new Models.ONLocalPotential(),
            new()
            {
                Coupling = 0.1,
                Kappa = 5,
                At = [4],
            },
            new() { Tolerance = 1e-4 }
        );
        var files = new Dictionary<OutputFileKind, OutputFile>
        {
            [OutputFileKind.Flow] = OutputFile.Prepare(At("old.csv"), OutputFileKind.Flow),
            [OutputFileKind.Plot] = OutputFile.Prepare(At("old.svg"), OutputFileKind.Plot),
        };
        new Output.FlowReport(new(terminal), asJson: true, files).Write(partial);
        Assert.Equal(older, Files());

        Assert.Contains("none at t = 3, 4.", Run($"{Flow} --at 3,4").Succeeded().Error, StringComparison.Ordinal);
        Assert.Single(File.ReadAllLines(At("old.csv")));
        Assert.Contains("none of the times", Files()[1], StringComparison.Ordinal);
    }

    [Fact]
    public void A_start_without_anisotropy_is_named_as_the_isotropic_model()
    {
        Write(
            "Chiral.cs",
            """
            using FrgGen;
            [Ansatz(Symmetry.Declared), Field("u", Vector = true), Field("v", Vector = true), Background("u_1 + v_2")]
            [Define("A", "((u_a)^2 - (v_a)^2)/2"), Define("B", "u_a * v_a"), Define("tau", "A^2 + B^2")]
            [Potential("U"), Function("W1"), Term("W1 * tau"), Term("1/2 * ((d_m u_a)^2 + (d_m v_a)^2)")]
            partial class Chiral;
            """
        );
        const string Flow = "flow ~Chiral.cs -N 3 --coupling 0.05 --tolerance 1e-5";
        var critical = Run($"{Flow} --critical --json");
        Assert.Contains("O(6)", critical.Error, StringComparison.Ordinal);
        Assert.Equal(Run("solve on-lpa -N 6 --json")["nu"], critical["nu"], critical["errors.nu"]);
        Assert.Contains("O(6)", Run($"{Flow} --kappa 2 --until 0.3").Succeeded().Error, StringComparison.Ordinal);
        Assert.Contains("Mermin-Wagner", Run($"{Flow} -d 2 --kappa 15 --until 0.3").Error, StringComparison.Ordinal);
        Run($"{Flow} -d 2 --critical").Fails(1, "Mermin-Wagner");
    }

    [Fact]
    public void The_critical_flow_and_the_equation_of_state_have_their_keys()
    {
        var critical = Run("flow on-lpa --coupling 0.1 --critical --json --plot ~critical.svg");
        Assert.Equal(0.6495617739, critical["nu"], critical["errors.nu"]);
        Assert.InRange(critical["errors.kappa"], 0, 1e-8 * critical["kappa"]);

        var state = Run("eos on-lpa --json --out ~eos.csv --scaling ~scaling.csv --plot ~eos.svg");
        Assert.Equal(28.957655, state["g4"], 1e-5);
        Assert.InRange(state["errors.r8"], 0, 3e-3);
        Assert.Equal(["z,F,F_error", "0,0,0"], File.ReadLines(At("eos.csv")).Take(2));
        Assert.Equal(state["g4"], state["ratios.R4"] / state["ratios.Qc"], 1e-3);
        Assert.InRange(state["errors.ratios.U2"], 0, 1e-3);
        Assert.InRange(state["errors.scaling.z_p"], 0, 1e-3);
        var scaling = File.ReadAllLines(At("scaling.csv"));
        Assert.Equal(("z,f_G,f_chi,f_G_error,f_chi_error", 202), (scaling[0], scaling.Length));
        Assert.StartsWith("0,1,0.2", scaling[101], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("flow on-de2", 2, "a coupling and a kappa")]
    [InlineData("flow on-de2 --coupling 1 --kappa 2", 2, "past the propagator's pole")]
    [InlineData("flow on-de2 --coupling -1 --kappa 2", 2, "coupling must lie between")]
    [InlineData("flow on-de2 --coupling 0.1 --kappa 2 --critical", 2, "chooses --kappa")]
    [InlineData("flow on-de2 --coupling 0.1 --kappa 2 --until 1 --at 2", 2, "time must lie between 0 and 1")]
    [InlineData("flow on-de2 --coupling 0.1 --kappa 2 --grid chebyshev", 2, "uniform grid")]
    [InlineData("flow on-lpa -N 10 --coupling 1 --critical", 1, "No critical kappa")]
    [InlineData("flow on-de2 -N 3 -d 2 --coupling 0.1 --critical", 1, "Mermin-Wagner")]
    [InlineData("flow on-de2 --coupling 0.1 --kappa 2 --field 0", 2, "must be positive")]
    [InlineData("flow on-de2 --coupling 0.1 --critical --field 1", 2, "no --field")]
    [InlineData("flow on-de2 --coupling 0.1 --kappa 2 --extent 10", 2, "dimensionful")]
    [InlineData("eos wilson-polchinski", 2, "hand-written")]
    [InlineData("eos on-lpa -d 2.6 --relevant 2", 1, "not positive")]
    [InlineData("pms on-lpa --eos --precision extended", 2, "double precision")]
    public void What_cannot_be_done_is_refused(string arguments, int code, string message) =>
        Run(arguments).Fails(code, message);

    [Needs("env", "--default-signal")]
    public void Ctrl_C_keeps_the_rows()
    {
        string[] flow =
        [
            "flow",
            "on-de4",
            "-N",
            "2",
            "--coupling",
            "0.05",
            "--kappa",
            "2",
            "--tolerance",
            "1e-4",
            "--out",
            "rows.csv",
        ];
        var process = Start("env", ["--default-signal=INT", "dotnet", ToolAssembly, .. flow]);

        // The start is being set up until the progress names a time, and has no row yet.
        string? progress;
        do
        {
            progress = process.StandardError.ReadLine();
            Assert.StartsWith("Flowing", progress, StringComparison.Ordinal);
        } while (!progress!.Contains("t = ", StringComparison.Ordinal));

        Finish(Start("sh", ["-c", $"kill -INT {process.Id}"])).Succeeded();
        Assert.Equal(130, Finish(process).Code);
        Assert.StartsWith("0,", File.ReadAllLines(At("rows.csv"))[1], StringComparison.Ordinal);
    }
}

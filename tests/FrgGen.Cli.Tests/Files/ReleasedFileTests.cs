namespace FrgGen.Cli.Tests;

/// <summary>Files in each released format. They must never be edited.</summary>
public class ReleasedFileTests : Workspace
{
    // The fixture is this scan, cut off in its fifth row.
    private const string Scan = "scan on-de2 --vary N=0:3:7 --eigenvalues 3 --out ~scan.csv";
    private const int WholeRows = 4;

    private static readonly string HalfFinished = File.ReadAllText(Fixture("scan-half-finished.csv"));

    public static TheoryData<string> Edits { get; } =
    ["none", "last digits", "columns added", "columns moved", "spreadsheet"];

    /// <summary>The file holds t = 0.2 of this flow, to four digits.</summary>
    [Fact]
    public void A_saved_flow_of_version_1_continues()
    {
        File.Copy(Fixture("flow-v1.json"), At("flow.json"));
        Assert.Equal(
            Run("flow on-lpa-prime -N 2 --coupling 0.1 --kappa 2 --json")["mass"],
            Run("flow on-lpa-prime --from ~flow.json --json")["mass"],
            1e-4
        );
    }

    /// <summary>Release 53b490c wrote it, and gave this mass for the whole flow.</summary>
    [Fact]
    public void A_saved_flow_in_the_usual_units_continues()
    {
        File.Copy(Fixture("flow-v1-usual-units.json"), At("flow.json"));
        var continued = Run("flow ising-de2 --from ~flow.json --json");
        Assert.Equal(0.22332188, continued["mass"], 1e-6);
        Assert.Contains("does not hold its errors", continued.Error, StringComparison.Ordinal);
    }

    /// <summary>Release 53b490c compiled these, so their traits come from the adapter. The values are of separate implementations.</summary>
    [Theory]
    [InlineData("released-ising --dynamics", "nu", 0.62780300)]
    [InlineData("released-fermions --set Npsi=8", "outputs.eta_psi.value", 0.026476794)]
    public void A_compiled_model_of_version_3_loads(string arguments, string key, double value)
    {
        File.Copy(Fixture("model-v3.dll"), At("Old.dll"));
        Assert.Equal(value, Run($"solve ~Old.dll:{arguments} --json")[key], 1e-8);
    }

    [Fact]
    public void A_declared_symmetry_of_version_3_has_the_point_that_it_has_today()
    {
        File.Copy(Fixture("model-v3.dll"), At("Old.dll"));
        var old = Run("solve ~Old.dll:released-chiral -N 6 --json");
        Assert.False(old.Json.GetProperty("isotropic").GetBoolean());
        Assert.Equal(Run("solve chiral-lpa -N 6 --json")["nu"], old["nu"], 1e-8);
    }

    /// <summary>Its method solves ising-de2 with a formula, fixed numerics and the usual units, through types that have moved since.</summary>
    [Fact]
    public void A_program_that_was_compiled_against_a_release_runs()
    {
        var program = System.Reflection.Assembly.LoadFile(Fixture("model-v3.dll")).GetType("ReleasedProgram")!;
        Assert.Equal(0.62780300, (double)program.GetMethod("Nu")!.Invoke(null, null)!, 1e-7);
    }

    [Theory]
    [MemberData(nameof(Edits))]
    public void A_half_finished_scan_resumes(string edit)
    {
        var before = HalfFinished
            .Split('\n')[..(1 + WholeRows)]
            .Select((line, row) => Edited(edit, line, row))
            .ToList();
        Write("scan.csv", edit == "none" ? HalfFinished : string.Concat(before.Select(line => line + "\n")));
        Run(Scan).Succeeded();

        var after = File.ReadAllLines(At("scan.csv"));
        Assert.Equal(before, after[..before.Count]);
        var cells = Array.ConvertAll(after, line => line.Replace("\"", "", StringComparison.Ordinal).Split(','));
        Assert.Equal(8, cells.Count(row => row.Length == cells[0].Length));
        Assert.Equal(
            1 / 1.41990535503,
            double.Parse(cells[^1][Array.IndexOf(cells[0], "nu")], System.Globalization.CultureInfo.InvariantCulture),
            1e-8
        );
    }

    [Fact]
    public void A_scan_whose_numbers_are_another_models_does_not()
    {
        Write("scan.csv", HalfFinished.Replace("0.6473216877513754", "0.6473226877513754", StringComparison.Ordinal));
        Run(Scan).Fails(2, "does not agree");
    }

    /// <summary>
    /// The assembly holds ising-de4-strict, whose terms are a table, and wilson-polchinski, under other names.
    /// </summary>
    [Theory]
    [InlineData("released-de4", 1 / 1.58575282148, 0.83095017287)]
    [InlineData("released-flow", 0.64956177388, 0.65574593919)]
    public void A_compiled_model_with_no_version_loads(string name, double nu, double omega)
    {
        File.Copy(Fixture("model-unversioned.dll"), At("Old.dll"));
        var run = Run($"solve ~Old.dll:{name} --json");
        Assert.Equal(nu, run["nu"], 1e-8);
        Assert.Equal(omega, run["omega"], 1e-8);
        Assert.Contains("dt V = ", Run($"equations ~Old.dll:{name}").Succeeded().Out, StringComparison.Ordinal);
    }

    [Fact]
    public void A_compiled_model_of_a_newer_version_is_refused()
    {
        var image = File.ReadAllBytes(typeof(FrgGen.Models.ONLocalPotential).Assembly.Location);

        // The key is followed by the length of the version, and its one digit.
        var key = "FrgGen.ModelFormat\u0001"u8;
        image[image.AsSpan().IndexOf(key) + key.Length] = (byte)'9';
        File.WriteAllBytes(At("New.dll"), image);
        Run("solve ~New.dll:on-lpa").Fails(2, "format version 9, which is newer");
    }

    private static string Edited(string edit, string line, int row) =>
        edit switch
        {
            "last digits" => System.Text.RegularExpressions.Regex.Replace(line, @"(\.\d{12})\d+", "${1}5"),
            "columns added" => (row == 0 ? "note," : "mine,") + line + (row == 0 ? ",gamma" : ",1.3"),
            "columns moved" => string.Join(',', Enumerable.Reverse(line.Split(','))),
            "spreadsheet" => string.Join(
                ',',
                line.Replace("1E-08", "0.00000001", StringComparison.Ordinal).Split(',').Select(cell => $"\"{cell}\"")
            ),
            _ => line,
        };
}

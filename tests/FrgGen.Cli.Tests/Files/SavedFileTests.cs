using System.Text;
using System.Text.Json;
using System.Xml.Linq;

namespace FrgGen.Cli.Tests;

public class SavedFileTests : Workspace
{
    /// <summary>
    /// Written by the first release of format 1, with 'solve on-de2 -N 2 --eigenvalues 2 --save'. It must never be
    /// edited.
    /// </summary>
    private static readonly string VersionOne = File.ReadAllText(Fixture("fixed-point-v1.json"));

    [Theory]
    [InlineData("utf-8", "\n")]
    [InlineData("utf-8", "\r\n")]
    [InlineData("utf-16", "\r\n")]
    public void A_file_of_version_1_opens_whole(string encoding, string lineEnd)
    {
        File.WriteAllText(
            At("v1.json"),
            VersionOne.Replace("\n", lineEnd, StringComparison.Ordinal),
            Encoding.GetEncoding(encoding)
        );
        var profile = FixedPointFile.LoadStart(At("v1.json"));
        Assert.Equal(["V", "Zs", "Zp"], profile.Names);
        Assert.Equal(0, profile.At("V", 4.1730874), 1e-8);
        Assert.Equal(0.04758796, profile.Eta.High, 1e-8);

        var whole = FixedPointFile.Load(At("v1.json"));
        Assert.Equal(
            ("on-de2", 2, 2, 2),
            (whole.Model, (double)whole.Options.N, whole.Eigenvalues.Count, whole.Eigenfunctions.Count)
        );
        Assert.Equal(0.66659661, whole.Nu.Value, 1e-8);
        Assert.InRange(whole.Nu.Error, 1e-14, 1e-8);
    }

    [Theory]
    [InlineData(Precision.Double, null)]
    [InlineData(Precision.Extended, 30)]
    public void What_is_loaded_is_what_was_saved(Precision precision, int? intervals)
    {
        var model = new FrgGen.Models.ONSecondOrder();
        var numerics = intervals is { } count ? new Numerics { Intervals = count, Stencil = 5 } : null;
        var solution = Solver.Solve(
            model,
            new()
            {
                N = 3,
                Regulator = Regulator.Theta(3),
                Alpha = 0.5,
                Precision = precision,
                Numerics = numerics,
                Eigenfunctions = true,
            }
        );
        FixedPointFile.Save(solution, At("point.json"));
        var saved = FixedPointFile.Load(At("point.json"));
        Assert.Equal(
            (solution.Omega.Digits.ToString(), solution.Omega.Budget),
            (saved.Omega.Digits.ToString(), saved.Omega.Budget)
        );
        Assert.Equal(solution.Eigenfunctions[1].Re.At("Zs", 2), saved.Eigenfunctions[1].Re.At("Zs", 2));
        Assert.Equal(solution.Nu.Value, Solver.Solve(model, saved.Options).Nu.Value, intervals is null ? 1e-8 : 1e-12);
    }

    [Theory]
    [InlineData("on-de2 --intervals 50", 0.04758796)]
    [InlineData("on-de2 --precision extended --tolerance 1e-15", 0.04758796)]
    [InlineData("on-de4", 0.03462658)]
    [InlineData("on-lpa", 0)]
    public void A_saved_point_starts_another_grid_precision_or_order(string arguments, double eta)
    {
        Write("v1.json", VersionOne);
        Assert.Equal(eta, Run($"solve {arguments} -N 2 --from ~v1.json --json")["eta"], 1e-8);
    }

    [Fact]
    public void Saving_keeps_every_digit_and_the_eigenvectors()
    {
        var printed = Run(
            "solve on-lpa --precision extended --tolerance 1e-20 --json --save ~lpa.json --plot ~lpa.svg"
        ).Json;
        var saved = JsonDocument.Parse(File.ReadAllText(At("lpa.json"))).RootElement;
        Assert.All(printed.EnumerateObject(), member =>
            Assert.Equal(member.Value.GetRawText(), saved.GetProperty(member.Name).GetRawText())
        );
        Assert.Equal(
            saved.GetProperty("functions").GetProperty("V")[3].GetRawText(),
            FixedPointFile.LoadStart(At("lpa.json")).Values[0][3].ToString()
        );
        Assert.Equal(
            5,
            saved
                .GetProperty("eigenvectors")
                .EnumerateArray()
                .Count(mode =>
                    mode.GetProperty("re").GetProperty("V").GetArrayLength()
                    == saved.GetProperty("rho").GetArrayLength()
                )
        );
        Assert.Contains("eigenfunctions", XDocument.Load(At("lpa.svg")).Root!.Value, StringComparison.Ordinal);
        Assert.Equal(2, Directory.GetFiles(Folder).Length);
    }

    [Fact]
    public void A_failed_solve_leaves_the_old_file()
    {
        Write("old.json", VersionOne);
        Run("solve on-lpa --tolerance 1e-20 --save ~old.json").Fails(1, "cannot be met");
        Assert.Equal(VersionOne, File.ReadAllText(At("old.json")));
    }

    [Theory]
    [InlineData("\"version\": 1", "\"version\": 2", "newer")]
    [InlineData("frggen-fixed-point", "something-else", "not a saved fixed point")]
    [InlineData("\"rho\": [0,", "\"rho\": [", "one value for each point")]
    [InlineData("\"chebyshev\"", "\"uniform\"", "not a uniform grid")]
    [InlineData("\"Zs\": [", "\"Zs\": [null, ", "not a finite number")]
    [InlineData("\"V\":", "\"W\":", "no function 'V'")]
    public void A_damaged_file_is_refused_with_the_cause(string old, string changed, string message)
    {
        Write("bad.json", VersionOne.Replace(old, changed, StringComparison.Ordinal));
        Run("solve on-de2 --from ~bad.json").Fails(2, message);
    }

    [Theory]
    [InlineData(0, "empty")]
    [InlineData(3000, "truncated")]
    public void A_truncated_file_is_refused(int length, string message)
    {
        Write("cut.json", VersionOne[..length]);
        Run("solve on-de2 --from ~cut.json").Fails(2, message);
    }
}

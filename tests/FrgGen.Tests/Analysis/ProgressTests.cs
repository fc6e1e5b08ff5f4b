namespace FrgGen.Tests.Analysis;

/// <summary>Every call of the library reports its progress, and stops when it is cancelled on the way.</summary>
public class ProgressTests
{
    private static readonly Dictionary<string, Action<IProgress<ProgressReport>, CancellationToken>> Calls = new()
    {
        ["scan"] = (progress, token) => Solver.Scan(Model.Named("on-lpa"), new("N", 1, 3, 5), null, progress, token),
        ["pms"] = (progress, token) => Solver.FindStationaryPoints(Model.Named("on-lpa"), null, null, progress, token),
        ["estimate"] = (progress, token) =>
            Solver.EstimateTruncation([Model.Named("on-lpa"), Model.Named("ising-de2")], null, null, progress, token),
        ["shoot"] = (progress, token) => Solver.Shoot(Model.Named("on-lpa"), null, progress, token),
        ["study"] = (progress, token) =>
            Solver.RunStudy(StudyKind.Compactification, Model.Named("on-lpa"), null, progress, token),
    };

    public static TheoryData<string> Names { get; } = [.. Calls.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Progress_rises_to_one(string call)
    {
        var fractions = new List<double?>();
        Calls[call](new ProgressRelay(report => fractions.Add(report.Fraction)), default);
        Assert.Equal(fractions.OfType<double>().Order(), fractions.OfType<double>());
        Assert.Equal(1, fractions[^1]!.Value, 1e-12);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_call_stops_when_it_is_cancelled(string call)
    {
        using var cancellation = new CancellationTokenSource();
        Assert.ThrowsAny<OperationCanceledException>(() =>
            Calls[call](new ProgressRelay(_ => cancellation.Cancel()), cancellation.Token)
        );
    }
}

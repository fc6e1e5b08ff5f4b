namespace FrgGen.Tests.Analyses;

/// <summary>Every call of the library reports its progress, and stops when it is cancelled on the way.</summary>
public class ProgressTests
{
    private static readonly Dictionary<string, Action<IProgress<ProgressReport>, CancellationToken>> Calls = new()
    {
        ["scan"] = (progress, token) => Solver.Scan(Model.Named("on-lpa"), new("N", 1, 3, 5), null, progress, token),
        ["pms"] = (progress, token) => Solver.FindStationaryPoints(Model.Named("on-lpa"), null, null, progress, token),
        ["estimate"] = (progress, token) =>
            Solver.EstimateTruncation([Model.Named("on-lpa"), Model.Named("ising-de2")], null, null, progress, token),
        ["flow"] = (progress, token) =>
            Solver.Flow(
                Model.Named("on-lpa"),
                new()
                {
                    Coupling = 0.1,
                    Kappa = 2,
                    Until = 1,
                },
                new() { Tolerance = 1e-3 },
                progress,
                token
            ),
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

    /// <summary>For a large model, the first solve or step alone can take minutes.</summary>
    [Theory]
    [InlineData("pms")]
    [InlineData("estimate")]
    [InlineData("flow")]
    public void The_first_report_comes_before_any_work_is_done(string call)
    {
        // No loop can be computed without the regulator.
        var (evaluations, atFirstReport) = (0, -1);
        var counted = Regulator.Custom("counted", y =>
        {
            Interlocked.Increment(ref evaluations);
            return TaylorSeries.Exp(-y);
        });
        using var cancellation = new CancellationTokenSource();
        var progress = new ProgressRelay(_ =>
        {
            Interlocked.CompareExchange(ref atFirstReport, evaluations, -1);
            if (evaluations > 0)
            {
                cancellation.Cancel();
            }
        });
        var (model, options) = (Model.Named("on-lpa"), new SolveOptions { Regulator = counted });
        Assert.ThrowsAny<OperationCanceledException>(() =>
            call switch
            {
                "pms" => Solver.FindStationaryPoints(model, options, null, progress, cancellation.Token),
                "estimate" => Solver.EstimateTruncation(
                    [model, Model.Named("ising-de2")],
                    null,
                    new() { Regulators = [counted] },
                    progress,
                    cancellation.Token
                ),
                _ => (object)
                    Solver.Flow(model, new() { Coupling = 0.1, Kappa = 2 }, options, progress, cancellation.Token),
            }
        );
        Assert.Equal(0, atFirstReport);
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

using System.Numerics;
using FrgGen.Accuracy;
using FrgGen.Search;
using FrgGen.Spectra;

namespace FrgGen.Analysis.Scanning;

/// <summary>A solution on the branch, with its eigenvalues by label; null where a label has been lost.</summary>
internal sealed record ScanRow(int Index, Solution Solution, IReadOnlyList<Eigenvalue?> Tracked);

/// <summary>
/// Follows a fixed point through equally spaced values of a parameter. Every run walks the same rough path from the first value, and
/// refining a row never changes that path. So a row is the same to the last bit, whether the run was whole, resumed or a shard.
/// </summary>
internal sealed class Scan
{
    // Eigenvalues beyond the tracked ones, among which a tracked one may sink.
    private const int Spare = 3;

    private readonly Problem first;
    private readonly Axis axis;
    private readonly SolveOptions options;
    private readonly DoubleDouble[] values;

    public Scan(IFlowModel model, SolveOptions options, string parameter, DoubleDouble from, DoubleDouble to, int count, CancellationToken cancellation)
    {
        var definition = model.Definition;
        axis = Axis.Find(definition, parameter) ?? throw new ArgumentException(
            $"'{parameter}' cannot be varied. Choose from {string.Join(", ", definition.Parameters.Select(own => own.Key).Prepend("alpha").Prepend("N").Prepend("d"))}.");
        Labels = options.Eigenvalues ?? throw new ArgumentException("A scan tracks a fixed number of eigenvalues. Give a count, not 'all'.");
        if (count is < 1 or > 100_000 || (count > 1) == (from == to))
        {
            throw new ArgumentException("A scan has from 2 to 100000 values between two different ends, or one value with equal ends.");
        }

        this.options = options;
        values = [.. Enumerable.Range(0, count).Select(i => i == 0 ? from : i == count - 1 ? to : Tidy(from + ((to - from) * i / (count - 1)), to - from))];
        first = Problem.Create(definition, options, cancellation);
        foreach (var end in new[] { ProblemAt(0), ProblemAt(count - 1) })
        {
            OptionCheck.Check(definition, options with { Dimension = end.Dimension, N = end.N, Alpha = end.Alpha }, end.Regulator);
        }
    }

    public int Count => values.Length;

    public int Labels { get; }

    public Problem ProblemAt(int index) => axis.Set(first, values[index]);

    public DoubleDouble ValueAt(int index) => values[index];

    /// <summary>The rows of a range, as they are computed. At a fold or the end of the branch it throws, after the last row that exists.</summary>
    public IEnumerable<ScanRow> Rows(int start, int end)
    {
        var continuation = new Continuation(Locator.Find(ProblemAt(0), options.Start), axis);
        var tracker = new EigenvalueTracker(Labels);
        void Track(Waypoint point)
        {
            if (Run.TrySolve(point.Problem, point.Scheme, Precision.Double, point.Profile, new SpectrumRequest(Labels + Spare, 0)) is { } run)
            {
                tracker.Advance(axis.ToCoordinate(axis.Get(point.Problem).High), [.. run.Modes.Where(mode => !mode.LooksSpurious).Select(mode => mode.Value.Rough)]);
            }
        }

        Track(continuation.Current);
        for (var index = 0; index < end; index++)
        {
            ProblemAt(index).CheckExistence();
            var point = continuation.MoveTo(values[index], Track);
            if (index >= start)
            {
                var wider = options with { Eigenvalues = Labels + Spare };
                var solution = options.Numerics is null ? ErrorControl.Refine(point, wider) : Solver.Finish(point, wider);
                var matches = tracker.Match([.. solution.Eigenvalues.Select(value => new Complex(value.Re.Value, value.Im.Value))]);
                yield return new ScanRow(index, solution, [.. Enumerable.Range(0, Labels).Select(i => i < matches.Length && matches[i] >= 0 ? solution.Eigenvalues[matches[i]] : (Eigenvalue?)null)]);
            }
        }
    }

    /// <summary>Rounds away the last digits, so that a value that is meant to be 3 or 0 is exactly that.</summary>
    private static DoubleDouble Tidy(DoubleDouble value, DoubleDouble span) =>
        DoubleDouble.Parse(Arithmetic.DecimalText.Fixed(value, Math.Clamp(15 - (int)Math.Log10(Math.Abs(span.High)), 0, 120)));
}

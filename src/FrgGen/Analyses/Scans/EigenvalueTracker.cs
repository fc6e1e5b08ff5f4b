using System.Numerics;

namespace FrgGen.Analyses;

/// <summary>
/// Keeps each eigenvalue's label along a branch, through crossings and into complex pairs, by continuing its path in a
/// straight line.
/// </summary>
internal sealed class EigenvalueTracker(int count)
{
    // An eigenvalue this far from where it was expected, relative to its size, is another one.
    private const double Lost = 0.35;

    private Complex?[] values = [];
    private Complex[] velocities = new Complex[count];
    private double position;

    /// <summary>For each label, the index of the nearest candidate that no nearer label takes, or −1.</summary>
    public int[] Match(IReadOnlyList<Complex> candidates) => Match(values, candidates);

    /// <summary>
    /// Moves on to the eigenvalues at the next point of the branch. A label whose eigenvalue has left them stays empty
    /// from there on.
    /// </summary>
    public void Advance(double coordinate, IReadOnlyList<Complex> candidates)
    {
        var step = coordinate - position;
        var matches =
            values.Length == 0
                ? [.. Enumerable.Range(0, count).Select(i => i < candidates.Count ? i : -1)]
                : Match([.. values.Select((value, i) => value + (step * velocities[i]))], candidates);
        Complex?[] next = [.. matches.Select(match => match < 0 ? (Complex?)null : candidates[match])];
        velocities =
            values.Length == 0 || Math.Abs(step) < 1e-3
                ? velocities
                : [.. next.Select((value, i) => (value - values[i]) / step ?? 0)];
        (values, position) = (next, coordinate);
    }

    private static int[] Match(Complex?[] expected, IReadOnlyList<Complex> candidates)
    {
        var matches = Enumerable.Repeat(-1, expected.Length).ToArray();
        var pairs =
            from label in Enumerable.Range(0, expected.Length)
            from candidate in Enumerable.Range(0, candidates.Count)
            let distance = expected[label] is { } value ? (value - candidates[candidate]).Magnitude : double.NaN
            where distance <= Lost * (1 + candidates[candidate].Magnitude)
            orderby distance
            select (label, candidate);
        foreach (var (label, candidate) in pairs)
        {
            matches[label] = matches[label] < 0 && !matches.Contains(candidate) ? candidate : matches[label];
        }

        return matches;
    }
}

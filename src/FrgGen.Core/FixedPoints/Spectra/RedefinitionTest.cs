using System.Numerics;

namespace FrgGen.FixedPoints;

/// <summary>
/// Measures how far a perturbation is from a redefinition φ → φ + θ(φ) of the field. With primes by φ, that gives
/// nearly δZσ = θ Zσ′ + 2θ′ Zσ and δZπ = θ Zπ′ + 2 (θ/φ) Zπ, and it gives δU = θ U′ − θ′ Tσ − (N − 1) (θ/φ) Tπ. Either
/// of the first two is solved for θ, and the last is then the test.
/// </summary>
internal sealed class RedefinitionTest<T>(SamplesAroundMinimum<T> well)
    where T : unmanaged, IReal<T>, IArithmetic<T>
{
    private const int Radial = 0;
    private const int Transverse = 1;

    /// <summary>With θ from the radial kinetic term: (θ √Z)′ = δZ/(2 √Z), from θ(0) = 0.</summary>
    public double RadialMismatch(Complex[] vector)
    {
        var (theta, thetaSlope) = RadialShift(well, well.KineticChange(vector, Radial), atOrigin: 0);
        return Mismatch(vector, theta, thetaSlope);
    }

    /// <summary>The θ and θ′ that give some δZσ, from the value of θ √Z at the origin.</summary>
    public static (Complex[] Theta, Complex[] Slope) RadialShift(
        SamplesAroundMinimum<T> well,
        Complex[] change,
        Complex atOrigin
    )
    {
        var kinetic = well.Kinetic[Radial];
        var (theta, thetaSlope) = (new Complex[well.Count], new Complex[well.Count]);
        Complex integral = atOrigin,
            previous = 0;
        for (var j = 0; j < well.Count; j++)
        {
            var root = Math.Sqrt(kinetic[j]);
            var source = change[j] / (2 * root);
            integral += j == 0 ? 0 : well.Step * (previous + source) / 2;
            previous = source;
            theta[j] = integral / root;
            thetaSlope[j] = (change[j] - (theta[j] * well.Slope(i => kinetic[i], j).Real)) / (2 * kinetic[j]);
        }

        return (theta, thetaSlope);
    }

    /// <summary>With θ from the transverse kinetic term, which needs no integral.</summary>
    public double TransverseMismatch(Complex[] vector)
    {
        var (kinetic, change) = (well.Kinetic[Transverse], well.KineticChange(vector, Transverse));
        var (theta, thetaSlope) = (new Complex[well.Count], new Complex[well.Count]);
        for (var j = 0; j < well.Count; j++)
        {
            theta[j] =
                well.Phi(j) * change[j] / ((2 * kinetic[j]) + (well.Phi(j) * well.Slope(i => kinetic[i], j).Real));
        }

        for (var j = 0; j < well.Count; j++)
        {
            thetaSlope[j] = j == 0 ? change[0] / (2 * kinetic[0]) : well.Slope(i => theta[i], j);
        }

        return Mismatch(vector, theta, thetaSlope);
    }

    /// <summary>
    /// The size of δV and δZσ beside that of the largest function. A mode of the transverse functions leaves both
    /// alone.
    /// </summary>
    public double RadialShare(Complex[] vector)
    {
        var radial = well.Change(vector, 0).Sum(Squared) + well.KineticChange(vector, Radial).Sum(Squared);
        var largest = well
            .Scales.Select((scale, function) => scale * scale * well.Change(vector, function).Sum(Squared))
            .Max();
        return Math.Sqrt(radial / largest);
    }

    private static double Squared(Complex value) => (value.Real * value.Real) + (value.Imaginary * value.Imaginary);

    /// <summary>
    /// |a − b|/(|a| + |b|) for the actual and the predicted δU′: near 0 for a redefinition, and of order 1 otherwise.
    /// </summary>
    private double Mismatch(Complex[] vector, Complex[] theta, Complex[] thetaSlope)
    {
        Complex Predicted(int j)
        {
            var thetaOverPhi = j == 0 ? thetaSlope[0] : theta[j] / well.Phi(j);
            return (theta[j] * well.Force[j])
                - (thetaSlope[j] * well.Loops[Radial][j])
                - (thetaOverPhi * well.TransverseLoops[j]);
        }

        var change = well.Change(vector, 0);
        var (difference, actualSize, predictedSize) = (0.0, 0.0, 0.0);
        for (var j = 1; j < well.Count; j++)
        {
            // Both are taken midway between two samples, and δU′ = φ δV.
            var actual = ((well.Phi(j - 1) * change[j - 1]) + (well.Phi(j) * change[j])) / 2;
            var predicted = (Predicted(j) - Predicted(j - 1)) / well.Step;
            difference += Squared(actual - predicted);
            actualSize += Squared(actual);
            predictedSize += Squared(predicted);
        }

        return Math.Sqrt(difference) / (Math.Sqrt(actualSize) + Math.Sqrt(predictedSize));
    }
}

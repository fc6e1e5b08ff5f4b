using System.Numerics;

namespace FrgGen.FixedPoints;

/// <summary>
/// Tells what each eigenvalue of a sector stands for, as <see cref="RedefinitionTest{T}"/> does for symmetric modes. A
/// redefinition of rank L is δφ = a (n·φ)^(L−1) n + b (n·φ)^L φ. Its radial part θ follows from δZσ, and b from δZπ.
/// The test is δU = θ U′ − θ′ Tσ − [(N + L − 2) b φ^L − (L − 1) θ/φ] Tπ.
/// </summary>
/// <param name="fixedPoint">The fixed point's system, evaluated there.</param>
/// <param name="sector">The sector's unknowns.</param>
/// <param name="rank">L.</param>
internal sealed class SectorKinds<T>(FlowSystem<T> fixedPoint, UnknownLayout sector, int rank)
    where T : unmanaged, IReal<T>, IArithmetic<T>
{
    private const int Radial = 0;
    private const int Transverse = 1;

    // The two exact eigenvalues of rank 1 are known within this. Strict products move them a little.
    private const double Exact = 2e-3;

    // With so few components that some operators vanish, their modes leave the potential alone, to this share.
    private const double Vanishing = 1e-4;

    private readonly FixedPointProblem problem = fixedPoint.Problem;

    private readonly SamplesAroundMinimum<T> well = new(fixedPoint);

    private IEnumerable<int> KineticFunctions => sector.OnGrid.Where(f => sector.Functions[f].Order == 2);

    public EigenvalueKind? Of(Eigenpair mode)
    {
        // The field itself has y = d − Δ, and its shift y = Δ.
        var field = (problem.Dimension.High - 2 + fixedPoint.Flow.Input(PointFlow<T>.Eta)[0].Leading) / 2;
        if (rank == 1 && (mode.Value.Rough - (problem.Dimension.High - field)).Magnitude < Exact)
        {
            return EigenvalueKind.Essential;
        }

        if (rank == 1 && (mode.Value.Rough - field).Magnitude < Exact)
        {
            return EigenvalueKind.Redundant;
        }

        if (!KineticFunctions.Any())
        {
            // Every other redefinition changes the kinetic term.
            return EigenvalueKind.Essential;
        }

        var vector = mode.Vector!;
        var potentialShare =
            Norm(Weighted(vector, sector.OnGrid[0])) / sector.OnGrid.Max(f => Norm(Weighted(vector, f)));
        return problem.Model.Symmetry == Symmetry.ON && Real.IsWhole(problem.N) && potentialShare < Vanishing
            ? EigenvalueKind.Transverse
            : ModeKinds<T>.OfMismatch(mode, Mismatch(vector));
    }

    private static Complex Dot(Complex[] a, Complex[] b) =>
        a.Zip(b, (left, right) => Complex.Conjugate(left) * right).Aggregate(Complex.Add);

    private static double Norm(Complex[] values) => Math.Sqrt(Dot(values, values).Real);

    /// <summary>
    /// A function of the perturbation, times the φs that its operator has beside two differentiated ones.
    /// </summary>
    private Complex[] Weighted(Complex[] vector, int function)
    {
        var definition = sector.Functions[function];
        var power = definition.Fields + rank - Math.Min(2, definition.Order);
        return [.. well.Change(vector, sector, function).Select((value, j) => value * Math.Pow(well.Phi(j), power))];
    }

    private Complex[] RadialKineticChange(Complex[] vector) =>
        KineticFunctions.Select(f => Weighted(vector, f)).Aggregate((sum, part) => [.. sum.Zip(part, Complex.Add)]);

    private double Mismatch(Complex[] vector)
    {
        var actual = Weighted(vector, sector.OnGrid[0]);
        var predicted = Predicted(RadialKineticChange(vector), Weighted(vector, KineticFunctions.First()), atOrigin: 0);
        if (rank == 1)
        {
            // The kinetic term leaves θ(0) open, so the shift's share is taken out of both.
            var shift = Predicted(new Complex[well.Count], new Complex[well.Count], atOrigin: 1);
            Complex[] WithoutShift(Complex[] values)
            {
                var share = Dot(shift, values) / Dot(shift, shift);
                return [.. values.Zip(shift, (value, part) => value - (share * part))];
            }

            (actual, predicted) = (WithoutShift(actual), WithoutShift(predicted));
        }

        return Norm([.. actual.Zip(predicted, Complex.Subtract)]) / (Norm(actual) + Norm(predicted));
    }

    /// <summary>δU for the redefinition that gives δZσ and δZπ. It vanishes at the origin.</summary>
    private Complex[] Predicted(Complex[] radialChange, Complex[] transverseChange, Complex atOrigin)
    {
        var (theta, thetaSlope) = RedefinitionTest<T>.RadialShift(well, radialChange, atOrigin);
        var potential = new Complex[well.Count];
        for (var j = 1; j < well.Count; j++)
        {
            potential[j] = (theta[j] * well.Force[j]) - (thetaSlope[j] * well.Loops[Radial][j]);
            if (problem.Model.Symmetry == Symmetry.ON)
            {
                // δZπ = θ Zπ′ + 2 b φ^L Zπ.
                var kinetic = well.Kinetic[Transverse];
                var stretch = (transverseChange[j] - (theta[j] * well.Slope(i => kinetic[i], j))) / (2 * kinetic[j]);
                var divergence = ((problem.N.High + rank - 2) * stretch) - ((rank - 1) * theta[j] / well.Phi(j));
                potential[j] -= divergence * well.Loops[Transverse][j];
            }
        }

        return potential;
    }
}

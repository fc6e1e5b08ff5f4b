using MathNet.Numerics.LinearAlgebra;

namespace FrgGen.FixedPoints;

/// <summary>A real zero of the one-loop flow of the quartic couplings, other than the Gaussian one.</summary>
/// <param name="Couplings">The couplings over ε, with the slope of V first.</param>
/// <param name="Shape">The couplings in units in which they are all alike, scaled to length 1.</param>
internal sealed record OneLoopZero(Vector<double> Couplings, Vector<double> Shape)
{
    // A double zero is known to the square root of the error of the flow, which is about 1e-8.
    private const double Negligible = 1e-3;

    public bool IsIsotropic => Shape.Skip(1).All(coupling => Math.Abs(coupling) < Negligible);

    /// <summary>
    /// At one loop ε U(φ) is proportional to the trace of the squared mass matrix at φ. So where U has no quartic term
    /// along the background, the field in that direction is free.
    /// </summary>
    public bool IsFreeAlongBackground => Math.Abs(Shape[0]) < Negligible;
}

/// <summary>
/// The fixed points that are born at d = 4. Just below it the quartic couplings flow as ε g − Q(g), with a quadratic Q,
/// which is read from the model's own kernel at the origin.
/// </summary>
internal sealed class QuarticCouplings
{
    private const double Small = RatesAtOrigin.Small;

    // A zero whose imaginary part is below this share counts as real: the error of the flow splits a fourfold zero by
    // about half as much.
    private const double NearlyReal = 0.02;

    // The 2¹² paths of so many couplings take about a minute.
    private const int MaxCouplings = 12;

    private readonly FixedPointProblem problem;
    private readonly RatesAtOrigin origin;
    private readonly int[] functions;

    // Q(g)ᵢ = g · forms[i] g.
    private readonly Matrix<double>[] forms;

    public QuarticCouplings(FixedPointProblem problem)
    {
        this.problem = problem with { FreeOrder = 0 };
        functions = [.. problem.Model.Traits.QuarticCouplings];
        OptionCheck.Require(
            functions.Length <= MaxCouplings,
            $"{problem.Model.Name} has {functions.Length} quartic couplings, and the search for fixed points takes "
                + $"{MaxCouplings} at most. Start from a saved fixed point."
        );
        origin = new RatesAtOrigin(this.problem, digits: 7);

        var mixed = functions
            .Select(
                (_, i) =>
                    functions
                        .Select((_, j) => (Quadratic(Unit(i) + Unit(j)) - Quadratic(Unit(i) - Unit(j))) / 4)
                        .ToArray()
            )
            .ToArray();
        forms =
        [
            .. functions.Select(
                (_, row) => Matrix<double>.Build.Dense(functions.Length, functions.Length, (i, j) => mixed[i][j][row])
            ),
        ];
    }

    /// <summary>The real zeros, each as often as its multiplicity, and the number of those that are complex.</summary>
    public (List<OneLoopZero> Real, int Complex) Zeros()
    {
        var units = BalancedUnits();
        var scaling = Matrix<double>.Build.DenseOfDiagonalVector(units);
        var zeros = QuadraticHomotopy.Solve(
            [.. forms.Select((form, i) => scaling * form * scaling / units[i])],
            problem.Cancellation
        );

        // The Gaussian zero is the smallest.
        zeros.Remove(zeros.MinBy(zero => zero.L2Norm())!);
        List<OneLoopZero> real =
        [
            .. from zero in zeros
            where zero.Imaginary().L2Norm() < NearlyReal * zero.L2Norm()
            let couplings = zero.Real()
            orderby couplings[0] descending
            select new OneLoopZero(couplings.PointwiseMultiply(units), couplings.Normalize(2)),
        ];
        return (real, zeros.Count - real.Count);
    }

    /// <summary>The functions of a zero at this dimension, up to some ρ.</summary>
    public Profile Guess(OneLoopZero zero, double extent) =>
        Guess((4 - problem.Dimension.High) * zero.Couplings, extent);

    /// <summary>
    /// A user may multiply an operator by any number. These units of the couplings bring the coefficients of Q as near
    /// to one as they can be, by least squares in their logarithms.
    /// </summary>
    private Vector<double> BalancedUnits()
    {
        // The forms come from differences, which leave less than this in an entry that is zero.
        const double RoundingShare = 1e-6;
        var indices = Enumerable.Range(0, functions.Length).ToList();
        var coefficients = (
            from i in indices
            from j in indices
            from k in indices
            where Math.Abs(forms[i][j, k]) > RoundingShare * forms[i].FrobeniusNorm()
            select (Powers: Unit(j) + Unit(k) - Unit(i), Logarithm: Math.Log(Math.Abs(forms[i][j, k])))
        ).ToList();
        var powers = Matrix<double>.Build.DenseOfRowVectors(coefficients.Select(entry => entry.Powers));
        var logarithms = Vector<double>.Build.DenseOfEnumerable(coefficients.Select(entry => entry.Logarithm));
        return (-powers.PseudoInverse() * logarithms).PointwiseExp();
    }

    private Vector<double> Unit(int i) => Vector<double>.Build.Dense(functions.Length, k => k == i ? 1 : 0);

    /// <summary>
    /// The functions with these quartic couplings, and with the masses at which their tadpoles cancel.
    /// </summary>
    private Profile Guess(Vector<double> g, double extent)
    {
        Evaluate(g);
        var guess = problem
            .Model.Functions.Where(function => function.Order == 0)
            .ToDictionary(function => function.Name, _ => new Func<double, double>(_ => 0));
        for (var i = 0; i < functions.Length; i++)
        {
            var (function, coupling, mass) = (
                problem.Model.Functions[functions[i]],
                g[i],
                -origin.Rate(functions[i]) / 2
            );
            guess[function.Name] = function.Fields == 2 ? rho => mass + (coupling * rho) : _ => coupling;
        }

        return Profile.Sample(extent, 0, guess);
    }

    /// <summary>Q, from the part of the rates that is even in the couplings.</summary>
    private Vector<double> Quadratic(Vector<double> g) => -(Rates(Small * g) + Rates(-Small * g)) / (2 * Small * Small);

    private Vector<double> Rates(Vector<double> g)
    {
        Evaluate(g);
        return Vector<double>.Build.DenseOfEnumerable(functions.Select(origin.RateOfCoupling));
    }

    /// <summary>The rates at the origin and beside it, with no mass and no coupling but the quartic ones.</summary>
    private void Evaluate(Vector<double> g) => origin.Evaluate(functions.Zip(g));
}

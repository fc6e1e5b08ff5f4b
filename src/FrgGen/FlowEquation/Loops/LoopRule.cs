namespace FrgGen.FlowEquation;

/// <summary>A rule for 4 ∫ q^(d−1) dq.</summary>
/// <param name="Kind">The rule.</param>
/// <param name="Nodes">The number of nodes, or 0 for the closed form, where there is one.</param>
/// <param name="QMax">The end of the range, unless the regulator ends sooner.</param>
internal readonly record struct LoopRule(QuadratureKind Kind, int Nodes, double QMax)
{
    // With fewer, the error does not fall steadily, and a difference of two rules would not measure it.
    private const int MinNodes = 12;

    public static LoopRule ClosedForm => new(QuadratureKind.Gauss, 0, 1);

    public bool IsClosedForm => Nodes == 0;

    /// <summary>
    /// Takes Gauss-Jacobi in whole dimensions too. A derivative by d must not straddle a change of rule.
    /// </summary>
    public bool SmoothInDimension { get; init; }

    /// <summary>
    /// Litim's regulator flattens a propagator with a unit kinetic term, and leaves integrands that are linear in y.
    /// </summary>
    public static bool HasClosedForm(FixedPointProblem problem) =>
        !problem.Model.HasLoops
        || (problem.Regulator == Regulator.Litim && problem.Alpha == 1 && problem.Model.UnitKinetics);

    /// <summary>
    /// A Gaussian rule of about so many digits. The numbers of nodes are fits to measured errors; estimates of the
    /// error do not rely on them.
    /// </summary>
    /// <param name="problem">The equations.</param>
    /// <param name="digits">The digits wanted.</param>
    /// <param name="refinement">A factor on the number of nodes.</param>
    public static LoopRule For(FixedPointProblem problem, double digits, double refinement = 1)
    {
        if (HasClosedForm(problem))
        {
            return ClosedForm;
        }

        var order = problem.Model.RegulatorDerivatives;
        LoopRule Gauss(double nodes, double range) =>
            new(QuadratureKind.Gauss, (int)Math.Ceiling(Math.Max(nodes, MinNodes) * refinement), range);
        if (problem.Regulator.EdgePower > 0)
        {
            return Gauss(4 + order + (1.2 * digits), range: 1);
        }

        // The integrands fall like e^(−q²), times a power of q that grows with the order.
        var range = Math.Sqrt((digits * Math.Log(10)) + 3 + order);
        return Gauss((3.5 + (0.1 * order)) * range * digits / 6, Math.Round(range, 2));
    }
}

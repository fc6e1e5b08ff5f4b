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
            // A fractional edge has its nodes crowded towards it, which leaves half as many for the rest.
            var crowding = problem.Regulator.HasFractionalEdge ? 2 : 1;
            var edge = problem.Regulator.EdgeMomentum;
            return Gauss(crowding * (4 + order + (1.2 * digits)) * Detail(problem.Regulator, edge / 2), edge);
        }

        // The integrands fall like e^(−q²), times a power of q that grows with the order.
        var decay = (digits * Math.Log(10)) + 3 + order;
        var range = Math.Sqrt(decay);
        var nodes = (3.5 + (0.1 * order)) * range * digits / 6;
        if (problem.Regulator.Formula is not { Survey: var survey })
        {
            return Gauss(nodes, Math.Round(range, 2));
        }

        var reach = Math.Sqrt(survey.Reach(Math.Exp(-decay)));
        return Gauss(nodes * Detail(problem.Regulator, reach / range), reach);
    }

    /// <summary>The factor by which a formula needs more nodes than e^(−q²), because it is steeper for its range.</summary>
    /// <param name="regulator">The regulator.</param>
    /// <param name="stretch">Its range, over that in which e^(−q²) needs as many nodes.</param>
    private static double Detail(Regulator regulator, double stretch)
    {
        // The largest slope of e^(−q²) is √(2/e). The limit keeps a nearly sharp cutoff within the allowed nodes.
        const double MaxDetail = 12;
        return regulator.Formula is { Survey: var survey }
            ? Math.Clamp(survey.Steepness * stretch / Math.Sqrt(2 / Math.E), 1, MaxDetail)
            : 1;
    }
}

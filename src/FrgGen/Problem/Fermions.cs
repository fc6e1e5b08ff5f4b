namespace FrgGen.Problem;

/// <summary>What the solver must know about a model with fermions. Npsi is its only parameter, and η_ψ its first output.</summary>
internal static class Fermions
{
    /// <summary>The parameter for the number of the fermions' components.</summary>
    public const string FermionComponents = "Npsi";

    /// <summary>The output that is their anomalous dimension.</summary>
    public const string Eta = "eta_psi";

    /// <summary>
    /// The lowest order that has a fixed point, where a function's order counts ψ̄ψ as one more derivative. It holds the Yukawa coupling and both kinetic terms, since near four
    /// dimensions the two anomalous dimensions are what stops the growth of that coupling.
    /// </summary>
    public const int LowestOrder = 2;

    // What the linear algebra of a step can leave in a function that is zero.
    private const double RoundingNoise = 1e-14;

    public static bool HasFermions(this FlowDefinition model) => model.Functions.Any(function => function.Fermionic);

    /// <summary>The function in front of φ ψ̄ψ.</summary>
    public static int Yukawa(FlowDefinition model) =>
        model.Functions.Index().First(f => f.Item is { Fermionic: true, Order: 1, Fields: 3 }).Index;

    /// <summary>Whether a state has a Yukawa coupling. The flow keeps it zero if it is.</summary>
    public static bool AreCoupled(FlowDefinition model, Profile state) =>
        model.HasFermions()
        && state.IndexOf(model.Functions[Yukawa(model)]) is >= 0 and var yukawa
        && Array.Exists(state.Values[yukawa], value => Math.Abs(value.High) > RoundingNoise);

    /// <summary>
    /// With a vector and few fermions there can be two critical points, and the way down from four dimensions leads to
    /// either. The physical one is that of many fermions. This is an Npsi at which it is the only one, if the problem has fewer.
    /// </summary>
    public static double? ManyComponents(FixedPointProblem problem) =>
        problem.Model.HasFermions()
        && problem.N.High > 1
        && problem.Parameters[0].High > 0
        && problem.Parameters[0].High < 2 * problem.N.High
            ? 2 * problem.N.High
            : null;

    /// <summary>Refuses a computation that has no meaning with fermions.</summary>
    public static void Refuse(FlowDefinition model, string reason) =>
        OptionCheck.Require(!model.HasFermions(), $"{model.Name} has fermions. {reason}");

    public static void Check(FlowDefinition model, SolveOptions options)
    {
        if (!model.HasFermions())
        {
            return;
        }

        OptionCheck.Require(
            options.Dimension.High > 2,
            $"With fermions d must be above 2, not {options.Dimension}: their loops diverge at q = 0 otherwise."
        );
        OptionCheck.Require(
            options is { Relevant: 1, Point: null },
            "With fermions only the critical point is searched for, which has one relevant direction."
        );
        OptionCheck.Require(
            options.RhoEta == 0,
            "With fermions the potential may have no minimum, so the kinetic terms are normalized at the origin."
        );
        OptionCheck.Require(
            options.Numerics?.Quadrature != QuadratureKind.Simpson,
            "The integrands of fermions do not vanish at q = 0, and need Gauss's rule."
        );
        if (options.Parameters?.TryGetValue(FermionComponents, out var npsi) == true)
        {
            OptionCheck.Within(FermionComponents, npsi.High, 0, 10_000);
        }
    }
}

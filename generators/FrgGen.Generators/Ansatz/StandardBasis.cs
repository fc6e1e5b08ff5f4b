using FrgGen.Generators.Declarations;
using FrgGen.Generators.Terms;

namespace FrgGen.Generators.Ansatz;

/// <summary>A complete set of operators for each order, from which an incomplete ansatz is filled up.</summary>
internal static class StandardBasis
{
    private static readonly string[] Z2 =
    [
        "(d_m phi)^2",
        "(d_m d_n phi)^2",
        "phi * (d_m d_m phi) * (d_n phi)^2",
        "((d_m phi)^2)^2",
        "(d_m d_n d_r phi)^2",
        "phi * d_m d_n phi * d_n d_r phi * d_m d_r phi",
        "phi * (d_m d_m phi)^3",
        "(d_m d_m phi)^2 * (d_r phi)^2",
        "(d_n phi)^2 * d_m phi * d_m d_r d_r phi",
        "(d_r phi)^2 * (d_m d_n phi)^2",
        "phi * (d_m d_m phi) * ((d_n phi)^2)^2",
        "((d_m phi)^2)^3",
    ];

    private static readonly string[] ON =
    [
        "(d_m phi_a)^2",
        "(d_m rho)^2",
        "(d_m d_n phi_a)^2",
        "(phi_a * d_m d_n phi_a)^2",
        "d_m rho * d_n phi_a * d_m d_n phi_a",
        "d_m phi_a * d_n phi_a * phi_b * d_m d_n phi_b",
        "d_m rho * d_n rho * phi_a * d_m d_n phi_a",
        "((d_m phi_a)^2)^2",
        "(d_m phi_a * d_n phi_a)^2",
        "d_m phi_a * d_n phi_a * d_m rho * d_n rho",
        "(d_m phi_a)^2 * (d_n rho)^2",
        "((d_m rho)^2)^2",
    ];

    /// <summary>(∂ρ)², which on a uniform background stiffens the radial mode alone.</summary>
    public static Coupling RadialKinetic(FieldContent content) => Missing("(d_m rho)^2", content);

    /// <summary>
    /// The operators of one order, each named by its text. Past the lists above, which released results depend on, they
    /// are graphs.
    /// </summary>
    public static IEnumerable<Coupling> Of(FieldContent content, int order)
    {
        List<Coupling> listed =
        [
            .. (content.HasVectors ? ON : Z2)
                .Select(text => Missing(text, content))
                .Where(coupling => coupling.Operator.Order == order),
        ];
        return listed.Count > 0
            ? listed
            : Graphs
                .Basis(content, order)
                .Select(graph => new Coupling(
                    graph.Text(content),
                    CouplingKind.Missing,
                    new Operator([(1, graph)]),
                    default
                ));
    }

    public static IEnumerable<Coupling> OfFermions(FieldContent content, int order) =>
        FermionBasis.Of(content).Where(entry => entry.Order == order).Select(entry => Missing(entry.Operator, content));

    private static Coupling Missing(string text, FieldContent content) =>
        new(
            text,
            CouplingKind.Missing,
            Operator.From(TermParser.Parse($"F * {text}", new Vocabulary(content, ["F"]) { Fermion = "psi" }), content),
            default
        );
}

using FrgGen.Generators.Algebra;
using FrgGen.Generators.Ansatz;
using FrgGen.Generators.Declarations;
using FrgGen.Generators.Derivation;
using FrgGen.Generators.Equations;
using FrgGen.Generators.Programs;

namespace FrgGen.Generators.Emission;

/// <summary>What only the derivation finds exactly: how many derivatives the rates read.</summary>
/// <param name="OfRegulator">Those of the regulator, by y.</param>
/// <param name="OfFunction">Those of each function, by ρ.</param>
internal sealed record DerivativeCounts(int OfRegulator, Func<int, int> OfFunction);

/// <summary>
/// Describes the contract's FlowDefinition. The emitter prints the description, and the tool makes an object of it to
/// check a command before the derivation. So nothing here reads a β function.
/// </summary>
internal static class ModelDescription
{
    /// <summary>The main definition of an ansatz, to which the caller adds Sector and Dynamics.</summary>
    public static Description OfAnsatz(AnsatzDeclaration declaration, FlowEquations equations, DerivativeCounts counts)
    {
        var truncation = equations.Truncation;
        var form = new DeclaredForm(truncation);
        return new()
        {
            ["Name"] = declaration.Name,
            ["Symmetry"] = Symmetry(declaration),
            ["Products"] = Products(declaration),
            ["RegulatorDerivatives"] = counts.OfRegulator,
            ["Projection"] = truncation.Projection is { } kind ? new Choice("Frg::VertexProjection", $"{kind}") : null,
            ["Parameters"] = truncation.HasFermions
                ? new[] { Parameter(Truncation.FermionComponents, Truncation.DefaultFermionComponents) }
                : null,
            ["Outputs"] = truncation.HasFermions ? new[] { Unknown.FermionEta } : null,
            ["UnitKinetics"] = equations.HasUnitKinetics,
            ["Propagators"] = equations.Channels.Select(channel => Propagator(form, channel)).ToArray(),
            ["Functions"] = Functions(truncation, counts),
            ["Traits"] = TraitsDescription.OfAnsatz(equations),
        };
    }

    public static Description OfSector(
        AnsatzDeclaration declaration,
        FlowEquations statics,
        Truncation sector,
        DerivativeCounts counts
    ) =>
        new()
        {
            ["Name"] = declaration.Name,
            ["Symmetry"] = Symmetry(declaration),
            ["Products"] = Products(declaration),
            ["RegulatorDerivatives"] = counts.OfRegulator,
            ["Parameters"] = new[] { Parameter(AnsatzLowering.RankParameter, "1") },
            ["Functions"] = Functions(sector, counts),
            ["Traits"] = TraitsDescription.OfAnsatz(statics),
        };

    public static Description OfFriction(
        AnsatzDeclaration declaration,
        FlowEquations statics,
        Truncation friction,
        DerivativeCounts counts
    ) =>
        new()
        {
            ["Name"] = declaration.Name,
            ["Symmetry"] = Symmetry(declaration),
            ["RegulatorDerivatives"] = counts.OfRegulator,
            ["Functions"] = Functions(friction, counts),
            ["Traits"] = TraitsDescription.OfAnsatz(statics),
        };

    public static Description OfWritten(WrittenDeclaration declaration, KernelInputs inputs) =>
        new()
        {
            ["Name"] = declaration.Name,
            ["RegulatorDerivatives"] = WrittenLowering.RegulatorDerivatives(declaration),
            ["Extent"] = declaration.Extent,
            ["Parameters"] = declaration.Parameters.Select(own => Parameter(own.Name, own.Value)).ToArray(),
            ["Outputs"] = declaration.Outputs.Select(output => output.Name).ToArray(),
            ["Equations"] = Notation
                .All()
                .Select(notation => notation.Document(declaration.Name, WrittenEquations.Lines(declaration, notation)))
                .Select(lines => string.Join("\n", lines))
                .ToArray(),
            ["Functions"] = inputs
                .Unknowns.Select((_, f) => Function(inputs.Unknowns, f, inputs.Derivatives(f), null))
                .ToArray(),
            ["Traits"] = TraitsDescription.OfWritten(declaration),
        };

    private static Choice Symmetry(AnsatzDeclaration declaration) => new("Frg::Symmetry", declaration.Content.Symmetry);

    private static Choice Products(AnsatzDeclaration declaration) =>
        new("Frg::VertexProducts", declaration.Strict ? "Strict" : "Full");

    private static Description Parameter(string name, string value) => new() { ["key"] = name, ["value"] = value };

    private static Description[] Functions(Truncation truncation, DerivativeCounts counts) =>
        [
            .. truncation.Unknowns.Select(
                (unknown, f) =>
                    Function(
                        truncation.Unknowns,
                        f,
                        counts.OfFunction(f),
                        unknown.IsGiven ? null : truncation.Couplings[f].Difference
                    )
            ),
        ];

    private static Description Function(IReadOnlyList<Unknown> unknowns, int f, int derivatives, Rational[]? atOrigin)
    {
        var unknown = unknowns[f];
        return new()
        {
            ["name"] = unknown.Name,
            ["Order"] = unknown.Order,
            ["Fields"] = unknown.Fields,
            ["Derivatives"] = derivatives,
            ["Fermionic"] = unknown.IsFermionic,
            ["Normalized"] = unknown.Normalized,
            ["AnomalousDimension"] =
                unknown.EtaName == Unknown.FieldEta ? null : KernelInputs.EtaNames(unknowns).IndexOf(unknown.EtaName),
            ["Uniform"] = unknown.Uniform,
            ["Frozen"] = unknown.Frozen.IsZero ? null : unknown.Frozen.ToDouble(),
            ["Constrained"] = unknown.Constrained,
            ["Given"] = unknown.IsGiven,
            ["LeastRank"] = unknown.LeastRank == 0 ? null : unknown.LeastRank,
            ["OriginCondition"] = atOrigin
                ?.Select(weight => (weight / Rational.Content(atOrigin)).ToDouble())
                .ToArray(),
        };
    }

    private static Description Propagator(DeclaredForm form, ChannelEquation channel) =>
        new()
        {
            ["count"] = channel.Count,
            ["countPerN"] = channel.CountPerN,
            ["terms"] = (
                from term in form.Sum(channel.Inverse)
                let jet = term.Product.Jets.Select(symbol => (Jet?)Jet.Of(symbol)).FirstOrDefault()
                select new Description
                {
                    ["Factor"] = term.Factor.ToDouble(),
                    ["RhoPower"] = term.Product.RhoPower,
                    ["YPower"] = term.YPower,
                    ["Function"] = jet?.Coupling,
                    ["Derivative"] = jet?.Derivative,
                }
            ).ToArray(),
        };
}

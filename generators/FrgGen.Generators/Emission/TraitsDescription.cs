using FrgGen.Generators.Ansatz;
using FrgGen.Generators.Declarations;
using FrgGen.Generators.Derivation;

namespace FrgGen.Generators.Emission;

/// <summary>Describes the contract's ModelTraits, whose members say what each trait means.</summary>
internal static class TraitsDescription
{
    /// <summary>The generator cannot see the physics of a hand-written flow, and so claims only what is declared.</summary>
    public static Description OfWritten(WrittenDeclaration declaration) =>
        new()
        {
            ["Abilities"] = Abilities("MulticriticalPoints"),
            ["MassDimension"] = declaration.MassDimension,
            ["FieldDimension"] = declaration.FieldDimension,
            ["IsDimensionful"] = declaration.IsDimensionful,
            ["DependsOnTime"] = declaration.DependsOnTime,
        };

    public static Description OfAnsatz(FlowEquations equations)
    {
        var truncation = equations.Truncation;
        var form = new DeclaredForm(truncation);
        bool HasMassV(ChannelEquation channel) =>
            form.Sum(channel.Inverse)
                .Where(term => term.YPower == 0)
                .All(term => term.Product.Jets.SequenceEqual([new Jet(Coupling: 0, Derivative: 0).Symbol]));

        var traits = truncation.HasFermions ? OfFermions(truncation) : OfBosons(truncation);
        traits["HasCanonicalDimensions"] = true;
        traits["HasPotential"] = true;
        traits["OrdersCountDerivatives"] = true;
        if (truncation.LacksOperators)
        {
            traits["LacksOperators"] = true;
        }

        traits["Fields"] = Directions(equations.Channels);
        traits["GoldstoneModes"] = Directions([.. equations.Channels.Where(HasMassV)]);
        return traits;
    }

    private static Description OfBosons(Truncation truncation)
    {
        var unknowns = truncation.Unknowns;

        // Only a declared symmetry has invariants beside ρ, and so further functions without derivatives.
        var expansion = Enumerable.Range(1, unknowns.Count - 1).Where(f => unknowns[f].Order == 0).ToArray();
        string[] ofOneField = truncation.Content.IsDeclared ? [] : ["Ranks", "Dynamics"];
        return new()
        {
            ["Abilities"] = Abilities([
                .. ofOneField,
                "ListOfPoints",
                "MulticriticalPoints",
                "EquationOfState",
                "UsualUnits",
            ]),
            ["Start"] = Start(expansion.Length > 0 ? "QuarticCouplings" : "Potential"),
            ["LowestDimension"] = 1,
            ["LoopsFadeWithMass"] = true,
            ["Redefinitions"] = Redefinitions(expansion.Length > 0 ? "AlongBackground" : "All"),
            ["Masses"] = 1 + expansion.Count(f => unknowns[f].Fields == 2),
            ["ExpansionTerms"] = expansion,
            ["QuarticCouplings"] = expansion
                .Where(f => unknowns[f] is { Fields: 4 } or { Fields: 2, Uniform: false })
                .Prepend(0)
                .ToArray(),
        };
    }

    private static Description OfFermions(Truncation truncation)
    {
        var yukawa = truncation.Unknowns.ToList().FindIndex(f => f is { IsFermionic: true, Order: 1, Fields: 3 });
        return new()
        {
            ["Abilities"] = Abilities("UsualUnits"),
            ["Start"] = Start("YukawaCoupling"),
            ["LowestOrder"] = 2,
            ["LowestDimension"] = 2,
            ["MayLackMinimum"] = true,
            // The regulator r_F grows like 1/q.
            ["LoopPole"] = 2,
            ["OrdersShareError"] = true,
            ["OutputsAreExponents"] = true,
            ["Redefinitions"] = Redefinitions("ByDimension"),
            ["YukawaCoupling"] = yukawa < 0 ? null : yukawa,
        };
    }

    private static Description Directions(IReadOnlyList<ChannelEquation> channels) =>
        new()
        {
            ["count"] = channels.Sum(channel => channel.Count),
            ["countPerN"] = channels.Sum(channel => channel.CountPerN),
        };

    private static Choice Abilities(params string[] members) => new("Kernels::Abilities", members);

    private static Choice Start(string member) => new("Kernels::OneLoopStart", member);

    private static Choice Redefinitions(string member) => new("Kernels::Redefinitions", member);
}

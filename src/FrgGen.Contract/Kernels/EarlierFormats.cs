namespace FrgGen.Kernels;

/// <summary>
/// The adapter for models that were compiled before format version 4, and so state no traits. It recognizes them by the
/// shapes of their functions and propagators. A new trait needs a value here, and a new kind of model needs nothing.
/// </summary>
internal static class EarlierFormats
{
    public static ModelTraits TraitsOf(FlowDefinition model) =>
        model.IsHandWritten ? new() { Abilities = Abilities.MulticriticalPoints }
        : model.Functions.Any(function => function.Fermionic) ? OfFermions(model)
        : OfBosons(model);

    private static ModelTraits OfBosons(FlowDefinition model)
    {
        var isDeclared = model.Symmetry == Symmetry.Declared;
        var terms = Indices(model, function => isDeclared && function.Order == 0).FindAll(f => f > 0);
        return new()
        {
            Abilities =
                Abilities.ListOfPoints
                | Abilities.MulticriticalPoints
                | Abilities.EquationOfState
                | Abilities.UsualUnits
                | (isDeclared ? Abilities.None : Abilities.Ranks | Abilities.Dynamics),
            Start = terms.Count > 0 ? OneLoopStart.QuarticCouplings : OneLoopStart.Potential,
            LowestDimension = 1,
            HasCanonicalDimensions = true,
            HasPotential = true,
            LoopsFadeWithMass = true,
            OrdersCountDerivatives = true,
            Redefinitions = terms.Count > 0 ? Redefinitions.AlongBackground : Redefinitions.All,
            Masses = 1 + terms.Count(f => model.Functions[f].Fields == 2),
            Fields = Fields(model),
            GoldstoneModes = GoldstoneModes(model),
            ExpansionTerms = terms,
            QuarticCouplings =
            [
                0,
                .. terms.Where(f => model.Functions[f] is { Fields: 4 } or { Fields: 2, Derivatives: > 0 }),
            ],
        };
    }

    private static ModelTraits OfFermions(FlowDefinition model) =>
        new()
        {
            Abilities = Abilities.UsualUnits,
            Start = OneLoopStart.YukawaCoupling,
            LowestOrder = 2,
            LowestDimension = 2,
            HasCanonicalDimensions = true,
            HasPotential = true,
            MayLackMinimum = true,
            LoopPole = 2,
            OrdersCountDerivatives = true,
            OrdersShareError = true,
            OutputsAreExponents = true,
            Redefinitions = Redefinitions.ByDimension,
            Fields = Fields(model),
            GoldstoneModes = GoldstoneModes(model),
            YukawaCoupling = Indices(model, function => function is { Fermionic: true, Order: 1, Fields: 3 })[0],
        };

    /// <summary>Format version 1 lists no propagators, and has only Z2 and O(N).</summary>
    private static FieldCount Fields(FlowDefinition model) =>
        model.Propagators.Count > 0 ? Directions(model.Propagators)
        : model.Symmetry == Symmetry.Z2 ? new(1, 0)
        : new(0, 1);

    private static FieldCount GoldstoneModes(FlowDefinition model) =>
        model.Propagators.Count > 0
            ? Directions([.. model.Propagators.Where(IsMassless)])
            : new(Fields(model).Count - 1, Fields(model).CountPerN);

    private static bool IsMassless(PropagatorDefinition channel) =>
        channel.Terms.All(term => term is { YPower: > 0 } or { Function: 0, Derivative: 0 });

    private static FieldCount Directions(IReadOnlyList<PropagatorDefinition> channels) =>
        new(channels.Sum(channel => channel.Count), channels.Sum(channel => channel.CountPerN));

    private static List<int> Indices(FlowDefinition model, Func<FunctionDefinition, bool> isWanted) =>
        [.. Enumerable.Range(0, model.Functions.Count).Where(f => isWanted(model.Functions[f]))];
}

namespace FrgGen.Analyses;

/// <summary>One order of a series.</summary>
/// <param name="Model">The model.</param>
/// <param name="Order">The order in derivatives.</param>
/// <param name="IsImplied">
/// Whether the user did not name it, so that it is the model with its higher functions frozen.
/// </param>
internal sealed record TruncationOrder(FlowDefinition Model, int Order, bool IsImplied)
{
    public string Name => IsImplied ? Invariant($"{Model.Name} at order {Order}") : Model.Name;
}

/// <summary>Checks that models come by rising order, and adds the lower orders that the safeguards need.</summary>
internal static class RisingOrders
{
    public static List<TruncationOrder> Of(IReadOnlyList<FlowDefinition> models)
    {
        OptionCheck.Require(models.Count >= 2, "An estimate needs two or more models, by rising order.");

        foreach (var (lower, higher) in models.Zip(models.Skip(1)))
        {
            OptionCheck.Require(
                IsBelow(lower, higher),
                $"{higher.Name} is not of a higher order than {lower.Name}. Name the models by rising order."
            );
        }

        var (lowest, hasFunctions) = Rank(models[0]);
        var implied =
            hasFunctions && models[0].Traits is { OrdersCountDerivatives: true, LowestOrder: 0 }
                ? Enumerable
                    .Range(0, lowest / 2)
                    .Select(half => new TruncationOrder(models[0], 2 * half, IsImplied: true))
                : [];
        return [.. implied, .. models.Select(model => new TruncationOrder(model, Rank(model).Order, IsImplied: false))];
    }

    /// <summary>Refuses orders that describe different theories, as far as their fields tell.</summary>
    public static void CheckSameFields(IReadOnlyList<FlowDefinition> models, double n)
    {
        var known = models.Where(model => model.Propagators.Count > 0).ToList();
        string Fields(FlowDefinition model) =>
            Invariant($"{model.Traits.Fields.At(n):G10} scalar fields")
            + (model.Traits.YukawaCoupling is null ? "" : " and fermions");
        if (known.Find(model => Fields(model) != Fields(known[0])) is { } other)
        {
            throw new ArgumentException(
                $"{known[0].Name} has {Fields(known[0])}, and {other.Name} has {Fields(other)}. The orders of an estimate are "
                    + "truncations of one theory."
            );
        }
    }

    /// <summary>What the bars of such a series leave out. They were calibrated on whole orders of O(N) models.</summary>
    public static IEnumerable<Remark> Caveats(List<TruncationOrder> orders)
    {
        foreach (var order in orders.TakeLast(2).Where(order => Rank(order.Model) is (> 0, false)))
        {
            yield return Doubt(
                "partial-order",
                $"{order.Name} has a constant kinetic term, and so is no whole order of the derivative "
                    + "expansion. The bars are not calibrated for it, and can be several times too small. Use the LPA and a "
                    + "model of second order."
            );
        }

        foreach (
            var order in orders
                .TakeLast(2)
                .Where(order => order is { IsImplied: false, Model.Traits.LacksOperators: true })
        )
        {
            yield return Doubt(
                "partial-order",
                $"{order.Name} lacks operators of its own order, and so its error can be that of the order below. The bars "
                    + $"are not calibrated for it, and can be ten times too small. Add the operators that the warning FRG009 names."
            );
        }

        if (
            orders[^1] is { Order: > 0, Model: { Traits.OrdersCountDerivatives: true } last }
            && !last.Functions.Any(function => function.Normalized)
        )
        {
            yield return Doubt(
                "partial-order",
                $"The kinetic term of {last.Name} does not flow, so eta is 0 by construction, and its order is incomplete. The bars "
                    + $"are not calibrated for it, and can be twenty times too small. Give the kinetic term a normalized function."
            );
        }

        if (orders[^1].Model.ExpansionTerms.Any())
        {
            yield return Doubt(
                "expansion-error",
                "The bars cover the expansion in derivatives only. That in the anisotropy has an error of its "
                    + "own, which can be larger: compare models with more and fewer anisotropic terms."
            );
        }
    }

    /// <summary>Exponential, Wetterich's, and the lowest safe power of 1 − y.</summary>
    public static Regulator[] DefaultFamily(FlowDefinition model) =>
        [
            Regulator.Exponential,
            Regulator.Wetterich,
            model.RegulatorDerivatives < 2 ? Regulator.Litim : Regulator.Theta((model.RegulatorDerivatives / 2) + 1),
        ];

    private static bool IsBelow(FlowDefinition lower, FlowDefinition higher)
    {
        // The order of a hand-written flow is not known, so a tie is taken on trust.
        var comparison = Rank(lower).CompareTo(Rank(higher));
        return comparison < 0 || (comparison == 0 && !lower.Traits.OrdersCountDerivatives && lower != higher);
    }

    /// <summary>The LPA′ ranks below second order, since its kinetic term is a constant.</summary>
    private static (int Order, bool HasKineticFunctions) Rank(FlowDefinition model) =>
        (
            model.Functions.Max(function => function.Order),
            !model.Traits.OrdersCountDerivatives
                || model.Functions.Any(function => function is { Order: > 0, Uniform: false })
        );
}

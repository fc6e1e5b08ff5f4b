using FrgGen.Generators.Algebra;
using FrgGen.Generators.Ansatz;
using FrgGen.Generators.Derivation;

namespace FrgGen.Generators.Programs;

/// <summary>The couplings and their derivatives, from the functions that the grid carries.</summary>
/// <param name="truncation">The ansatz.</param>
/// <param name="inputs">The kernel's inputs.</param>
/// <param name="neededAtOrigin">The jets that some term reads with no power of ρ in front.</param>
internal sealed class JetValues(Truncation truncation, KernelInputs inputs, HashSet<int> neededAtOrigin)
{
    private readonly Graph graph = inputs.Graph;

    public Node this[Jet jet] => Value(jet);

    private Node Value(Jet jet)
    {
        var coupling = truncation.Couplings[jet.Coupling];
        if (coupling.Sector is { LegsOnPower: > 0 } role)
        {
            var binomial = Enumerable
                .Range(0, role.LegsOnPower)
                .Aggregate(graph.Constant(1), (product, i) =>
                    new Rational(1, i + 1) * product * (inputs.Parameters[2] + (-role.NullVertices - i))
                );
            return (binomial * inputs.Jet(role.Function, jet.Derivative)).Named(
                KernelInputs.JetName(coupling.Name, jet.Derivative)
            );
        }

        if (coupling.Difference is not { } weights)
        {
            return coupling.Kind == CouplingKind.Fixed ? graph.Constant(1) : inputs.Jet(jet.Coupling, jet.Derivative);
        }

        // From ρ Y = Δ follows Y⁽ʲ⁾ = (Δ⁽ʲ⁾ − j Y⁽ʲ⁻¹⁾)/ρ, with the limit Δ⁽ʲ⁺¹⁾/(j + 1) at the origin.
        Node Numerator(int derivative) =>
            graph.Sum(weights.Select((weight, f) => weight.IsZero ? graph.Zero : weight * inputs.Jet(f, derivative)));
        var j = jet.Derivative;
        var atOrigin = inputs.Rho.Apply("IsZero").Named("atOrigin");
        var overRho = ((1 - atOrigin) / (inputs.Rho + atOrigin)).Named("overRho");
        var away = overRho * (j == 0 ? Numerator(0) : Numerator(j) - (j * Value(jet with { Derivative = j - 1 })));
        var limit = neededAtOrigin.Contains(jet.Symbol)
            ? new Rational(1, j + 1) * atOrigin * Numerator(j + 1)
            : graph.Zero;
        var (name, primes) = (coupling.Name + "Quotient", new string('\'', j));
        var formula =
            j == 0
                ? $"({Formulas.Of(Numerator(0))})/rho, or its limit at rho = 0"
                : $"the derivative of {name}{primes.Substring(1)} by rho";
        return (away + limit)
            .Named(KernelInputs.JetName(name, j))
            .Written(name + primes)
            .Explained($"{name}{primes} = {formula}");
    }
}

using FrgGen.Generators.Algebra;
using FrgGen.Generators.Declarations;
using FrgGen.Generators.Terms;

namespace FrgGen.Generators.Ansatz;

/// <summary>Turns the terms of a declaration into one regular coupling for each function.</summary>
internal static class TruncationBuilder
{
    /// <summary>Null if any term is wrong; each wrong term adds its fault.</summary>
    public static Truncation? Build(AnsatzDeclaration declaration, List<Fault> faults)
    {
        declaration = GraphBasis.WriteOut(declaration);
        var content = declaration.Content;
        DeclarationText.CheckNames(declaration);
        var summands = DeclarationText.Terms(declaration, faults);
        if (summands is null)
        {
            return null;
        }

        var taken = declaration.Functions.Select(function => function.Name).ToList();
        var potential = new[] { "V", "d" + declaration.Potential }.FirstOrDefault(name => !taken.Contains(name))
            ?? declaration.Potential!;
        List<Coupling> couplings =
        [
            new(potential, CouplingKind.Potential, Operator.Identity, default),
            .. declaration.Functions.Select(
                (function, f) =>
                    Flowing(content, function, f, [.. summands.Where(summand => summand.Product.Function == f)])
            ),
            .. summands
                .Where(summand => summand.Product.Function is null)
                .GroupBy(summand => (summand.Product.Order, Invariant.From(summand.Product, content).Invariant.Fields))
                .Select(group => new Coupling(
                    "1",
                    CouplingKind.Fixed,
                    Operator.From(group.Select(summand => summand.Product), content).ByParts(),
                    group.First().Site
                ))
                .Where(coupling => coupling.Operator.Summands.Count > 0),
        ];
        var unknowns = couplings
            .Take(taken.Count + 1)
            .Select(
                (coupling, i) =>
                    new Unknown(
                        coupling.Name,
                        coupling.Operator.Order + (coupling.IsFermionic ? 1 : 0),
                        coupling.Fields,
                        i > 0 && declaration.Functions[i - 1].Normalized,
                        coupling.Kind == CouplingKind.Uniform,
                        0
                    )
                    {
                        IsFermionic = coupling.IsFermionic,
                        EtaName = coupling.IsFermionKinetic ? Unknown.FermionEta : Unknown.FieldEta,
                    }
            )
            .ToList();

        RemovePoles(couplings, unknowns);
        var truncation = new Truncation(content, declaration.Strict, unknowns, couplings)
        {
            Background = DeclarationText.Background(content),
        };
        Normalization.CheckFermions(declaration, couplings);
        GraphBasis.CheckOrder(
            declaration,
            truncation.Order,
            couplings.First(coupling => coupling.Operator.Order == truncation.Order).Site
        );
        return truncation with
        {
            // A fermion line needs each component of the loop momentum, which edge probes do not keep.
            UsesTrialMomenta =
                truncation.HasFermions
                || (truncation.Projection is not null && UsesTrialMomenta(declaration, truncation.Order)),
            Unknowns =
            [
                .. unknowns.Select(
                    (unknown, i) =>
                        unknown with
                        {
                            Frozen =
                                unknown.Normalized ? 1
                                : couplings[i].Difference is { } weights
                                && unknowns.FindIndex(u => u.Normalized && u.IsFermionic == unknown.IsFermionic)
                                    is > 0
                                        and var z
                                    ? -weights[z]
                                : 0,
                        }
                ),
            ],
        };
    }

    /// <summary>The defaults are those with which each kind of declaration was first released.</summary>
    private static bool UsesTrialMomenta(AnsatzDeclaration declaration, int order) =>
        declaration.Projection switch
        {
            ProjectionKind.Default => declaration.Derivatives is null && order == 4,
            ProjectionKind.TrialMomenta when order > 4 => throw new FaultException(
                Rule.Limit,
                "Trial momenta serve up to fourth order. Use Projection = VertexProjection.EdgeProbes."
            ),
            var chosen => chosen == ProjectionKind.TrialMomenta,
        };

    private static Coupling Flowing(
        FieldContent content,
        FunctionDeclaration function,
        int index,
        List<(Product Product, Site Site)> summands
    )
    {
        var multiplied = Operator.From(summands.Select(summand => summand.Product), content);
        multiplied = function.Uniform ? multiplied.ByParts() : multiplied;
        if (multiplied.Summands.Count == 0)
        {
            throw new FaultException(
                Rule.UnusedFunction,
                $"'{function.Name}' "
                    + $"{(summands.Count == 0 ? "appears in no term" : "cancels out of its terms")}. "
                    + $"Give it a [Term], or remove it.",
                new Site(SiteKind.Function, index)
            );
        }

        if (
            multiplied
                .Summands.Select(summand => summand.Invariant)
                .FirstOrDefault(other => other.Order != multiplied.Order || other.Fields != multiplied.Fields) is
            { } odd
        )
        {
            throw new FaultException(
                Rule.MixedDimensions,
                $"'{function.Name}' multiplies both {multiplied.Order} derivatives with {multiplied.Fields} "
                    + $"fields and {odd.Order} derivatives with {odd.Fields} fields, so it has no scaling "
                    + $"dimension. Each rho counts as two fields.",
                summands.First(summand => Invariant.From(summand.Product, content).Invariant == odd).Site
            );
        }

        var pole = summands.Where(summand => Invariant.From(summand.Product, content).Invariant.PhiSquared < 0);
        return new Coupling(
            function.Name,
            function.Uniform ? CouplingKind.Uniform : CouplingKind.Function,
            multiplied,
            pole.Concat(summands).First().Site
        );
    }

    // Functions that share a pole enter it as (F + Σ w G)/ρ. That quotient becomes the coupling in place of F, which
    // leaves every operator regular.
    private static void RemovePoles(List<Coupling> couplings, List<Unknown> unknowns)
    {
        bool HasPole(int i) => couplings[i].Operator.Pole.Summands.Count > 0;
        var candidates = Enumerable
            .Range(0, couplings.Count)
            .OrderBy(i => i < unknowns.Count && unknowns[i].Normalized)
            .ToList();
        foreach (var own in candidates.Where(HasPole))
        {
            var coupling = couplings[own];
            var pole = coupling.Operator.Pole;
            Rational[] weights =
            [
                .. couplings
                    .Take(unknowns.Count)
                    .Select(other => other.Kind == CouplingKind.Function ? other.Operator.Pole.RatioTo(pole) ?? 0 : 0),
            ];
            if (
                coupling.Kind != CouplingKind.Function
                || weights.Count(weight => !weight.IsZero) < 2
                || pole.Summands.Any(summand => summand.Invariant.PhiSquared < -1)
            )
            {
                throw new FaultException(
                    Rule.Singular,
                    "The coefficient is singular at rho = 0. Only a difference of functions of rho, which "
                        + "then agree there, may be divided by rho, and only once: (Zs - Zp)/rho.",
                    coupling.Site
                );
            }

            for (var other = 0; other < weights.Length; other++)
            {
                couplings[other] =
                    other == own
                        ? coupling with
                        {
                            Operator = coupling.Operator.TimesRho(),
                            Difference = weights,
                        }
                        : couplings[other] with
                        {
                            Operator = couplings[other].Operator.Plus(-weights[other], coupling.Operator),
                        };
                if (couplings[other].Operator.Summands.Count == 0)
                {
                    throw new FaultException(
                        Rule.Dependent,
                        $"'{couplings[other].Name}' and '{coupling.Name}' multiply the same operator, so "
                            + $"only their combination is defined.",
                        coupling.Site
                    );
                }
            }
        }
    }
}

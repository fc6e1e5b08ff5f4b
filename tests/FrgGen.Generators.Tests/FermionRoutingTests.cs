using FrgGen.Generators.Algebra;
using FrgGen.Generators.Ansatz;
using FrgGen.Generators.Declarations;
using FrgGen.Generators.Derivation;
using FrgGen.Generators.Pipeline;

namespace FrgGen.Generators.Tests;

public class FermionRoutingTests
{
    /// <summary>
    /// The generator's probes let ψ̄ carry away the momenta, and keep ψ at rest where they can. These have the two
    /// exchanged, so the external momentum runs through the other lines of each loop.
    /// </summary>
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void The_flows_do_not_depend_on_which_fermion_carries_the_momentum(int order)
    {
        var declaration = new AnsatzDeclaration(
            "M",
            new("", default, "", ""),
            default,
            FieldContent.Z2,
            false,
            "U",
            default
        )
        {
            Derivatives = order,
            Fermion = "psi",
        };
        var truncation = ModelCompiler.Check(declaration, default).Truncation!;
        var space = ChannelFinder.SpaceOf(truncation);
        var steps = new LoopSteps(truncation, space);

        HashSet<(int, EquatableArray<int>, LoopIntegral, Coefficient)> Terms(int f, List<(Rational, Probe)> probes)
        {
            var loop = new LoopExpansion<long>(truncation, steps, default);
            var beta = new BetaFunction<long>(truncation, space, truncation.Couplings[f], loop);
            return
            [
                .. from term in beta.Derive(probes)
                from entry in term.Integrals
                select (term.RhoPower, term.Jets, beta.Integrals[entry.Integral], entry.Coefficient),
            ];
        }

        var moving = Enumerable
            .Range(0, truncation.Unknowns.Count)
            .Where(f => truncation.Couplings[f] is { IsFermionic: true, Operator.Order: > 0 })
            .ToList();
        Assert.Equal(order == 1 ? 1 : 5, moving.Count);
        foreach (var f in moving)
        {
            var own = Terms(f, new Projection(truncation, space, default).Of(f));
            Assert.NotEmpty(own);
            Assert.True(own.SetEquals(Terms(f, Rerouted(truncation, space, f))), truncation.Couplings[f].Name);
        }
    }

    /// <summary>The combination that isolates a coupling, from probes whose fermions have exchanged their momenta.</summary>
    private static List<(Rational, Probe)> Rerouted(Truncation truncation, FieldSpace space, int f)
    {
        var coupling = truncation.Couplings[f];
        var (rows, probes) = (new RowSpace(truncation.Couplings.Count * Jet.Orders), new List<Probe>());
        foreach (var (fields, probe) in FermionProbes.Of(truncation.Content, space, coupling.Operator.Order))
        {
            var legs = probe.Legs;
            var rerouted = probe with
            {
                Legs =
                [
                    new(legs[0].Direction, legs[1].External),
                    new(legs[1].Direction, legs[0].External),
                    .. legs[2..],
                ],
            };
            if (fields < coupling.Fields || !rows.Add(rerouted.TreeLevel(space, truncation.Couplings)))
            {
                continue;
            }

            probes.Add(rerouted);
            if (rows.Isolate(new Jet(f, 0).Symbol) is { } weights)
            {
                return
                [
                    .. weights
                        .Zip(probes, (weight, used) => (weight / coupling.Operator.Scale, used))
                        .Where(entry => !entry.Item1.IsZero),
                ];
            }
        }

        throw new InvalidOperationException($"No probes isolate {coupling.Name}.");
    }
}

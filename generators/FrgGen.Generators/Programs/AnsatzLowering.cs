using FrgGen.Generators.Algebra;
using FrgGen.Generators.Ansatz;
using FrgGen.Generators.Derivation;

namespace FrgGen.Generators.Programs;

/// <summary>Writes derived flow equations as a program in the declared functions.</summary>
internal sealed class AnsatzLowering
{
    /// <summary>
    /// Models with more terms than this become a table: the JIT takes tens of microseconds for each operation.
    /// </summary>
    public const int LargestStraightLine = 600;

    /// <summary>The one parameter of a sector.</summary>
    public const string RankParameter = "L";

    private readonly FlowEquations equations;
    private readonly Truncation truncation;
    private readonly KernelInputs inputs;
    private readonly Graph graph;
    private readonly JetValues values;

    private AnsatzLowering(FlowEquations equations)
    {
        (this.equations, truncation) = (equations, equations.Truncation);
        inputs = new KernelInputs(
            truncation.Unknowns,
            truncation.IsSector ? [RankParameter]
                : truncation.HasFermions ? [Truncation.FermionComponents]
                : []
        );
        graph = inputs.Graph;
        HashSet<int> neededAtOrigin =
        [
            .. equations
                .Betas.Where((_, f) => truncation.Couplings[f].Difference is null)
                .SelectMany(beta => beta.Where(term => term.RhoPower == 0).SelectMany(term => term.Jets)),
            .. equations
                .Channels.SelectMany(channel => channel.Inverse)
                .Concat(equations.Excess ?? [])
                .Concat(equations.Fermions is var (kinetic, mass) ? kinetic.Concat(mass) : [])
                .Where(term => term.RhoPower == 0)
                .Select(term => term.Jet.Symbol),
        ];
        values = new JetValues(truncation, inputs, neededAtOrigin);
    }

    private Node D => inputs.Parameters[0];

    private Node Rank => inputs.Parameters[2];

    public static FlowProgram Lower(FlowEquations equations)
    {
        var lowering = new AnsatzLowering(equations);
        var inputs = lowering.inputs;
        var propagators = new PropagatorSeries(equations, inputs, jet => lowering.values[jet]);

        // With fermions there are two regulators, and each integral has its own among its symbols.
        var hasFermions = equations.Truncation.HasFermions;
        var measure = hasFermions ? inputs.Weight : (inputs.Weight * inputs.OfBosons.ScaleDerivative).Named("measure");
        var table = equations.TermCount > LargestStraightLine ? lowering.Tabulate(measure, propagators) : null;
        var betas = table?.Sums ?? lowering.WriteOut(measure, propagators);

        // A table differentiates its measure by the first of these, and its symbols by the others.
        List<Node> variables = [inputs.Eta, .. propagators.Variables];
        return new FlowProgram(
            inputs,
            [.. betas.Select((_, f) => lowering.Rate(f, betas))],
            table is null ? [.. variables.Distinct()] : variables,
            propagators.Inverses,
            table
        )
        {
            Outputs = hasFermions ? [(Unknown.FermionEta, inputs.FermionEta)] : [],
        };
    }

    /// <summary>
    /// ∂ₜF = [d − s − m (d − 2 + η)/2] F − (d − 2 + η) ρ F′ − β, where the potential's derivative has s = 0 and m = 2.
    /// </summary>
    private Node Rate(int f, IReadOnlyList<Node> betas)
    {
        var unknown = truncation.Unknowns[f];
        if (unknown.IsGiven)
        {
            return graph.Zero;
        }

        var beta = betas[f];
        if (truncation.Couplings[f].Difference is { } weights)
        {
            beta =
                (inputs.Rho * beta)
                - graph.Sum(weights.Select((weight, other) => other == f ? graph.Zero : weight * betas[other]));
        }

        var half = unknown.Fields / 2;
        var dimension = ((1 - half) * D) + ((2 * half) - unknown.Order) - (half * inputs.Eta);
        if (unknown.IsFermionic)
        {
            // The two fermions take d − 1 + η_ψ from the dimension, and the order is s + 1.
            dimension =
                2 - unknown.Order - inputs.FermionEta - (new Rational(unknown.Fields - 2, 2) * (D + -2 + inputs.Eta));
        }

        if (truncation.IsSector)
        {
            // A perturbation has L more fields.
            dimension -= new Rational(1, 2) * Rank * (D + -2 + inputs.Eta);
        }

        // With two fields it is as short as 2 − η, and names itself.
        dimension = half == 1 && !truncation.IsSector ? dimension : dimension.Called("dimensionOf_" + unknown.Name);
        return (dimension * inputs.Jet(f, 0)) - (inputs.Drift * inputs.Jet(f, 1)) - beta;
    }

    private List<Node> WriteOut(Node measure, PropagatorSeries propagators)
    {
        var tree = new ProductTree(equations.Integrals.Select(integral => integral.Propagators));
        List<Node> products = [graph.Constant(1)];
        foreach (var (parent, symbol) in tree.Nodes.Skip(1))
        {
            products.Add(products[parent] * propagators[Propagator.Of(symbol)]);
        }

        var words = new LoopWords(truncation);
        var integrals = equations
            .Integrals.Select(integral =>
            {
                var weight = Enumerable
                    .Repeat(inputs.Y, integral.YPower)
                    .Aggregate(measure, (a, b) => a * b)
                    .Named("measure" + (integral.YPower == 0 ? "" : "_" + LoopWords.Power("y", integral.YPower)));
                return words.NameLoop(graph.Integral(weight * products[tree.IndexOf(integral.Propagators)]), integral);
            })
            .ToList();

        Node Term(FlowTerm term, string beta)
        {
            var vertices = term.Jets.Aggregate(inputs.Rho.Pow(term.RhoPower), (product, symbol) =>
                product * values[Jet.Of(symbol)]
            );
            var loops = graph.Sum(
                term.Integrals.Select(entry => Evaluate(entry.Coefficient) * integrals[entry.Integral])
            );
            if (term.Integrals.Length > 1)
            {
                loops
                    .Called(beta + "_per_", vertices)
                    .Explained($"In {beta}, the loops that multiply {Formulas.Of(vertices)}");
            }

            return vertices * loops;
        }

        Node Beta(IReadOnlyList<FlowTerm> terms, string name) =>
            graph
                .Sum(terms.Select(term => Term(term, name)))
                .Named(name)
                .Written(name)
                .Explained($"{name} = the sum of vertices times loops");

        return [.. equations.Betas.Select((terms, f) => Beta(terms, BetaName(f)))];
    }

    private Node Evaluate(Coefficient coefficient)
    {
        var (sum, below) = (graph.Zero, graph.Constant(1));
        for (var k = 0; k < Coefficient.Length / 2; k++)
        {
            Rational Numerator(bool timesN) =>
                coefficient.Scale * coefficient.Numerators[Coefficient.IndexOf(k, timesN)];
            sum += ((Numerator(true) * inputs.Parameters[1]) + Numerator(false)) / below;
            below *= D + (2 * k);
        }

        return sum;
    }

    private TableCall Tabulate(Node measure, PropagatorSeries propagators)
    {
        var table = new TableEncoder(equations);
        return new TableCall(
            measure,
            [.. table.Symbols.Select(symbol => propagators[Propagator.Of(symbol)])],
            [inputs.Rho, .. table.Jets.Select(symbol => values[Jet.Of(symbol)])],
            [.. equations.Betas.Select((_, f) => graph.Input(BetaName(f), Stage.AfterLoop, varies: true))],
            table.Encode(propagators.Variables.Count)
        );
    }

    private string BetaName(int f) =>
        "beta_" + truncation.Couplings[f].Name + (truncation.Couplings[f].Difference is null ? "" : "Quotient");
}

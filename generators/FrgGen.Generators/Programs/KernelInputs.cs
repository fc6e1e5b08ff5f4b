using FrgGen.Generators.Ansatz;

namespace FrgGen.Generators.Programs;

/// <summary>The values that the runtime hands to a kernel.</summary>
internal sealed class KernelInputs
{
    private readonly List<Node>[] jets;
    private readonly List<Node> regulator = [];

    public KernelInputs(IReadOnlyList<Unknown> unknowns, IEnumerable<string> parameters)
    {
        Unknowns = unknowns;
        Parameters = [.. parameters.Prepend("N").Prepend("d").Select(name => Graph.Input(name, Stage.Parameters))];
        Rho = Graph.Input("rho", Stage.Point);
        Etas = [.. EtaNames(unknowns).Select(name => Graph.Input(name, Stage.Point, varies: true))];
        Weight = Graph.Input("weight", Stage.QuadratureNode);
        Y = Graph.Input("y", Stage.QuadratureNode);
        jets =
        [
            .. unknowns.Select(unknown => new List<Node>
            {
                Graph.Input(unknown.Name, Stage.Point, varies: !unknown.IsGiven),
            }),
        ];
        OfBosons = new ChannelRegulator("Rdot", massDimension: 2, Eta, Y, Shape);
    }

    public Graph Graph { get; } = new();

    public IReadOnlyList<Unknown> Unknowns { get; }

    /// <summary>d, N, the model's own, and then t if the rates take it.</summary>
    public IReadOnlyList<Node> Parameters { get; }

    public Node Rho { get; }

    /// <summary>The anomalous dimensions. Each after the first belongs to a further normalized function.</summary>
    public IReadOnlyList<Node> Etas { get; }

    /// <summary>That of the order parameter.</summary>
    public Node Eta => Etas[0];

    public Node Weight { get; }

    public Node Y { get; }

    public ChannelRegulator OfBosons { get; }

    /// <summary>(d − 2 + η) ρ, the speed at which the rescaling of the field moves every function.</summary>
    public Node Drift => ((Parameters[0] + -2 + Eta) * Rho).Named("drift").Written("(d - 2 + eta) rho");

    /// <summary>The ηs and every derivative asked for so far, in the runtime's order.</summary>
    public IReadOnlyList<Node> Variables => [.. Etas, .. jets.SelectMany(jet => jet)];

    public IReadOnlyList<Node> QuadratureNode => [Weight, Y, .. regulator];

    /// <summary>η_ψ, which is zero unless the fermions have a normalized function.</summary>
    public Node FermionEta => Etas.FirstOrDefault(eta => eta.Name == Unknown.FermionEta) ?? Graph.Zero;

    public static List<string> EtaNames(IEnumerable<Unknown> unknowns) =>
        [Unknown.FieldEta, .. unknowns.Select(unknown => unknown.EtaName).Where(name => name != Unknown.FieldEta)];

    public int Derivatives(int function) => jets[function].Count - 1;

    public Node Jet(int function, int derivative)
    {
        if (derivative > 0 && Unknowns[function].Uniform)
        {
            return Graph.Zero;
        }

        while (jets[function].Count <= derivative)
        {
            var name = JetName(Unknowns[function].Name, jets[function].Count);
            var symbol = Unknowns[function].Name + new string('\'', jets[function].Count);
            jets[function].Add(Graph.Input(name, Stage.Point, varies: !Unknowns[function].IsGiven).Written(symbol));
        }

        return jets[function][derivative];
    }

    /// <summary>A Taylor coefficient in y of α r, which the runtime hands in.</summary>
    public Node Shape(int taylor)
    {
        while (regulator.Count <= taylor)
        {
            var symbol = regulator.Count switch
            {
                0 => "r",
                1 => "r'",
                var k => $"r{k}",
            };
            regulator.Add(Graph.Input($"r{regulator.Count}", Stage.QuadratureNode).Written(symbol));
        }

        return regulator[taylor];
    }

    public static string JetName(string name, int derivative) =>
        derivative switch
        {
            0 => name,
            1 => "d" + name,
            _ => $"d{derivative}{name}",
        };
}

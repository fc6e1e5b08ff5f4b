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
        Eta = Graph.Input("eta", Stage.Point, varies: true);
        Weight = Graph.Input("weight", Stage.QuadratureNode);
        Y = Graph.Input("y", Stage.QuadratureNode);
        jets =
        [
            .. unknowns.Select(unknown => new List<Node>
            {
                Graph.Input(unknown.Name, Stage.Point, varies: !unknown.IsGiven),
            }),
        ];
        RDot = (((2 - Eta) * Regulator(0)) - (2 * Y * Regulator(1))).Named("Rdot");
    }

    public Graph Graph { get; } = new();

    public IReadOnlyList<Unknown> Unknowns { get; }

    /// <summary>d, N and the model's own.</summary>
    public IReadOnlyList<Node> Parameters { get; }

    public Node Rho { get; }

    public Node Eta { get; }

    public Node Weight { get; }

    public Node Y { get; }

    public Node RDot { get; }

    /// <summary>η and every derivative asked for so far, in the runtime's order.</summary>
    public IReadOnlyList<Node> Variables => [Eta, .. jets.SelectMany(jet => jet)];

    public IReadOnlyList<Node> QuadratureNode => [Weight, Y, .. regulator];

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
            jets[function].Add(Graph.Input(name, Stage.Point, varies: !Unknowns[function].IsGiven));
        }

        return jets[function][derivative];
    }

    /// <summary>A Taylor coefficient in y of the regulator.</summary>
    public Node Regulator(int taylor)
    {
        while (regulator.Count <= taylor)
        {
            regulator.Add(Graph.Input($"r{regulator.Count}", Stage.QuadratureNode));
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

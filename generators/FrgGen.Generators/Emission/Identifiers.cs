using FrgGen.Generators.Programs;

namespace FrgGen.Generators.Emission;

/// <summary>Gives each value of a kernel an identifier of its own, whatever the model's functions are called.</summary>
internal sealed class Identifiers
{
    private readonly Dictionary<Node, string> assigned = [];
    private readonly HashSet<string> taken =
    [
        "s",
        "T",
        "State",
        "_",
        "Equals",
        "GetHashCode",
        "GetType",
        "ToString",
        "MemberwiseClone",
        "ReferenceEquals",
        "Finalize",
    ];
    private int temporaries;

    public string this[Node node]
    {
        get
        {
            if (!assigned.TryGetValue(node, out var name))
            {
                name = new string([
                    .. (node.Name ?? $"{(node.Stage == Stage.Parameters ? 'c' : 't')}{++temporaries}").Select(c =>
                        c is >= '₀' and <= '₉' ? (char)(c - '₀' + '0') : c
                    ),
                ]);
                while (!taken.Add(name))
                {
                    name += "_";
                }

                assigned[node] = name = CouldBeKeyword(name) ? "@" + name : name;
            }

            return name;
        }
    }

    private static bool CouldBeKeyword(string name) =>
        name.Length > 1
        && name.TrimStart('_').All(c => c is >= 'a' and <= 'z')
        && name is not ("rho" or "eta" or "gap" or "weight" or "measure" or "drift" or "loop" or "pi");
}

using FrgGen.Generators.Programs;

namespace FrgGen.Generators.Emission;

/// <summary>Gives each value of a kernel an identifier of its own, whatever the model's functions are called.</summary>
internal sealed class Identifiers(KernelProgram program)
{
    private readonly ValueNames names = new(program);
    private readonly Dictionary<Node, string> assigned = [];
    private readonly Dictionary<string, int> counts = [];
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

    public string this[Node node]
    {
        get
        {
            if (!assigned.TryGetValue(node, out var identifier))
            {
                var name = node.Annotation.Title ?? node.Name ?? names[node] ?? Numbered(names.WholeOf(node) + "_part");
                assigned[node] = identifier = Unique(name);
            }

            return identifier;
        }
    }

    /// <summary>A name with the next number that it has not had.</summary>
    public string Numbered(string stem) =>
        stem + (counts[stem] = counts.TryGetValue(stem, out var last) ? last + 1 : 1);

    /// <summary>A legal identifier that is not yet in use. A second value of the same name ends in _v2.</summary>
    public string Unique(string name)
    {
        name = new([.. name.Select(c => c is >= '₀' and <= '₉' ? (char)(c - '₀' + '0') : c)]);
        name = char.IsDigit(name[0]) ? WithoutLeadingDigit(name) : name;
        var free = name;
        for (var version = 2; !taken.Add(free); version++)
        {
            free = $"{name}_v{version}";
        }

        return CouldBeKeyword(free) ? "@" + free : free;
    }

    private static string WithoutLeadingDigit(string name) =>
        name[0] is '1' or '2' && name.Length > 1 && name[1] is '_' or 'M' or 'P'
            ? (name[0] == '1' ? "one" : "two") + name.Substring(1)
            : "c" + name;

    private static bool CouldBeKeyword(string name) =>
        name.Length > 1
        && name.TrimStart('_').All(c => c is >= 'a' and <= 'z')
        && name is not ("rho" or "eta" or "gap" or "weight" or "measure" or "drift" or "pi");
}

namespace FrgGen.Generators.Equations;

/// <summary>Spells a model's functions and parameters so that no symbol of a document has two meanings.</summary>
internal sealed class SymbolTable
{
    private readonly Notation notation;
    private readonly HashSet<string> taken;
    private readonly List<(string Name, string Alias)> aliases = [];
    private readonly List<string> constants = [];
    private readonly int functionCount;

    public SymbolTable(
        Notation notation,
        IEnumerable<(string Name, bool Uniform)> functions,
        IEnumerable<string> parameters,
        bool hasBranches = false
    )
    {
        this.notation = notation;
        taken = [.. notation.Reserved, .. hasBranches ? notation.BranchWords : []];
        foreach (var (name, uniform) in functions)
        {
            Declare(name);
            constants.AddRange(uniform ? [name] : []);
        }

        functionCount = aliases.Count;
        parameters.ToList().ForEach(Declare);
    }

    /// <summary>The name under which a function or a parameter is printed.</summary>
    public string this[string name] => aliases.Find(entry => entry.Name == name).Alias;

    /// <summary>What a reader must know: which names were changed, and which functions are constants.</summary>
    public IEnumerable<string> Legend() =>
        [
            .. aliases.SelectMany(
                (entry, i) =>
                    notation.Declaration(entry.Name, entry.Alias, i < functionCount && !constants.Contains(entry.Name))
            ),
            .. aliases
                .Where(entry => entry.Name != entry.Alias)
                .Select(entry =>
                    notation.Remark(
                        $"{notation.Inline(notation.Parameter(entry.Alias))} is the model's "
                            + $"{notation.Verbatim(entry.Name)}, whose name has another meaning here."
                    )
                ),
            .. aliases.Where(entry => entry.Name == entry.Alias).SelectMany(entry => Respelling(entry.Name)),
            .. constants.Select(name =>
                notation.Remark(
                    $"{notation.Inline(Jet(name, 0))} is a constant, and no function of "
                        + $"{notation.Inline(notation.Symbol("rho"))}."
                )
            ),
        ];

    /// <summary>The legend's entry for a name that the format cannot take as it is.</summary>
    public IEnumerable<string> Respelling(string name) =>
        notation.Respells(name)
            ? [notation.Remark($"{notation.Parameter(name)} is the model's {notation.Verbatim(name)}.")]
            : [];

    public string Jet(string function, int derivative) =>
        constants.Contains(function)
            ? notation.Parameter(this[function])
            : notation.Function(this[function], derivative);

    /// <summary>Says where the right side of an equation is evaluated.</summary>
    public string ReadAtMinimum(string left)
    {
        var potential = notation.Inline(Jet(aliases[0].Name, 0));
        return notation.Remark(
            $"{notation.Inline(left)} is read at the minimum, the outermost zero of {potential}, or at the "
                + $"origin if there is none."
        );
    }

    private void Declare(string name)
    {
        var alias = name;
        for (var attempt = 1; notation.LooksBuiltIn(alias) || !taken.Add(notation.Parameter(alias)); attempt++)
        {
            alias = (attempt == 1 ? name : "f" + name) + "_model" + (attempt > 2 ? $"{attempt}" : "");
        }

        aliases.Add((name, alias));
    }
}

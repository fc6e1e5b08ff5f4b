namespace FrgGen.Cli.Arguments;

/// <summary>
/// Reads the --near of an estimate: a list of ALPHA, MODEL=ALPHA, REGULATOR=ALPHA or MODEL/REGULATOR=ALPHA.
/// </summary>
internal static class NearChoices
{
    /// <summary>For a model and a regulator, the α of the most specific entry that fits them.</summary>
    public static Func<string, Regulator, double?> Read(string flag, string text, IEnumerable<IFlowModel> models)
    {
        var entries = new List<(string[] Names, double Alpha)>();
        foreach (var entry in text.Split(',', StringSplitOptions.TrimEntries))
        {
            var equals = entry.LastIndexOf('=');
            bool IsModel(string name) => models.Any(model => model.Definition.Name == name);
            var names = equals < 0 ? [] : entry[..equals].Split('/', 2, StringSplitOptions.TrimEntries);

            // A slash that follows no name is part of a regulator's formula.
            names =
                names is [var first, _] && !IsModel(first) && Regulator.Find(first) is null && entry.Contains('(')
                    ? [entry[..equals]]
                    : names;
            names = Array.ConvertAll(names, name =>
                !IsModel(name) && name.Contains('(') ? Regulator.Parse(name).Name : name
            );
            if (
                names.FirstOrDefault(name => Regulator.Find(name) is null && !IsModel(name) && !name.Contains('(')) is
                { } unknown
            )
            {
                throw new ArgumentException(
                    $"{flag} names '{unknown}', which is neither one of the models nor a regulator."
                );
            }

            if (equals < 0 && entries.Exists(other => other.Names.Length == 0))
            {
                throw new ArgumentException(
                    $"{flag} takes one alpha for all, and '{text}' has two. Write decimals with a point."
                );
            }

            entries.Add((names, Values.Double(flag, entry[(equals + 1)..])));
        }

        return (model, regulator) =>
            entries
                .Where(entry => entry.Names.All(name => name == model || name == regulator.Name))
                .OrderByDescending(entry => entry.Names.Length)
                .Select(entry => (double?)entry.Alpha)
                .FirstOrDefault();
    }
}

using FrgGen.Files;

namespace FrgGen.Analyses;

/// <summary>
/// The header of a scan's file. Other lines may stand above it, and its names may be spelled in another way.
/// </summary>
/// <param name="Record">The header as it stands.</param>
/// <param name="Delimiter">What separates its cells.</param>
/// <param name="Columns">Its names, with those of the scan in the scan's spelling.</param>
internal sealed record ScanHeader(CsvRecord Record, char Delimiter, string[] Columns)
{
    private const string UsualDelimiters = ",;\t| ";

    // The names of added columns may hold line breaks, so a header is looked for within so many lines of its marks.
    private const int Reach = 16;

    /// <summary>The record with the most of the scan's columns, or null if none has two.</summary>
    public static ScanHeader? Find(string[] lines, IReadOnlyList<string> own)
    {
        // Excel reads the delimiter from a first line such as sep=;
        var stated = lines[0].TrimStart('"')
            is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', not ('\r' or '\n' or '"') and var named, ..]
            ? $"{named}"
            : "";
        var candidates =
            from marked in Enumerable.Range(0, lines.Length).Where(i => ScanMarks.MayBeHeader(lines[i])).Take(Reach)
            from start in Enumerable.Range(marked - Reach, Reach + 1)
            where start == marked || (start >= 0 && lines[start].Contains('"'))
            from delimiter in (stated + UsualDelimiters).Where(lines[marked].Contains)
            let record = CsvRecord.Read(lines, start..Math.Min(lines.Length, marked + Reach), delimiter).First()
            where record.Cells is not null
            let header = new ScanHeader(record, delimiter, Respelled(record.Cells!, own))
            let known = header.Columns.Intersect(own).Count()
            where known >= 2
            orderby known descending
            select header;
        return candidates.FirstOrDefault();
    }

    /// <summary>A name in the scan's own spelling comes first, so that an added column n does not pass for N.</summary>
    private static string[] Respelled(string[] cells, IReadOnlyList<string> own)
    {
        static string Letters(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();
        var names = Array.ConvertAll(cells, LocalNumber.Narrowed);
        var missing = own.Except(names).ToLookup(Letters);

        // The columns of another scan, such as E3_RE, must be known for what they are too.
        string Other(string name) =>
            missing.Count > 0 && name.ToLowerInvariant().Replace(' ', '_') is var plain && !own.Contains(plain)
                ? plain
                : name;
        return Array.ConvertAll(names, name => own.Contains(name) ? name
            : missing[Letters(name)].ToList() is [var only] ? only
            : Other(name));
    }
}

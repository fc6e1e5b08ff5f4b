using System.Text;

namespace FrgGen.Cli.Terminals;

/// <summary>
/// Draws rows of text in a frame, the first as the header. Loading Spectre.Console for this would add a fifth to the
/// time of a solve.
/// </summary>
internal sealed class FramedTable
{
    private readonly List<string[]> rows;
    private readonly int[] widths;

    public FramedTable(List<string[]> rows)
    {
        this.rows = rows;
        widths = new int[rows[0].Length];
        foreach (var row in rows)
        {
            for (var column = 0; column < widths.Length; column++)
            {
                widths[column] = Math.Max(widths[column], row[column].Length);
            }
        }
    }

    /// <summary>The columns that it takes on a screen.</summary>
    public int Width => Rule('╭', '┬', '╮').Length;

    public override string ToString()
    {
        var text = new StringBuilder().AppendLine(Rule('╭', '┬', '╮'));
        text.AppendLine(Line(rows[0])).AppendLine(Rule('├', '┼', '┤'));
        foreach (var row in rows[1..])
        {
            text.AppendLine(Line(row));
        }

        return text.AppendLine(Rule('╰', '┴', '╯')).ToString();
    }

    private string Rule(char left, char joint, char right)
    {
        var rule = new StringBuilder();
        foreach (var width in widths)
        {
            rule.Append(rule.Length == 0 ? left : joint).Append('─', width + 2);
        }

        return rule.Append(right).ToString();
    }

    private string Line(string[] row)
    {
        var line = new StringBuilder("│");
        for (var column = 0; column < widths.Length; column++)
        {
            line.Append(' ').Append(row[column].PadRight(widths[column])).Append(" │");
        }

        return line.ToString();
    }
}

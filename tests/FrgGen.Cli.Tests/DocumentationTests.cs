using System.Text.RegularExpressions;

namespace FrgGen.Cli.Tests;

public partial class DocumentationTests : Workspace
{
    private static string Manual => Path.Combine(Checkout, "docs");

    /// <summary>Every tutorial and recipe, and the worked conversion of a bare action.</summary>
    public static TheoryData<string> PagesWithCommands =>
        [.. PagesIn("tutorials"), .. PagesIn("how-to"), Path.Combine("reference", "conventions.md")];

    /// <summary>
    /// Each C# block that starts with a file name is saved under it, each command is run, and what a comment after it
    /// says must be in its output. A command with shell variables belongs to a batch script, and is skipped.
    /// </summary>
    [Theory, Trait("Category", "Slow")]
    [MemberData(nameof(PagesWithCommands))]
    public void A_page_does_what_it_says(string page)
    {
        var text = File.ReadAllText(Path.Combine(Manual, page));
        var steps = Steps().Matches(text);
        Assert.Contains(steps, step => step.Groups["says"].Success);
        foreach (var step in steps.Select(match => match.Groups))
        {
            if (step["file"].Success)
            {
                Write(step["file"].Value, step["code"].Value);
                continue;
            }

            var output = Finish(StartTool(step["command"].Value)).Succeeded().Out;
            Assert.All(step["says"].Value.Split(", ", StringSplitOptions.RemoveEmptyEntries), said =>
                Assert.Contains(said, output, StringComparison.Ordinal)
            );
        }
    }

    [Fact]
    public void Every_relative_link_and_anchor_resolves()
    {
        var pages = PagesIn("").Select(page => Path.Combine(Manual, page)).Append(Path.Combine(Checkout, "README.md"));
        var broken =
            from page in pages
            from link in Links(page)
            where !Path.Exists(link.File) || (link.Anchor.Length > 0 && !Anchors(link.File).Contains(link.Anchor))
            select $"{page} links to {link.File}#{link.Anchor}";
        Assert.All(broken, Assert.Fail);
    }

    [Fact]
    public void The_index_lists_every_page()
    {
        var listed = Links(Path.Combine(Manual, "README.md")).Select(link => Path.GetRelativePath(Manual, link.File));
        Assert.Equal(["README.md"], PagesIn("").Except(listed));
    }

    private static IEnumerable<string> PagesIn(string folder) =>
        Directory
            .GetFiles(Path.Combine(Manual, folder), "*.md", SearchOption.AllDirectories)
            .Select(page => Path.GetRelativePath(Manual, page));

    private static IEnumerable<(string File, string Anchor)> Links(string page) =>
        from link in RelativeLink().Matches(Prose(page))
        let path = link.Groups["path"].Value
        select (
            path.Length == 0 ? page : Path.GetFullPath(path, Path.GetDirectoryName(page)!),
            link.Groups["anchor"].Value
        );

    /// <summary>A heading's anchor is in lower case, with hyphens for spaces and no other punctuation.</summary>
    private static IEnumerable<string> Anchors(string page) =>
        from line in Prose(page).Split('\n')
        where line.StartsWith('#')
        let title = line.TrimStart('#').Trim().Replace(' ', '-')
        select string.Concat(
            title.Where(c => char.IsLetterOrDigit(c) || c is '-' or '_').Select(char.ToLowerInvariant)
        );

    private static string Prose(string page) =>
        string.Concat(File.ReadAllText(page).Split("```").Where((_, i) => i % 2 == 0));

    [GeneratedRegex(@"\]\((?!https?:)(?<path>[^)#]*)(#(?<anchor>[^)]*))?\)")]
    private static partial Regex RelativeLink();

    [GeneratedRegex(
        @"```csharp\n(?<code>// (?<file>\w+\.cs)\n.*?)```|^frggen (?<command>[^#$\n]+)(# (?<says>[^\n]+))?$",
        RegexOptions.Singleline | RegexOptions.Multiline
    )]
    private static partial Regex Steps();
}

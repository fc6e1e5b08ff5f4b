using System.Text.RegularExpressions;

namespace FrgGen.Cli.Tests;

public partial class DocumentationTests : Workspace
{
    /// <summary>
    /// Each C# block that starts with a file name is saved under it, each command is run, and what a comment after it
    /// says must be in its output.
    /// </summary>
    [Theory]
    [InlineData("tutorial.md")]
    [InlineData("hand-written.md")]
    [InlineData("symmetries.md")]
    [InlineData("ranks.md")]
    [InlineData("flows.md")]
    public void A_page_does_what_it_says(string page)
    {
        var text = File.ReadAllText(Path.Combine(Checkout, "docs", page));
        var steps = Steps().Matches(text);
        Assert.InRange(steps.Count, 3, 100);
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

    [GeneratedRegex(
        @"```csharp\n(?<code>// (?<file>\w+\.cs)\n.*?)```|^frggen (?<command>[^#\n]+)(# (?<says>[^\n]+))?$",
        RegexOptions.Singleline | RegexOptions.Multiline
    )]
    private static partial Regex Steps();
}

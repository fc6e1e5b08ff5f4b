using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace FrgGen.Compiler;

/// <summary>
/// Parses a model file, and refuses one that nests so deeply that the compiler would overflow its stack.
/// </summary>
internal static class SourceParser
{
    private const int DeepestBrackets = 200;
    private const int DeepestSyntax = 1500;

    // The parser is recursive. Only the part of its stack that it uses takes memory.
    private const int StackBytes = 512 << 20;

    /// <summary>
    /// A file may start with the directives of <c>dotnet run FILE.cs</c>, such as <c>#:package</c>. They are ignored.
    /// </summary>
    public static CSharpParseOptions Options { get; } =
        CSharpParseOptions.Default.WithFeatures([new("FileBasedProgram", "true")]);

    public static SyntaxTree Parse(string path, string source, CancellationToken cancellation)
    {
        var parsing = new Task<SyntaxTree>(() => ParseHere(path, source, cancellation));
        new Thread(parsing.RunSynchronously, StackBytes) { IsBackground = true }.Start();
        return parsing.GetAwaiter().GetResult();
    }

    private static SyntaxTree ParseHere(string path, string source, CancellationToken cancellation)
    {
        // The parser looks ahead at every bracket, which takes minutes for thousands of them.
        if (BracketDepth(source) > DeepestBrackets)
        {
            throw new ArgumentException($"'{path}' nests too deeply: the limit is {DeepestBrackets} brackets.");
        }

        var tree = CSharpSyntaxTree.ParseText(source, Options, path, cancellationToken: cancellation);
        return SyntaxDepth(tree.GetRoot(cancellation)) <= DeepestSyntax
            ? tree
            : throw new ArgumentException(
                $"'{path}' nests too deeply: the limit is {DeepestSyntax} levels of syntax, and each "
                    + $"operator of a chain is one."
            );
    }

    private static int BracketDepth(string source)
    {
        var (depth, deepest) = (0, 0);
        foreach (var token in SyntaxFactory.ParseTokens(source, options: Options))
        {
            // The holes of an interpolated string are code too. Terms are plain strings, and have limits of their own.
            var isCode = token.Span.Length == 1 || token.IsKind(SyntaxKind.InterpolatedStringToken);
            foreach (var character in isCode ? token.Text : "")
            {
                depth =
                    character is '(' or '[' or '{' ? depth + 1
                    : character is ')' or ']' or '}' ? Math.Max(0, depth - 1)
                    : depth;
                deepest = Math.Max(deepest, depth);
            }
        }

        return deepest;
    }

    private static int SyntaxDepth(SyntaxNode root)
    {
        var depth = 0;
        for (List<SyntaxNode> level = [root]; level.Count > 0 && depth <= DeepestSyntax; depth++)
        {
            level = [.. level.SelectMany(node => node.ChildNodes())];
        }

        return depth;
    }
}

using System.Globalization;
using FrgGen.Generators.Declarations;
using FrgGen.Generators.Pipeline;
using Microsoft.CodeAnalysis;

namespace FrgGen.Generators.Roslyn;

/// <summary>The one list of diagnostics. docs/reference/diagnostics.md explains each.</summary>
internal static class Diagnostics
{
    public static IReadOnlyDictionary<Rule, DiagnosticDescriptor> Descriptors { get; } =
        new Dictionary<Rule, string>
        {
            [Rule.Syntax] = "Syntax error in a term",
            [Rule.UnknownName] = "Unknown name",
            [Rule.UnusedFunction] = "Unused function",
            [Rule.Index] = "Index not contracted, or used three times",
            [Rule.BrokenSymmetry] = "Term breaks the symmetry",
            [Rule.NotLinear] = "Coefficient not linear in the functions",
            [Rule.Singular] = "Singular at the origin",
            [Rule.Dependent] = "Dependent operators",
            [Rule.Incomplete] = "Incomplete order",
            [Rule.Normalization] = "No kinetic term or normalization",
            [Rule.ClassShape] = "Class cannot be extended",
            [Rule.Limit] = "Past a limit",
            [Rule.InvalidDeclaration] = "Invalid declaration",
            [Rule.MixedDimensions] = "Function without a scaling dimension",
            [Rule.UnsupportedExpression] = "Rate cannot be differentiated",
            [Rule.InternalError] = "Internal error",
            [Rule.BackgroundMoves] = "Background not invariant",
            [Rule.ChannelsMix] = "Channels mix",
            [Rule.NotZeroOnBackground] = "Term does not vanish on the background",
            [Rule.NotClosed] = "Flow generates a missing operator",
        }.ToDictionary(
            entry => entry.Key,
            entry => new DiagnosticDescriptor(
                "FRG" + ((int)entry.Key).ToString("000", CultureInfo.InvariantCulture),
                entry.Value,
                "{0}",
                "FrgGen",
                entry.Key == Rule.Incomplete ? DiagnosticSeverity.Warning : DiagnosticSeverity.Error,
                isEnabledByDefault: true
            )
        );

    public static Diagnostic Create(Rule rule, string message, Location location) =>
        Diagnostic.Create(Descriptors[rule], location, message);

    /// <summary>Joins the faults, which are cached without positions, to the positions of the current text.</summary>
    public static void Report(
        SourceProductionContext output,
        IEnumerable<ModelSource> sources,
        IEnumerable<CheckedModel> models
    )
    {
        var checkedModels = models.ToLookup(model => model.Declaration.Shape.HintName);
        foreach (var source in sources)
        {
            var faults = checkedModels[source.Shape?.HintName ?? ""].SelectMany(model => model.Faults);
            foreach (
                var diagnostic in source.Errors.Concat(
                    faults.Select(fault => Create(fault.Rule, fault.Message, source.Sites.Locate(fault.Site)))
                )
            )
            {
                output.ReportDiagnostic(diagnostic);
            }
        }
    }
}

using FrgGen.Generators.Algebra;
using FrgGen.Generators.Ansatz;
using FrgGen.Generators.Declarations;
using FrgGen.Generators.Emission;
using FrgGen.Generators.Terms;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace FrgGen.Generators.Roslyn;

/// <summary>
/// Reads the parameters, rates and guesses of a hand-written flow, and binds the methods' arguments by name.
/// </summary>
internal sealed class FlowReader(
    INamedTypeSymbol model,
    EquatableArray<FunctionDeclaration> functions,
    Compilation compilation,
    CancellationToken cancellation
)
{
    private readonly Dictionary<string, Formula> arguments = new()
    {
        ["rho"] = new(FormulaKind.Rho),
        ["ρ"] = new(FormulaKind.Rho),
        ["eta"] = new(FormulaKind.Eta),
        ["η"] = new(FormulaKind.Eta),
        ["d"] = new(FormulaKind.Parameter) { Index = 0, Name = "d" },
        ["N"] = new(FormulaKind.Parameter) { Index = 1, Name = "N" },
    };

    private bool takesTime;

    public WrittenDeclaration Read(string name, ClassShape shape, AttributeData marker)
    {
        DeclareFunctions();
        var parameters = ModelReader.Attributes(model, "Parameter").Select(DeclareParameter).ToEquatable();

        // A function or a parameter that is called t keeps the name.
        if (!arguments.ContainsKey("t"))
        {
            arguments["t"] = new(FormulaKind.Time);
        }

        var extent = ModelReader.Named(marker, "Extent") as double? ?? 0;
        if (!(extent is >= 0 and <= 1e9))
        {
            throw new SourceException(
                Rule.InvalidDeclaration,
                "Extent must be a positive range of rho.",
                ModelReader.LocationOf(marker)
            );
        }

        var (rates, constraints) = (Methods("Rate"), Methods("Constraint"));
        var equations = functions.Select((_, f) => Formula(EquationOf(f, rates, constraints))).ToEquatable();
        var declared = functions
            .Select((function, f) => function with { Constrained = constraints.ContainsKey(f) })
            .ToEquatable();
        var guesses = Methods("Guess")
            .Select(entry => new GuessDeclaration(
                entry.Key,
                entry.Value.Name,
                entry.Value.Parameters.Select(GuessArgument).ToEquatable()
            ));
        var outputs = Outputs().ToEquatable();
        return new WrittenDeclaration(name, shape, declared, parameters, equations, guesses.ToEquatable(), extent)
        {
            Outputs = outputs,
            DependsOnTime = takesTime,
            IsDimensionful = IsDimensionful(marker),
            MassDimension = Dimension(marker, "MassDimension", parameters),
            FieldDimension = Dimension(marker, "FieldDimension", parameters),
        };
    }

    private bool IsDimensionful(AttributeData marker)
    {
        var isDimensionful = ModelReader.Named(marker, "Dimensionful") is true;
        var normalized = functions.ToList().FindIndex(function => function.Normalized);
        return isDimensionful && normalized >= 0
            ? throw new FaultException(
                Rule.Normalization,
                $"'{functions[normalized].Name}' cannot be normalized: that rescales the field with k, and a "
                    + "dimensionful flow rescales nothing. Remove Normalized, and let the function flow.",
                new Site(SiteKind.Function, normalized)
            )
            : isDimensionful;
    }

    /// <summary>The checked formula of one of the attribute's dimensions, or null if it is not given.</summary>
    private string? Dimension(AttributeData marker, string property, EquatableArray<ParameterDeclaration> parameters)
    {
        if (ModelReader.Named(marker, property) is not string text)
        {
            return null;
        }

        var argument = (
            marker.ApplicationSyntaxReference?.GetSyntax(cancellation) as AttributeSyntax
        )?.ArgumentList?.Arguments.FirstOrDefault(given => given.NameEquals?.Name.Identifier.ValueText == property);
        Location At(TextRange? range) =>
            argument is null ? ModelReader.LocationOf(marker) : SiteMap.Within(argument.Expression, range);
        if (ModelReader.Named(marker, "Dimensionful") is true)
        {
            throw new SourceException(
                Rule.InvalidDeclaration,
                $"A dimensionful flow rescales nothing, and so has no {property}. Keep one of the two.",
                At(null)
            );
        }

        try
        {
            return DimensionFormula.Check(text, parameters.Select(parameter => parameter.Name));
        }
        catch (FaultException exception)
        {
            var fault = exception.Fault;
            throw new SourceException(fault.Rule, $"In {property}: {fault.Message}", At(fault.Site.Range));
        }
    }

    private static bool IsFormula(IMethodSymbol method) =>
        method is { IsStatic: true, IsGenericMethod: false, ReturnType.SpecialType: SpecialType.System_Double };

    private Formula Formula(IMethodSymbol method) => new FormulaReader(compilation, cancellation).Read(method, Bind);

    /// <summary>The one method that is a function's rate or its constraint.</summary>
    private IMethodSymbol EquationOf(
        int f,
        SortedDictionary<int, IMethodSymbol> rates,
        SortedDictionary<int, IMethodSymbol> constraints
    )
    {
        var function = functions[f];
        if (!constraints.TryGetValue(f, out var constraint))
        {
            return rates.TryGetValue(f, out var rate)
                ? rate
                : throw new FaultException(
                    Rule.UnusedFunction,
                    $"'{function.Name}' has no rate. Add a static method marked [Rate(\"{function.Name}\")].",
                    new Site(SiteKind.Function, f)
                );
        }

        var fault =
            rates.ContainsKey(f) ? "has a [Rate] too. Keep one of the two"
            : f == 0 ? "is the potential's derivative, which must flow"
            : function is { Normalized: true, Uniform: false }
                ? "is a normalized function of rho, whose flow defines eta. Make it uniform, or give it a [Rate]"
            : null;
        return fault is null
            ? constraint
            : throw new SourceException(
                Rule.InvalidDeclaration,
                $"'{function.Name}' cannot have a [Constraint]: it {fault}.",
                constraint.Locations[0]
            );
    }

    private List<OutputDeclaration> Outputs()
    {
        var outputs = new List<OutputDeclaration>();
        foreach (var method in model.GetMembers().OfType<IMethodSymbol>())
        {
            foreach (var attribute in ModelReader.Attributes(method, "Output"))
            {
                var name = ModelReader.Argument(attribute) as string ?? "";
                var isName =
                    name.Length is > 0 and <= Limits.NameLength && name.All(c => char.IsLetterOrDigit(c) || c == '_');
                var fault =
                    !isName ? $"An output's name has 1 to {Limits.NameLength} letters, digits and '_'."
                    : outputs.Exists(other => other.Name == name) ? $"The output '{name}' is declared twice."
                    : outputs.Count == Limits.Outputs ? $"A flow may have {Limits.Outputs} outputs at most."
                    : !IsFormula(method) ? "An [Output] is a static method that returns double."
                    : null;
                outputs.Add(
                    fault is null
                        ? new(name, Formula(method))
                        : throw new SourceException(Rule.InvalidDeclaration, fault, ModelReader.LocationOf(attribute))
                );
            }
        }

        return outputs;
    }

    private void DeclareFunctions()
    {
        if (functions.Count == 0 || functions[0].Uniform || functions[0].Normalized)
        {
            throw new FaultException(
                Rule.InvalidDeclaration,
                "The first [Function] of a flow is the potential's derivative, and neither uniform nor normalized.",
                new Site(SiteKind.Function)
            );
        }

        Names.Check([.. functions.Select((function, f) => (function.Name, new Site(SiteKind.Function, f)))]);
        for (var f = 0; f < functions.Count; f++)
        {
            if (functions[f].Normalized && functions.Take(f).Any(function => function.Normalized))
            {
                throw new FaultException(
                    Rule.Normalization,
                    "Only one function can be normalized, since there is one eta.",
                    new Site(SiteKind.Function, f)
                );
            }

            for (var order = 0; order <= (functions[f].Uniform ? 0 : Limits.WrittenDerivatives); order++)
            {
                var name = functions[f].Name + (order == 0 ? "" : $"{order}");
                arguments[name] = arguments.ContainsKey(name)
                    ? throw new FaultException(
                        Rule.InvalidDeclaration,
                        $"An argument called '{name}' would have two meanings. Rename this function.",
                        new Site(SiteKind.Function, f)
                    )
                    : new Formula(FormulaKind.Function) { Index = f, Derivative = order };
            }
        }
    }

    private ParameterDeclaration DeclareParameter(AttributeData attribute, int index)
    {
        if (
            ModelReader.Argument(attribute) is not string name
            || !Microsoft.CodeAnalysis.CSharp.SyntaxFacts.IsValidIdentifier(name)
            || arguments.ContainsKey(name)
            || ModelReader.Argument(attribute, 1) is not double value
            || !(Math.Abs(value) <= 1e100)
        )
        {
            throw new SourceException(
                Rule.InvalidDeclaration,
                "A parameter needs a finite default, and a name that no function, derivative or other argument has.",
                ModelReader.LocationOf(attribute)
            );
        }

        arguments[name] = new Formula(FormulaKind.Parameter) { Index = index + 2, Name = name };
        return new ParameterDeclaration(name, Literals.Of(value));
    }

    private SortedDictionary<int, IMethodSymbol> Methods(string attributeName)
    {
        var names = functions.Select(function => function.Name).ToList();
        var methods = new SortedDictionary<int, IMethodSymbol>();
        foreach (var method in model.GetMembers().OfType<IMethodSymbol>())
        {
            foreach (var attribute in ModelReader.Attributes(method, attributeName))
            {
                var name = ModelReader.Argument(attribute) as string ?? "";
                var f = names.IndexOf(name);
                if (f < 0)
                {
                    throw new SourceException(
                        Rule.UnknownName,
                        $"'{name}' is not a declared function. {Spelling.Suggest(name, names)}",
                        ModelReader.LocationOf(attribute)
                    );
                }

                if (methods.ContainsKey(f) || !IsFormula(method))
                {
                    throw new SourceException(
                        Rule.InvalidDeclaration,
                        $"'{name}' takes one [{attributeName}]: a static method that returns double.",
                        method.Locations[0]
                    );
                }

                methods[f] = method;
            }
        }

        return methods;
    }

    private Formula Bind(IParameterSymbol parameter)
    {
        if (parameter.Type.SpecialType != SpecialType.System_Double || parameter.RefKind != RefKind.None)
        {
            throw new SourceException(
                Rule.InvalidDeclaration,
                $"'{parameter.Name}' must be a double.",
                parameter.Locations[0]
            );
        }

        var formula = arguments.TryGetValue(parameter.Name, out var known)
            ? known
            : throw new SourceException(
                Rule.UnknownName,
                $"'{parameter.Name}' is not a function, a derivative, a parameter, rho, eta, d, N or t. "
                    + $"{Spelling.Suggest(parameter.Name, [.. arguments.Keys])}",
                parameter.Locations[0]
            );
        takesTime |= formula.Kind == FormulaKind.Time;
        return formula;
    }

    private int GuessArgument(IParameterSymbol parameter) =>
        Bind(parameter) switch
        {
            { Kind: FormulaKind.Rho } => -1,
            { Kind: FormulaKind.Parameter } known => known.Index,
            _ => throw new SourceException(
                Rule.InvalidDeclaration,
                "A guess may depend on rho, d, N and the parameters only.",
                parameter.Locations[0]
            ),
        };
}

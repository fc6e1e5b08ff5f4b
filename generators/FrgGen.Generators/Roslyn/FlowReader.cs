using FrgGen.Generators.Algebra;
using FrgGen.Generators.Ansatz;
using FrgGen.Generators.Declarations;
using FrgGen.Generators.Emission;
using Microsoft.CodeAnalysis;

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

    public WrittenDeclaration Read(string name, ClassShape shape, AttributeData marker)
    {
        DeclareFunctions();
        var parameters = ModelReader.Attributes(model, "Parameter").Select(DeclareParameter).ToEquatable();
        var extent = ModelReader.Named(marker, "Extent") as double? ?? 0;
        if (!(extent is >= 0 and <= 1e9))
        {
            throw new SourceException(
                Rule.InvalidDeclaration,
                "Extent must be a positive range of rho.",
                ModelReader.LocationOf(marker)
            );
        }

        var methods = Methods("Rate");
        var rates = functions.Select(
            (function, f) =>
                methods.TryGetValue(f, out var method)
                    ? new FormulaReader(compilation, cancellation).Read(method, Bind)
                    : throw new FaultException(
                        Rule.UnusedFunction,
                        $"'{function.Name}' has no rate. Add a static method marked [Rate(\"{function.Name}\")].",
                        new Site(SiteKind.Function, f)
                    )
        );
        var guesses = Methods("Guess")
            .Select(entry => new GuessDeclaration(
                entry.Key,
                entry.Value.Name,
                entry.Value.Parameters.Select(GuessArgument).ToEquatable()
            ));
        return new WrittenDeclaration(
            name,
            shape,
            functions,
            parameters,
            rates.ToEquatable(),
            guesses.ToEquatable(),
            extent
        );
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

                methods[f] =
                    methods.ContainsKey(f)
                    || !method.IsStatic
                    || method.IsGenericMethod
                    || method.ReturnType.SpecialType != SpecialType.System_Double
                        ? throw new SourceException(
                            Rule.InvalidDeclaration,
                            $"'{name}' takes one [{attributeName}]: a static method that returns double.",
                            method.Locations[0]
                        )
                        : method;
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

        return arguments.TryGetValue(parameter.Name, out var formula)
            ? formula
            : throw new SourceException(
                Rule.UnknownName,
                $"'{parameter.Name}' is not a function, a derivative, a parameter, rho, eta, d or N. "
                    + $"{Spelling.Suggest(parameter.Name, [.. arguments.Keys])}",
                parameter.Locations[0]
            );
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

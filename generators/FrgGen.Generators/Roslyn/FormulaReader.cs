using System.Globalization;
using FrgGen.Generators.Algebra;
using FrgGen.Generators.Declarations;
using FrgGen.Generators.Emission;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using Scope = System.Collections.Generic.Dictionary<
    Microsoft.CodeAnalysis.ISymbol,
    FrgGen.Generators.Declarations.Formula
>;

namespace FrgGen.Generators.Roslyn;

/// <summary>
/// Translates the body of a rate into a formula, writing out locals and calls to other static methods.
/// </summary>
internal sealed class FormulaReader(Compilation compilation, CancellationToken cancellation)
{
    private static readonly string[] Elementary =
    [
        "Sqrt",
        "Exp",
        "Log",
        "Sin",
        "Cos",
        "Tan",
        "Sinh",
        "Cosh",
        "Tanh",
        "Atan",
        "Abs",
    ];

    private static readonly Dictionary<BinaryOperatorKind, string> Comparisons = new()
    {
        [BinaryOperatorKind.LessThan] = "<",
        [BinaryOperatorKind.LessThanOrEqual] = "<=",
        [BinaryOperatorKind.GreaterThan] = ">",
        [BinaryOperatorKind.GreaterThanOrEqual] = ">=",
        [BinaryOperatorKind.Equals] = "==",
        [BinaryOperatorKind.NotEquals] = "!=",
    };

    private int depth;
    private int steps;

    public Formula Read(IMethodSymbol method, Func<IParameterSymbol, Formula> bind)
    {
        var scope = new Scope(SymbolEqualityComparer.Default);
        foreach (var parameter in method.Parameters.Where(parameter => !Is(parameter.Type, "FrgGen.ILoop")))
        {
            scope[parameter] = bind(parameter);
        }

        return Block(
            Body(method)
                ?? throw new SourceException(Rule.UnsupportedExpression, "A rate needs a body.", method.Locations[0]),
            scope
        );
    }

    private static bool Is(ITypeSymbol? type, string name) => type?.ToDisplayString() == name;

    private static SourceException Unsupported(IOperation operation, string? message = null) =>
        new(
            Rule.UnsupportedExpression,
            message
                ?? $"The generator cannot differentiate this. A rate may use + - * /, ?: with comparisons, numbers, "
                    + $"locals, static methods of the same kind, loop.Integral and Math.Pow, Min, Max, {string.Join(", ", Elementary)}.",
            operation.Syntax.GetLocation()
        );

    private IBlockOperation? Body(IMethodSymbol method)
    {
        var syntax = method.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax(cancellation);
        return (
            syntax is null || !compilation.ContainsSyntaxTree(syntax.SyntaxTree)
                ? null
                : compilation.GetSemanticModel(syntax.SyntaxTree).GetOperation(syntax, cancellation)
        ) switch
        {
            IMethodBodyOperation body => body.BlockBody ?? body.ExpressionBody,
            ILocalFunctionOperation local => local.Body,
            _ => null,
        };
    }

    private Formula Block(IBlockOperation block, Scope scope)
    {
        foreach (var statement in block.Operations.Where(statement => statement is not ILocalFunctionOperation))
        {
            if (statement is IReturnOperation { ReturnedValue: { } value })
            {
                return Read(value, scope);
            }

            if (statement is IConditionalOperation)
            {
                throw Unsupported(statement, "A rate cannot hold an if statement. Write condition ? a : b.");
            }

            var declarations = statement as IVariableDeclarationGroupOperation ?? throw Unsupported(statement);
            foreach (var variable in declarations.Declarations.SelectMany(declaration => declaration.Declarators))
            {
                scope[variable.Symbol] = Read(variable.Initializer?.Value ?? throw Unsupported(variable), scope);
            }
        }

        throw Unsupported(block);
    }

    private Formula Read(IOperation operation, Scope scope)
    {
        var formula =
            ++depth > Limits.FormulaDepth || ++steps > Limits.FormulaSize ? null : Translate(operation, scope);
        depth--;
        return formula is { Depth: <= Limits.FormulaDepth, Size: <= Limits.FormulaSize }
            ? formula
            : throw new SourceException(
                Rule.Limit,
                $"Written out, a rate may have {Limits.FormulaSize} operations and nest "
                    + $"{Limits.FormulaDepth} deep at most, and may not call itself.",
                operation.Syntax.GetLocation()
            );
    }

    private Formula Translate(IOperation operation, Scope scope) =>
        operation switch
        {
            ILiteralOperation { ConstantValue.Value: bool truth } => new(FormulaKind.Truth) { Value = truth ? 1 : 0 },
            ILiteralOperation => Number(operation, operation.Syntax.ToString().Replace("_", "").TrimEnd('d', 'D')),
            IParameterReferenceOperation reference when scope.TryGetValue(reference.Parameter, out var known) => known,
            ILocalReferenceOperation reference when scope.TryGetValue(reference.Local, out var known) => known,
            IFieldReferenceOperation { Field.Name: "PI" or "Pi" } reference when IsMath(reference.Field) => new(
                FormulaKind.Pi
            ),
            IFieldReferenceOperation { Field.Name: "E" } reference when IsMath(reference.Field) => new(
                FormulaKind.Call,
                new(FormulaKind.Number) { Value = 1 }
            )
            {
                Name = "Exp",
            },
            IFieldReferenceOperation { Field.IsConst: true } reference => Constant(reference, scope),
            IPropertyReferenceOperation { Instance: IParameterReferenceOperation, Property: var property }
                when Is(property.ContainingType, "FrgGen.LoopMomentum") => new(FormulaKind.Momentum)
            {
                Name = property.Name,
                Derivative = property.Name switch
                {
                    "R1" => 1,
                    "R2" => 2,
                    _ => 0,
                },
            },
            IConversionOperation { Type.SpecialType: SpecialType.System_Double, OperatorMethod: null } conversion =>
                Read(conversion.Operand, scope),
            IUnaryOperation { OperatorKind: UnaryOperatorKind.Plus } unary => Read(unary.Operand, scope),
            IUnaryOperation { OperatorKind: UnaryOperatorKind.Minus } unary => new(
                FormulaKind.Negate,
                Read(unary.Operand, scope)
            ),
            IUnaryOperation { OperatorKind: UnaryOperatorKind.Not } unary => new(
                FormulaKind.Not,
                Read(unary.Operand, scope)
            ),
            IConditionalOperation { WhenFalse: { } otherwise } choice => new(
                FormulaKind.Conditional,
                Condition: Read(choice.Condition, scope),
                Left: Read(choice.WhenTrue, scope),
                Right: Read(otherwise, scope)
            ),
            IBinaryOperation { LeftOperand.Type.SpecialType: not SpecialType.System_Boolean } binary
                when Comparisons.TryGetValue(binary.OperatorKind, out var relation) => new(
                FormulaKind.Comparison,
                Read(binary.LeftOperand, scope),
                Read(binary.RightOperand, scope)
            )
            {
                Name = relation,
            },
            IBinaryOperation binary => new(
                KindOf(binary),
                Read(binary.LeftOperand, scope),
                Read(binary.RightOperand, scope)
            ),
            IInvocationOperation call => Call(call, scope),
            _ => throw Unsupported(operation),
        };

    private static bool IsMath(ISymbol member) =>
        Is(member.ContainingType, "System.Math") || member.ContainingType.SpecialType == SpecialType.System_Double;

    /// <summary>
    /// A constant such as 4.0 / 3 is read from its definition, which keeps it exact in extended precision.
    /// </summary>
    private Formula Constant(IFieldReferenceOperation reference, Scope scope) =>
        reference.Field.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax(cancellation)
            is Microsoft.CodeAnalysis.CSharp.Syntax.VariableDeclaratorSyntax { Initializer.Value: var definition }
        && compilation.ContainsSyntaxTree(definition.SyntaxTree)
        && compilation.GetSemanticModel(definition.SyntaxTree).GetOperation(definition, cancellation) is { } value
            ? Read(value, scope)
            : Number(reference, "");

    private static Formula Number(IOperation operation, string typed)
    {
        var value = operation.ConstantValue.Value is double or float or int or long
            ? Convert.ToDouble(operation.ConstantValue.Value, CultureInfo.InvariantCulture)
            : throw Unsupported(operation);
        if (value != 0 && !(Math.Abs(value) is >= 1e-100 and <= 1e100))
        {
            throw new SourceException(
                Rule.Limit,
                "A number must lie between 1e-100 and 1e100 in size.",
                operation.Syntax.GetLocation()
            );
        }

        var asTyped =
            value != 0
            && typed.Length <= 60
            && double.TryParse(typed, NumberStyles.Float, CultureInfo.InvariantCulture, out _);
        return new(FormulaKind.Number) { Value = Rational.ParseDecimal(asTyped ? typed : Literals.Of(value)) };
    }

    private static FormulaKind KindOf(IBinaryOperation binary) =>
        binary.OperatorKind switch
        {
            BinaryOperatorKind.Add => FormulaKind.Add,
            BinaryOperatorKind.Subtract => FormulaKind.Subtract,
            BinaryOperatorKind.Multiply => FormulaKind.Multiply,
            BinaryOperatorKind.Divide
                when binary.Type?.SpecialType is SpecialType.System_Int32 or SpecialType.System_Int64 =>
                throw Unsupported(
                    binary,
                    "C# divides whole numbers without a remainder, so 1 / 2 is 0. Write 1.0 / 2."
                ),
            BinaryOperatorKind.Divide => FormulaKind.Divide,
            BinaryOperatorKind.ConditionalAnd => FormulaKind.And,
            BinaryOperatorKind.ConditionalOr => FormulaKind.Or,
            BinaryOperatorKind.ExclusiveOr when binary.Type?.SpecialType != SpecialType.System_Boolean =>
                throw Unsupported(binary, "In C#, ^ is not a power. Write Math.Pow(x, 2) or x * x."),
            _ => throw Unsupported(binary),
        };

    private Formula Call(IInvocationOperation call, Scope scope)
    {
        var method = call.TargetMethod;
        var arguments = call
            .Arguments.OrderBy(argument => argument.Parameter?.Ordinal)
            .Select(argument => argument.Value)
            .ToList();
        if (IsMath(method))
        {
            return method.Name == "Pow" ? new(FormulaKind.Power, Read(arguments[0], scope), Read(arguments[1], scope))
                : method.Name is "Min" or "Max"
                    ? new(FormulaKind.Call, Read(arguments[0], scope), Read(arguments[1], scope)) { Name = method.Name }
                : arguments.Count == 1 && Elementary.Contains(method.Name)
                    ? new(FormulaKind.Call, Read(arguments[0], scope)) { Name = method.Name }
                : throw Unsupported(call);
        }

        if (Is(method.ContainingType, "FrgGen.ILoop"))
        {
            var integrand = arguments[0] is IDelegateCreationOperation { Target: IAnonymousFunctionOperation lambda }
                ? Block(lambda.Body, scope)
                : throw Unsupported(arguments[0], "Write the integrand in place, as q => ….");
            return integrand.Nodes().Any(node => node.Kind == FormulaKind.Integral)
                ? throw Unsupported(call, "A loop integral cannot contain another. Move the inner one in front.")
                : new(FormulaKind.Integral, integrand);
        }

        var inner = new Scope(scope, SymbolEqualityComparer.Default);
        foreach (
            var (parameter, argument) in method.Parameters.Zip(arguments, (parameter, argument) =>
                (parameter, argument)
            )
        )
        {
            if (
                !(
                    argument is IParameterReferenceOperation
                    && (Is(parameter.Type, "FrgGen.ILoop") || Is(parameter.Type, "FrgGen.LoopMomentum"))
                )
            )
            {
                inner[parameter] = Read(argument, scope);
            }
        }

        return call.Instance is null && Body(method) is { } body ? Block(body, inner) : throw Unsupported(call);
    }
}

using FrgGen.Generators.Declarations;

namespace FrgGen.Generators.Equations;

/// <summary>Prints the rates of a hand-written flow as the generator has read them.</summary>
internal sealed class WrittenEquations(WrittenDeclaration declaration, Notation notation)
{
    private readonly SymbolTable names = new(
        notation,
        declaration.Functions.Select(function => (function.Name, function.Uniform)),
        declaration.Parameters.Select(parameter => parameter.Name),
        HasBranches(declaration)
    );

    private enum Level
    {
        Or,
        And,
        Sum,
        Product,
        Power,
        Atom,
    }

    public static IEnumerable<string> Lines(WrittenDeclaration declaration, Notation notation)
    {
        var printer = new WrittenEquations(declaration, notation);
        return notation
            .Conventions()
            .Concat(HasBranches(declaration) ? notation.BranchDeclaration() : [])
            .Concat(declaration.DependsOnTime ? notation.TimeDeclaration() : [])
            .Concat(printer.names.Legend())
            .Concat(declaration.Functions.SelectMany(printer.Equation))
            .Concat(declaration.Outputs.SelectMany(printer.Output));
    }

    private static bool HasBranches(WrittenDeclaration declaration) => declaration.Nodes().Any(node => node.IsBranch);

    private IEnumerable<string> Equation(FunctionDeclaration function, int index)
    {
        var (name, right) = (names[function.Name], Print(declaration.Rates[index], Level.Sum));
        yield return function.Constrained
            ? notation.Constraint(name, right)
            : notation.Equation(notation.Rate(name), right);
        if (function.Uniform)
        {
            yield return names.ReadAtMinimum(function.Constrained ? names.Jet(function.Name, 0) : notation.Rate(name));
        }
    }

    private IEnumerable<string> Output(OutputDeclaration output) =>
        [
            .. notation.Output(output.Name).Contains(notation.Parameter(output.Name))
                ? names.Respelling(output.Name)
                : [],
            notation.Equation(notation.Output(output.Name), Print(output.Value, Level.Sum)),
            names.ReadAtMinimum(notation.Output(output.Name)),
        ];

    private static Level LevelOf(Formula formula) =>
        formula.Kind switch
        {
            FormulaKind.Or => Level.Or,
            FormulaKind.And => Level.And,
            FormulaKind.Add or FormulaKind.Subtract or FormulaKind.Negate => Level.Sum,
            FormulaKind.Multiply or FormulaKind.Divide => Level.Product,
            FormulaKind.Number => formula.Value.Sign < 0 ? Level.Sum
            : formula.Value.IsInteger ? Level.Atom
            : Level.Product,
            FormulaKind.Power => Level.Power,
            _ => Level.Atom,
        };

    private string Print(Formula formula, Level needed)
    {
        var (a, b) = (formula.Left!, formula.Right!);
        var text = formula.Kind switch
        {
            FormulaKind.Number => notation.Number(formula.Value),
            FormulaKind.Pi => notation.Symbol("pi"),
            FormulaKind.Rho => notation.Symbol("rho"),
            FormulaKind.Eta => notation.Symbol("eta"),
            FormulaKind.Time => notation.Symbol("t"),
            FormulaKind.Parameter => formula.Index < 2
                ? notation.Symbol(formula.Name)
                : notation.Parameter(names[formula.Name]),
            FormulaKind.Function => names.Jet(declaration.Functions[formula.Index].Name, formula.Derivative),
            FormulaKind.Momentum => formula.Name switch
            {
                "Y" => notation.Symbol("y"),
                "RDot" => notation.Symbol("Rdot"),
                _ => notation.Regulator(formula.Derivative),
            },
            FormulaKind.Add => $"{Print(a, Level.Sum)} + {Print(b, Level.Product)}",
            FormulaKind.Subtract => $"{Print(a, Level.Sum)} - {Print(b, Level.Product)}",
            FormulaKind.Negate => "-" + Print(a, Level.Product),
            FormulaKind.Multiply => notation.Times(
                Print(a, a.Kind == FormulaKind.Multiply ? Level.Product : Level.Power),
                Print(b, Level.Power)
            ),
            FormulaKind.Divide => notation.Fraction(
                Print(a, Level.Sum),
                LevelOf(a) < Level.Product,
                Print(b, Level.Sum),
                LevelOf(b) < Level.Power
            ),
            FormulaKind.Power => notation.Power(Print(a, Level.Atom), Print(b, Level.Sum)),
            FormulaKind.Call when formula.Right is null => notation.Call(formula.Name, Print(a, Level.Sum)),
            FormulaKind.Call => notation.Call(formula.Name, $"{Print(a, Level.Sum)}, {Print(b, Level.Sum)}"),
            FormulaKind.Conditional => notation.Conditional(
                Print(formula.Condition!, Level.Or),
                Print(a, Level.Sum),
                Print(b, Level.Sum)
            ),
            FormulaKind.Comparison => notation.Comparison(Print(a, Level.Sum), formula.Name, Print(b, Level.Sum)),
            FormulaKind.Truth => notation.Truth(!formula.Value.IsZero),
            FormulaKind.And => notation.And(Print(a, Level.And), Print(b, Level.And)),
            FormulaKind.Or => notation.Or(Print(a, Level.Or), Print(b, Level.Or)),
            FormulaKind.Not => notation.Not(Print(a, Level.Or)),
            _ => notation.Integral(Print(a, Level.Sum)),
        };
        return LevelOf(formula) < needed ? $"({text})" : text;
    }
}

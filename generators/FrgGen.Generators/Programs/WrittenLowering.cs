using FrgGen.Generators.Ansatz;
using FrgGen.Generators.Declarations;

namespace FrgGen.Generators.Programs;

/// <summary>Writes the formulas of a hand-written flow as a program.</summary>
internal sealed class WrittenLowering(KernelInputs inputs)
{
    private const int LargestUnrolledPower = 64;

    private int loops;

    public static FlowProgram Lower(WrittenDeclaration declaration)
    {
        var inputs = new KernelInputs(
            [.. declaration.Functions.Select(ToUnknown)],
            declaration.Parameters.Select(parameter => parameter.Name).Concat(declaration.DependsOnTime ? ["t"] : [])
        );
        var lowering = new WrittenLowering(inputs);
        List<Node> rates = [.. declaration.Rates.Select(lowering.Lower)];
        List<(string, Node)> outputs =
        [
            .. declaration.Outputs.Select(output => (output.Name, lowering.Lower(output.Value))),
        ];
        return new FlowProgram(inputs, rates, inputs.Variables, [])
        {
            Outputs = outputs,
            MayOverflow = declaration
                .Rates.SelectMany(rate => rate.Nodes())
                .Any(node => node.Kind is FormulaKind.Call or FormulaKind.Power or FormulaKind.Conditional),
        };
    }

    /// <summary>
    /// The highest derivative of the regulator that the flow reads, or −1 without loops. Ṙ does not count.
    /// </summary>
    public static int RegulatorDerivatives(WrittenDeclaration declaration) =>
        declaration
            .Nodes()
            .Max(node =>
                node.Kind == FormulaKind.Integral ? 0
                : node.Kind == FormulaKind.Momentum ? node.Derivative
                : -1
            );

    /// <summary>
    /// The first function is solved for alone, with what constraints tie to it, and the others are then freed together.
    /// </summary>
    private static Unknown ToUnknown(FunctionDeclaration function, int index)
    {
        var order = index == 0 || function is { Constrained: true, Uniform: false } ? 0 : 2;
        return new(function.Name, order, Fields: 2, function.Normalized, function.Uniform, function.Normalized ? 1 : 0)
        {
            Constrained = function.Constrained,
        };
    }

    private Node Lower(Formula formula) =>
        formula.Kind switch
        {
            FormulaKind.Number or FormulaKind.Truth => inputs.Graph.Constant(formula.Value),
            FormulaKind.Pi => (4 * inputs.Graph.Constant(1).Apply("Atan")).Named("pi").Written("pi"),
            FormulaKind.Rho => inputs.Rho,
            FormulaKind.Eta => inputs.Eta,
            FormulaKind.Time => inputs.Parameters[inputs.Parameters.Count - 1],
            FormulaKind.Parameter => inputs.Parameters[formula.Index],
            FormulaKind.Function => inputs.Jet(formula.Index, formula.Derivative),
            FormulaKind.Momentum => formula.Name switch
            {
                "Y" => inputs.Y,
                "RDot" => inputs.OfBosons.ScaleDerivative,
                "R2" => 2 * inputs.OfBosons[2],
                _ => inputs.OfBosons[formula.Derivative],
            },
            FormulaKind.Add => Lower(formula.Left!) + Lower(formula.Right!),
            FormulaKind.Subtract => Lower(formula.Left!) - Lower(formula.Right!),
            FormulaKind.Multiply => Lower(formula.Left!) * Lower(formula.Right!),
            FormulaKind.Divide => Lower(formula.Left!) / Lower(formula.Right!),
            FormulaKind.Negate => -Lower(formula.Left!),
            FormulaKind.Power => Power(Lower(formula.Left!), Lower(formula.Right!)),
            FormulaKind.Call when formula.Name == "Min" => Branches.Min(Lower(formula.Left!), Lower(formula.Right!)),
            FormulaKind.Call when formula.Name == "Max" => Branches.Max(Lower(formula.Left!), Lower(formula.Right!)),
            FormulaKind.Call => Call(formula.Name, Lower(formula.Left!)),
            FormulaKind.Conditional => Branches.Choose(
                Lower(formula.Condition!),
                Lower(formula.Left!),
                Lower(formula.Right!)
            ),
            FormulaKind.Comparison => Branches.Compare(formula.Name, Lower(formula.Left!), Lower(formula.Right!)),
            FormulaKind.And => Branches.And(Lower(formula.Left!), Lower(formula.Right!)),
            FormulaKind.Or => Branches.Or(Lower(formula.Left!), Lower(formula.Right!)),
            FormulaKind.Not => Branches.Not(Lower(formula.Left!)),
            _ => Loop(Lower(formula.Left!)),
        };

    private Node Loop(Node integrand)
    {
        var integral = inputs.Graph.Integral(inputs.Weight * integrand);
        var name = integral.Name ?? $"loop{++loops}";
        return integral.Named(name).Explained($"Loop integral: {name} = loop[{Formulas.Of(integrand)}]");
    }

    private static Node Power(Node value, Node exponent)
    {
        var doubled = 2 * exponent.Value;
        if (
            exponent.Operation != Operation.Constant
            || !doubled.IsInteger
            || doubled.Abs.Numerator > 2 * LargestUnrolledPower
        )
        {
            return value.Graph.Power(value, exponent);
        }

        return exponent.Value.IsInteger
            ? value.Pow((int)exponent.Value.Numerator)
            : value.Apply("Sqrt").Pow((int)doubled.Numerator);
    }

    private static Node Call(string function, Node x) =>
        function switch
        {
            "Abs" => Branches.Abs(x),
            "Tan" => x.Apply("Sin") / x.Apply("Cos"),
            "Cosh" => (x.Apply("Exp") + (-x).Apply("Exp")) / x.Graph.Constant(2),
            "Sinh" => x.Apply("Tanh") * Call("Cosh", x),
            _ => x.Apply(function),
        };
}

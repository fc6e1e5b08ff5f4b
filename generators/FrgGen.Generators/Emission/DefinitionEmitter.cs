using FrgGen.Generators.Algebra;
using FrgGen.Generators.Ansatz;
using FrgGen.Generators.Declarations;
using FrgGen.Generators.Derivation;
using FrgGen.Generators.Equations;
using FrgGen.Generators.Programs;

namespace FrgGen.Generators.Emission;

/// <summary>The files of one definition, and its part of the model's snapshot.</summary>
internal sealed record EmittedFlow(GeneratedFile Flow, GeneratedFile Stencils, string Snapshot);

/// <summary>Prints a definition: its equations as a comment, its description, its kernel and its stencils.</summary>
internal static class DefinitionEmitter
{
    private const string SectorClass = "FrgGenSector";
    private const string DynamicsClass = "FrgGenDynamics";
    private const string OfModel = InterfaceEmitter.Hook + " => definition = FrgGenDefinition.Instance;";
    private const string OfNestedClass =
        "public static Kernels::FlowDefinition Definition => FrgGenDefinition.Instance;";

    public static EmittedFlow Derived(AnsatzDeclaration declaration, FlowEquations equations, KernelProgram program)
    {
        var description = ModelDescription.OfAnsatz(declaration, equations, Counts(equations.TaylorOrder, program));
        description["Dynamics"] = declaration.Dynamics ? new NestedDefinition(DynamicsClass) : null;
        description["Sector"] = declaration.Ranks ? new NestedDefinition(SectorClass) : null;
        var formulas = program.Flow.Table is null
            ? DerivedEquations.Lines(equations, new TextNotation())
            : ["They are stored as a table; `frggen equations` prints them."];
        var comment = formulas.Prepend($"Derived from the Wetterich equation: {Size(equations)}");
        return Finish(Start(declaration.Shape, comment, OfModel, description), declaration.Shape, program);
    }

    /// <summary>The perturbations of rank L, as a definition of their own in a nested class.</summary>
    public static EmittedFlow Sector(
        AnsatzDeclaration declaration,
        FlowEquations statics,
        FlowEquations sector,
        KernelProgram program
    )
    {
        var shape = Nested(declaration.Shape, SectorClass, ".Sector");
        var comment = sector
            .Truncation.Couplings.Where(coupling => coupling.Sector is { LegsOnPower: 0 })
            .Select(coupling => $"{coupling.Name}: {SectorBasis.Text(coupling, declaration.Content)}")
            .Prepend($"The perturbations of rank L: {Size(sector)}");
        var counts = Counts(sector.TaylorOrder, program);
        var description = ModelDescription.OfSector(declaration, statics, sector.Truncation, counts);
        return Finish(Start(shape, comment, OfNestedClass, description), shape, program);
    }

    /// <summary>The flow of the friction, likewise. Its loops expand no propagator.</summary>
    public static EmittedFlow Dynamics(
        AnsatzDeclaration declaration,
        FlowEquations statics,
        Friction friction,
        KernelProgram program
    )
    {
        var shape = Nested(declaration.Shape, DynamicsClass, ".Dynamics");
        string[] comment = ["The friction of Model A. `frggen equations --dynamics` prints its flow."];
        var description = ModelDescription.OfFriction(declaration, statics, friction.Truncation, Counts(0, program));
        return Finish(Start(shape, comment, OfNestedClass, description), shape, program);
    }

    public static EmittedFlow Written(WrittenDeclaration declaration, KernelProgram program)
    {
        var code = Start(
            declaration.Shape,
            WrittenEquations.Lines(declaration, new TextNotation()),
            OfModel,
            ModelDescription.OfWritten(declaration, program.Flow.Inputs)
        );
        if (declaration.Guesses.Count > 0)
        {
            Guesses(declaration, code);
        }

        return Finish(code, declaration.Shape, program);
    }

    private static string Size(FlowEquations equations) =>
        $"{equations.TermCount} terms over {equations.Integrals.Count} loop integrals.";

    private static DerivativeCounts Counts(int ofRegulator, KernelProgram program) =>
        new(ofRegulator, program.Flow.Inputs.Derivatives);

    private static ClassShape Nested(ClassShape outer, string name, string suffix) =>
        outer with
        {
            Types = outer.Types.Append($"private static partial class {name}").ToEquatable(),
            HintName = outer.HintName + suffix,
        };

    /// <summary>Leaves the definition's class open for further members.</summary>
    private static CodeWriter Start(
        ClassShape shape,
        IEnumerable<string> comment,
        string access,
        Description description
    )
    {
        var code = new CodeWriter(shape);
        comment.ToList().ForEach(code.Comment);
        code.Line();
        code.Line(access);
        code.Line();
        code.Open("private sealed class FrgGenDefinition : Kernels::FlowDefinition");
        DescriptionPrinter.Print("public static readonly FrgGenDefinition Instance = ", description, ";", code);
        code.Line();
        code.Line("public override Kernels::FlowKernel<T> CreateKernel<T>() => new FrgGenKernel<T>();");
        return code;
    }

    private static void Guesses(WrittenDeclaration declaration, CodeWriter code)
    {
        code.Line();
        code.Open("public override double? Guess(int function, double rho, Sys::ReadOnlySpan<double> parameters)");
        foreach (var guess in declaration.Guesses)
        {
            var arguments = guess.Arguments.Select(argument => argument < 0 ? "rho" : $"parameters[{argument}]");
            var call = $"{declaration.Shape.FullName}.@{guess.Method}({string.Join(", ", arguments)})";
            code.Line($"if (function == {guess.Function}) return {call};");
        }

        code.Line("return null;");
        code.Close();
    }

    private static EmittedFlow Finish(CodeWriter code, ClassShape shape, KernelProgram program)
    {
        var (table, inputs) = (program.Flow.Table, program.Flow.Inputs);
        var beforeTable = code.Length;
        if (table is not null)
        {
            TableEmitter.Emit(table.Text, code);
        }

        code.Close();
        code.Line();
        var beforeKernel = code.Length;
        KernelEmitter.Emit(program, code);
        var text = code.Finish();
        var derivatives = Enumerable.Range(0, inputs.Unknowns.Count).Max(inputs.Derivatives);
        return new(
            new(shape.HintName + ".Flow.g.cs", text),
            new(shape.HintName + ".Stencils.g.cs", StencilEmitter.Emit(shape, derivatives)),
            table is null
                ? text
                : SnapshotEmitter.Summary(text.Substring(0, beforeTable), table.Text, text.Substring(beforeKernel))
        );
    }
}

using System.Numerics;
using FrgGen.Generators.Algebra;
using FrgGen.Generators.Ansatz;
using FrgGen.Generators.Declarations;
using FrgGen.Generators.Derivation;
using FrgGen.Generators.Equations;
using FrgGen.Generators.Programs;

namespace FrgGen.Generators.Emission;

internal sealed record GeneratedFile(string HintName, string Text);

/// <summary>Prints the files of a model: what the runtime must know about it, its kernel and its stencils.</summary>
internal static class DefinitionEmitter
{
    private const string Kernels = "global::FrgGen.Kernels";
    private const string SectorClass = "FrgGenSector";
    private const string DynamicsClass = "FrgGenDynamics";

    // The version of what is emitted. It rises whenever an older runtime would misread a new model;
    // docs/reference/files.md lists them. An assembly has the highest that any of its files states, so only a model
    // that needs the newer one has it.
    private const int BaseFormat = 2;
    private const int NewestFormat = 3;

    /// <summary>All that an editor needs to see. It does not depend on the derivation.</summary>
    public static GeneratedFile Interface(ClassShape shape)
    {
        var code = new CodeWriter(shape, " : global::FrgGen.IFlowModel", FormatVersion(BaseFormat));
        code.Open($"{Kernels}.FlowDefinition global::FrgGen.IFlowModel.Definition");
        code.Open("get");
        code.Line($"{Kernels}.FlowDefinition? definition = null;");
        code.Line("FrgGenDefine(ref definition);");
        code.Line(
            "return definition ?? throw new global::System.InvalidOperationException(\"The model's "
                + "declaration has errors.\");"
        );
        code.Close();
        code.Close();
        code.Line();
        code.Line($"static partial void FrgGenDefine(ref {Kernels}.FlowDefinition? definition);");
        return new GeneratedFile(shape.HintName + ".g.cs", code.Finish());
    }

    public static GeneratedFile[] Derived(AnsatzDeclaration declaration, FlowEquations equations, KernelProgram program)
    {
        var projection = equations.Truncation.Projection;
        var code = new CodeWriter(
            declaration.Shape,
            "",
            projection is null && equations.Fermions is null && !declaration.Dynamics
                ? null
                : FormatVersion(NewestFormat)
        );
        code.Line(
            $"// Derived from the Wetterich equation: "
                + $"{equations.TermCount} terms over {equations.Integrals.Count} loop integrals."
        );
        var formulas = program.Flow.Table is null
            ? DerivedEquations.Lines(equations, new TextNotation())
            : ["They are stored as a table; `frggen equations` prints them."];
        Comment(code, formulas);
        Hook(code);
        string[] properties =
        [
            .. AnsatzProperties(declaration, equations),
            .. projection is null
                ? Array.Empty<string>()
                : [$"Projection = global::FrgGen.VertexProjection.{projection},"],
            .. equations.Fermions is null
                ? Array.Empty<string>()
                :
                [
                    $"Parameters = [new(\"{Truncation.FermionComponents}\", \"{Truncation.DefaultFermionComponents}\")],",
                    $"Outputs = [\"{Unknown.FermionEta}\"],",
                ],
            $"UnitKinetics = {Literals.Of(equations.HasUnitKinetics)},",
            .. List("Propagators", Propagators(equations)),
            .. declaration.Dynamics ? [$"Dynamics = {DynamicsClass}.Definition,"] : Array.Empty<string>(),
            .. declaration.Ranks ? [$"Sector = {SectorClass}.Definition,"] : Array.Empty<string>(),
        ];
        Definition(code, declaration, program, f => equations.Truncation.Couplings[f].Difference, properties);

        return Finish(code, declaration.Shape, program);
    }

    /// <summary>The perturbations of rank L, as a definition of their own in a nested class.</summary>
    public static GeneratedFile[] Sector(AnsatzDeclaration declaration, FlowEquations equations, KernelProgram program)
    {
        var shape = Nested(declaration.Shape, SectorClass, ".Sector");
        var code = new CodeWriter(shape);
        var operators = equations
            .Truncation.Couplings.Where(coupling => coupling.Sector is { LegsOnPower: 0 })
            .Select(coupling => $"{coupling.Name}: {SectorBasis.Text(coupling, declaration.Content)}");
        Comment(
            code,
            [
                $"The perturbations of rank L: "
                    + $"{equations.TermCount} terms over {equations.Integrals.Count} loop integrals.",
                .. operators,
            ]
        );
        code.Line($"public static {Kernels}.FlowDefinition Definition => FrgGenDefinition.Instance;");
        string[] properties =
        [
            .. AnsatzProperties(declaration, equations),
            $"Parameters = [new(\"{AnsatzLowering.RankParameter}\", \"1\")],",
        ];
        Definition(code, declaration, program, _ => null, properties);
        return Finish(code, shape, program);
    }

    /// <summary>The flow of the friction, likewise.</summary>
    public static GeneratedFile[] Dynamics(AnsatzDeclaration declaration, Friction friction, KernelProgram program)
    {
        var shape = Nested(declaration.Shape, DynamicsClass, ".Dynamics");
        var code = new CodeWriter(shape);
        Comment(code, ["The friction of Model A. `frggen equations --dynamics` prints its flow."]);
        code.Line($"public static {Kernels}.FlowDefinition Definition => FrgGenDefinition.Instance;");
        Definition(
            code,
            declaration,
            program,
            f => friction.Truncation.Unknowns[f].IsGiven ? null : friction.Truncation.Couplings[f].Difference,
            [$"Symmetry = global::FrgGen.Symmetry.{declaration.Content.Symmetry},"]
        );
        return Finish(code, shape, program);
    }

    public static GeneratedFile[] Written(WrittenDeclaration declaration, KernelProgram program)
    {
        var code = new CodeWriter(declaration.Shape);
        Comment(code, WrittenEquations.Lines(declaration, new TextNotation()));
        Hook(code);
        var parameters = declaration.Parameters.Select(parameter =>
            $"new({Literals.Of(parameter.Name)}, {Literals.Of(parameter.Value)})"
        );
        var documents = Notation
            .All()
            .Select(notation => notation.Document(declaration.Name, WrittenEquations.Lines(declaration, notation)));
        string[] properties =
        [
            $"RegulatorDerivatives = {Literals.Of((BigInteger)WrittenLowering.RegulatorDerivatives(declaration))},",
            $"Extent = {Literals.Of(declaration.Extent)}d,",
            $"Parameters = [{string.Join(", ", parameters)}],",
            .. List("Outputs", [.. declaration.Outputs.Select(output => Literals.Of(output.Name) + ",")]),
            .. List("Equations", [.. documents.Select(lines => Literals.Of(string.Join("\n", lines)) + ",")]),
        ];
        Definition(code, declaration, program, _ => null, properties);
        if (declaration.Guesses.Count > 0)
        {
            code.Line();
            code.Open(
                "public override double? Guess(int function, double rho, "
                    + "global::System.ReadOnlySpan<double> parameters)"
            );
            foreach (var guess in declaration.Guesses)
            {
                var arguments = string.Join(
                    ", ",
                    guess.Arguments.Select(argument => argument < 0 ? "rho" : $"parameters[{argument}]")
                );
                code.Line(
                    $"if (function == {guess.Function}) return "
                        + $"{declaration.Shape.FullName}.@{guess.Method}({arguments});"
                );
            }

            code.Line("return null;");
            code.Close();
        }

        return Finish(code, declaration.Shape, program);
    }

    private static ClassShape Nested(ClassShape outer, string name, string suffix) =>
        outer with
        {
            Types = outer.Types.Append($"private static partial class {name}").ToEquatable(),
            HintName = outer.HintName + suffix,
        };

    private static string FormatVersion(int version) =>
        $"global::System.Reflection.AssemblyMetadata(\"FrgGen.ModelFormat\", \"{version}\")";

    private static string[] AnsatzProperties(AnsatzDeclaration declaration, FlowEquations equations) =>
        [
            $"Symmetry = global::FrgGen.Symmetry.{declaration.Content.Symmetry},",
            $"Products = global::FrgGen.VertexProducts.{(declaration.Strict ? "Strict" : "Full")},",
            $"RegulatorDerivatives = {equations.TaylorOrder},",
        ];

    /// <summary>Hands the definition to the part of the class that an editor sees.</summary>
    private static void Hook(CodeWriter code) =>
        code.Line(
            $"static partial void FrgGenDefine(ref {Kernels}.FlowDefinition? definition) => definition = "
                + $"FrgGenDefinition.Instance;"
        );

    /// <summary>A property that is a list, unless it is empty.</summary>
    private static string[] List(string property, string[] lines) =>
        lines.Length == 0 ? [] : [$"{property} =", "[", .. lines.Select(line => "    " + line), "],"];

    private static string[] Propagators(FlowEquations equations)
    {
        static string Term((Rational Factor, int YPower, DeclaredMonomial Product) term)
        {
            var jets = term
                .Product.Jets.Select(Jet.Of)
                .Select(jet => $", Function = {jet.Coupling}, Derivative = {jet.Derivative}");
            var powers = $"RhoPower = {Literals.Of((BigInteger)term.Product.RhoPower)}, YPower = {term.YPower}";
            return $"    new() {{ Factor = {Literals.Of(term.Factor.ToDouble())}d, {powers}{string.Concat(jets)} }},";
        }

        string[] Lines(ChannelEquation channel) =>
            [
                $"new(count: {Literals.Of((BigInteger)channel.Count)}, countPerN: {channel.CountPerN}, [",
                .. new DeclaredForm(equations.Truncation).Sum(channel.Inverse).Select(Term),
                "]),",
            ];
        return [.. equations.Channels.SelectMany(Lines)];
    }

    private static string WholeNumbers(Rational[] weights) =>
        string.Join(", ", weights.Select(weight => Literals.Of((weight / Rational.Content(weights)).Numerator)));

    private static void Comment(CodeWriter code, IEnumerable<string> lines)
    {
        foreach (var line in lines)
        {
            code.Wrapped(("// " + line).TrimEnd(), "//         ");
        }

        code.Line();
    }

    /// <summary>Leaves the definition's class open for further members.</summary>
    private static void Definition(
        CodeWriter code,
        Declaration declaration,
        KernelProgram program,
        Func<int, Rational[]?> originCondition,
        string[] properties
    )
    {
        var inputs = program.Flow.Inputs;
        code.Line();
        code.Open($"private sealed class FrgGenDefinition : {Kernels}.FlowDefinition");
        code.Line("public static readonly FrgGenDefinition Instance = new()");
        code.Line("{");
        code.Line($"    Name = {Literals.Of(declaration.Name)},");
        Array.ForEach(properties, property => code.Line("    " + property));
        code.Line("    Functions =");
        code.Line("    [");
        for (var f = 0; f < inputs.Unknowns.Count; f++)
        {
            var unknown = inputs.Unknowns[f];
            string?[] settings =
            [
                $"Order = {unknown.Order}, Fields = {unknown.Fields}, Derivatives = {inputs.Derivatives(f)}",
                unknown.IsFermionic ? "Fermionic = true" : null,
                unknown.Normalized ? "Normalized = true" : null,
                unknown.EtaName == Unknown.FieldEta ? null : $"AnomalousDimension = {inputs.EtaIndex(unknown)}",
                unknown.Uniform ? "Uniform = true" : null,
                unknown.Frozen.IsZero ? null : $"Frozen = {Literals.Of(unknown.Frozen.ToDouble())}",
                unknown.Constrained ? "Constrained = true" : null,
                unknown.IsGiven ? "Given = true" : null,
                unknown.LeastRank > 0 ? $"LeastRank = {unknown.LeastRank}" : null,
                originCondition(f) is { } weights ? $"OriginCondition = [{WholeNumbers(weights)}]" : null,
            ];
            code.Line(
                $"        new({Literals.Of(unknown.Name)}) {{ {string.Join(", ", settings.OfType<string>())} }},"
            );
        }

        code.Line("    ],");
        code.Line("};");
        code.Line();
        code.Line($"public override {Kernels}.FlowKernel<T> CreateKernel<T>() => new FrgGenKernel<T>();");
    }

    private static GeneratedFile[] Finish(CodeWriter code, ClassShape shape, KernelProgram program)
    {
        if (program.Flow.Table is { } table)
        {
            TableEmitter.Emit(table.Text, code);
        }
        code.Close();
        code.Line();
        KernelEmitter.Emit(program, code);
        var inputs = program.Flow.Inputs;
        return
        [
            new(shape.HintName + ".Flow.g.cs", code.Finish()),
            new(
                shape.HintName + ".Stencils.g.cs",
                StencilEmitter.Emit(shape, Enumerable.Range(0, inputs.Unknowns.Count).Max(inputs.Derivatives))
            ),
        ];
    }
}

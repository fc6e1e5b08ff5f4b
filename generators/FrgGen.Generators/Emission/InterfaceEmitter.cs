using FrgGen.Generators.Declarations;

namespace FrgGen.Generators.Emission;

internal sealed record GeneratedFile(string HintName, string Text);

/// <summary>Prints all that an editor needs to see of a model. It does not depend on the derivation.</summary>
internal static class InterfaceEmitter
{
    /// <summary>The partial method through which the derived part of the class hands over its definition.</summary>
    public const string Hook = "static partial void FrgGenDefine(ref Kernels::FlowDefinition? definition)";

    // The version of what is emitted. It rises whenever an older runtime would misread a new model;
    // docs/reference/files.md lists them.
    private const string Format = "global::System.Reflection.AssemblyMetadata(\"FrgGen.ModelFormat\", \"4\")";

    public static GeneratedFile Emit(ClassShape shape)
    {
        var code = new CodeWriter(shape, " : Frg::IFlowModel", Format);
        code.Open("Kernels::FlowDefinition Frg::IFlowModel.Definition");
        code.Open("get");
        code.Line("Kernels::FlowDefinition? definition = null;");
        code.Line("FrgGenDefine(ref definition);");
        code.Line(
            "return definition ?? throw new Sys::InvalidOperationException(\"The model's declaration has errors.\");"
        );
        code.Close();
        code.Close();
        code.Line();
        code.Line(Hook + ";");
        return new GeneratedFile(shape.HintName + ".g.cs", code.Finish());
    }
}

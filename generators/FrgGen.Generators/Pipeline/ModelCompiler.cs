using FrgGen.Generators.Ansatz;
using FrgGen.Generators.Declarations;
using FrgGen.Generators.Derivation;
using FrgGen.Generators.Emission;
using FrgGen.Generators.Programs;

namespace FrgGen.Generators.Pipeline;

/// <summary>A declaration with what is wrong with it, and for a sound ansatz its truncation.</summary>
internal sealed record CheckedModel(Declaration Declaration, Truncation? Truncation, IReadOnlyList<Fault> Faults)
{
    public bool IsSound => Faults.All(fault => fault.Rule == Rule.Incomplete);
}

/// <summary>The stages from a declaration to C# text. None of them sees Roslyn.</summary>
internal static class ModelCompiler
{
    public const string NoMemory = "The memory ran out in the derivation. Free some, or lower the order.";

    /// <summary>
    /// The quick half, which also runs in the editor: terms → operators → a complete, independent basis.
    /// </summary>
    public static CheckedModel Check(Declaration declaration, CancellationToken cancellation)
    {
        var faults = new List<Fault>();
        var truncation = Guarded(faults, () =>
        {
            if (
                declaration is not AnsatzDeclaration ansatz
                || TruncationBuilder.Build(ansatz, faults) is not { } declared
            )
            {
                return null;
            }

            Normalization.CheckEveryFieldPropagates(declared);
            var warnings = new List<Fault>();
            var complete = BasisCheck.Complete(declared, warnings, cancellation);
            Normalization.Check(complete);
            if (ansatz.Ranks)
            {
                SectorBasis.Check(complete);
            }
            if (ansatz.Dynamics && FrictionBasis.Refusal(complete) is { } refusal)
            {
                throw new FaultException(Rule.InvalidDeclaration, refusal, new Site(SiteKind.Dynamics));
            }

            faults.AddRange(warnings);
            return complete with { LacksOperators = warnings.Count > 0 };
        });
        return new CheckedModel(declaration, truncation, faults);
    }

    /// <summary>The slow half: flow equations → kernel program with its Jacobian → C# text.</summary>
    public static GeneratedFile[] Generate(
        CheckedModel model,
        List<Fault> faults,
        CancellationToken cancellation,
        Action<double>? progress = null
    ) => Guarded<GeneratedFile[]>(faults, () =>
        {
            var flows = Flows(model, progress, cancellation).ToList();
            return
            [
                .. flows.SelectMany(flow => new[] { flow.Flow, flow.Stencils }),
                SnapshotEmitter.Emit(model.Declaration.Shape, flows),
            ];
        }) ?? [];

    /// <summary>
    /// An exception would make the compiler drop every model's output, so each becomes a diagnostic of one model.
    /// </summary>
    public static T? Guarded<T>(List<Fault> faults, Func<T?> stage)
        where T : class
    {
        try
        {
            return stage();
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            faults.Add(
                exception switch
                {
                    FaultException known => known.Fault,
                    OverflowException => new Fault(
                        Rule.Limit,
                        "A number in the derivation outgrew 64 bits. Use simpler fractions in the terms."
                    ),
                    OutOfMemoryException => new Fault(Rule.Limit, NoMemory),
                    _ => new Fault(
                        Rule.InternalError,
                        $"The generator failed on this model, which is a bug in FrgGen: {exception.Message}"
                    ),
                }
            );
            return null;
        }
    }

    /// <summary>The model's own flow, and then those of its friction and its sector.</summary>
    private static IEnumerable<EmittedFlow> Flows(
        CheckedModel model,
        Action<double>? progress,
        CancellationToken cancellation
    )
    {
        if (model.Declaration is WrittenDeclaration written)
        {
            yield return DefinitionEmitter.Written(written, new KernelProgram(WrittenLowering.Lower(written)));
            yield break;
        }

        var (ansatz, truncation) = ((AnsatzDeclaration)model.Declaration, model.Truncation!);

        // A sector is nearly all of the work.
        var statics = Wetterich.Derive(truncation, cancellation, ansatz.Ranks ? null : progress);
        yield return DefinitionEmitter.Derived(ansatz, statics, new KernelProgram(AnsatzLowering.Lower(statics)));
        if (ansatz.Dynamics)
        {
            var friction = new Friction(truncation);
            var program = new KernelProgram(FrictionLowering.Lower(friction));
            yield return DefinitionEmitter.Dynamics(ansatz, statics, friction, program);
        }

        if (ansatz.Ranks)
        {
            var sector = Wetterich.Derive(SectorBasis.Extend(truncation), cancellation, progress);
            yield return DefinitionEmitter.Sector(
                ansatz,
                statics,
                sector,
                new KernelProgram(AnsatzLowering.Lower(sector))
            );
        }
    }
}

using FrgGen.Generators.Ansatz;
using FrgGen.Generators.Declarations;
using FrgGen.Generators.Derivation;
using FrgGen.Generators.Emission;
using FrgGen.Generators.Pipeline;

namespace FrgGen.Compiler;

/// <summary>
/// Stands in for an ansatz that has not been derived. It has all that follows from the declaration, and no kernel. So a
/// call of <see cref="Solver"/> makes its own checks on it, and ends where it would begin to compute.
/// </summary>
internal sealed class ModelOutline : IFlowModel
{
    private ModelOutline(AnsatzDeclaration declaration, Truncation truncation)
    {
        Declaration = declaration;
        var statics = new FlowEquations(truncation, [], [], Wetterich.Channels(truncation), null);
        var description = ModelDescription.OfAnsatz(declaration, statics, LowerBounds(truncation));
        if (declaration.Dynamics)
        {
            var friction = FrictionBasis.Extend(truncation);
            var counts = LowerBounds(friction) with { OfRegulator = 0 };
            description["Dynamics"] = ModelDescription.OfFriction(declaration, statics, friction, counts);
        }

        if (
            declaration.Ranks
            && !truncation.Content.IsDeclared
            && SectorBasis.Refusal(truncation.Content, truncation.Order) is null
        )
        {
            var sector = SectorBasis.Extend(truncation);
            description["Sector"] = ModelDescription.OfSector(declaration, statics, sector, LowerBounds(sector));
        }

        Definition = (FlowDefinition)Materialize(description, typeof(FlowDefinition));
    }

    public AnsatzDeclaration Declaration { get; }

    public FlowDefinition Definition { get; }

    /// <summary>The name of its class, with its namespace and the classes around it.</summary>
    public string FullName =>
        Declaration
            .Shape.FullName.Replace("global::", "", StringComparison.Ordinal)
            .Replace("@", "", StringComparison.Ordinal);

    /// <summary>Null for a hand-written flow, which compiles at once, and for a declaration with errors.</summary>
    public static ModelOutline? Of(Declaration? declaration)
    {
        var faults = new List<Fault>();
        return ModelCompiler.Guarded(faults, () =>
            declaration is AnsatzDeclaration ansatz
            && TruncationBuilder.Build(ansatz, faults) is { } truncation
            && !(ansatz.Dynamics && FrictionBasis.Refusal(truncation) is not null)
                ? new ModelOutline(ansatz, truncation)
                : null
        );
    }

    public static ModelOutline? OfClass(Type type) =>
        type.IsDefined(typeof(AnsatzAttribute), inherit: false) ? Of(AnsatzAttributes.Read(type)) : null;

    /// <summary>Runs a computation on outlines, for the sake of what it refuses.</summary>
    public static void Rehearse(Action computation)
    {
        try
        {
            computation();
        }
        catch (Exception exception) when (!IsRefusal(exception))
        {
            // The checks have passed, and the computation has missed the equations or was cancelled.
        }
    }

    private static bool IsRefusal(Exception exception) =>
        exception
            is SolveException
                or IOException
                or (ArgumentException and not (ArgumentOutOfRangeException or ArgumentNullException));

    /// <summary>
    /// The derivatives by ρ are a lower bound, since only the derivation finds them all. A tadpole has two. A probe
    /// with k radial legs has a loop of two vertices with k/2 of them each, and so k/2 + 1 derivatives of V.
    /// </summary>
    private static DerivativeCounts LowerBounds(Truncation truncation)
    {
        var radialLegs = truncation
            .Couplings.Take(truncation.Unknowns.Count)
            .Where(coupling => coupling.Sector is null)
            .Max(coupling =>
                coupling.Operator.Summands.Min(summand =>
                    summand.Invariant.Vertices.Count(vertex => vertex.HasBarePartner || !truncation.Content.HasVectors)
                )
            );
        return new(truncation.HasFermions ? truncation.Order : truncation.Unknowns.Max(unknown => unknown.Order), f =>
            truncation.Unknowns[f].Uniform ? 0
            : f == 0 ? Math.Max(2, (radialLegs / 2) + 1)
            : 2
        );
    }

    /// <summary>The value that the compiler would make of the printed description.</summary>
    private static object Materialize(object value, Type type)
    {
        switch (value)
        {
            case Choice choice:
                return Enum.Parse(Nullable.GetUnderlyingType(type) ?? type, string.Join(',', choice.Members));
            case Array items:
                var element = type.GenericTypeArguments[0];
                var list = Array.CreateInstance(element, items.Length);
                items.Cast<object>().Select(item => Materialize(item, element)).ToArray().CopyTo(list, 0);
                return list;
            case Description description:
                var instance = Construct(description, type == typeof(FlowDefinition) ? typeof(WithoutKernel) : type);
                foreach (var (name, setting) in description.Properties)
                {
                    var property = type.GetProperty(name)!;
                    property.SetValue(instance, Materialize(setting, property.PropertyType));
                }

                return instance;
            default:
                return value;
        }
    }

    private static object Construct(Description description, Type type)
    {
        var parameters = type.GetConstructors().SelectMany(constructor => constructor.GetParameters());
        var arguments = description.Arguments.Zip(parameters, (argument, parameter) =>
            Materialize(argument.Value, parameter.ParameterType)
        );
        return Activator.CreateInstance(type, [.. arguments])!;
    }

    private sealed class WithoutKernel : FlowDefinition
    {
        public override FlowKernel<T> CreateKernel<T>() =>
            throw new InvalidOperationException("The model has not been derived yet.");
    }
}

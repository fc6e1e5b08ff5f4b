using FrgGen.Generators.Ansatz;
using FrgGen.Generators.Declarations;
using FrgGen.Generators.Derivation;
using FrgGen.Generators.Pipeline;
using FrgGen.Generators.Programs;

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
        var hasSector =
            declaration.Ranks
            && !truncation.Content.IsDeclared
            && SectorBasis.Refusal(truncation.Content, truncation.Order) is null;
        var channels = Wetterich.Channels(truncation);
        var equations = new FlowEquations(truncation, [], [], channels, null);
        Definition = new WithoutKernel
        {
            Name = declaration.Name,
            Symmetry = Enum.Parse<Symmetry>(declaration.Content.Symmetry),
            Products = declaration.Strict ? VertexProducts.Strict : VertexProducts.Full,
            Projection = (VertexProjection?)truncation.Projection,
            RegulatorDerivatives = truncation.HasFermions
                ? truncation.Order
                : truncation.Unknowns.Max(unknown => unknown.Order),
            Parameters = truncation.HasFermions
                ? [new(Truncation.FermionComponents, Truncation.DefaultFermionComponents)]
                : [],
            Outputs = truncation.HasFermions ? [Unknown.FermionEta] : [],
            UnitKinetics = equations.HasUnitKinetics,
            Functions = Functions(truncation),
            Propagators = [.. channels.Select(channel => Propagator(new DeclaredForm(truncation), channel))],
            Dynamics = declaration.Dynamics ? new WithoutKernel { Name = declaration.Name, Functions = [] } : null,
            Sector = hasSector
                ? new WithoutKernel
                {
                    Name = declaration.Name,
                    Functions = Functions(SectorBasis.Extend(truncation)),
                    Parameters = [new(AnsatzLowering.RankParameter, "1")],
                }
                : null,
        };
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
            declaration is AnsatzDeclaration ansatz && TruncationBuilder.Build(ansatz, faults) is { } truncation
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
    private static FunctionDefinition[] Functions(Truncation truncation)
    {
        var radialLegs = truncation
            .Couplings.Take(truncation.Unknowns.Count)
            .Where(coupling => coupling.Sector is null)
            .Max(coupling =>
                coupling.Operator.Summands.Min(summand =>
                    summand.Invariant.Vertices.Count(vertex => vertex.HasBarePartner || !truncation.Content.HasVectors)
                )
            );
        return
        [
            .. truncation.Unknowns.Select(
                (unknown, f) =>
                    new FunctionDefinition(unknown.Name)
                    {
                        Order = unknown.Order,
                        Fields = unknown.Fields,
                        Derivatives =
                            unknown.Uniform ? 0
                            : f == 0 ? Math.Max(2, (radialLegs / 2) + 1)
                            : 2,
                        Normalized = unknown.Normalized,
                        Fermionic = unknown.IsFermionic,
                        Uniform = unknown.Uniform,
                        Frozen = unknown.Frozen.ToDouble(),
                        Given = unknown.IsGiven,
                        LeastRank = unknown.LeastRank,
                    }
            ),
        ];
    }

    private static PropagatorDefinition Propagator(DeclaredForm form, ChannelEquation channel) =>
        new(
            channel.Count,
            channel.CountPerN,
            [
                .. from term in form.Sum(channel.Inverse)
                let jet = term.Product.Jets.Select(symbol => (Jet?)Jet.Of(symbol)).FirstOrDefault()
                select new PropagatorTerm
                {
                    Factor = term.Factor.ToDouble(),
                    RhoPower = term.Product.RhoPower,
                    YPower = term.YPower,
                    Function = jet?.Coupling,
                    Derivative = jet?.Derivative ?? 0,
                },
            ]
        );

    private sealed class WithoutKernel : FlowDefinition
    {
        public override FlowKernel<T> CreateKernel<T>() =>
            throw new InvalidOperationException("The model has not been derived yet.");
    }
}

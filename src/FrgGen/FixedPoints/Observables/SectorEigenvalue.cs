[assembly: Observable<SectorEigenvalue>]

namespace FrgGen.FixedPoints;

/// <summary>
/// The leading eigenvalue y of the operators of one rank, with the further ones as its spectrum. Their flow is linear and
/// has no η of its own, so its Jacobian at zero, on the fixed point's grid, is its stability matrix.
/// </summary>
internal sealed class SectorEigenvalue(int rank) : Observable("y"), IOptionalObservable
{
    // The number of eigenvalues that 'all' stands for.
    private const int All = 12;

    // A higher one would be a typing error.
    private const int HighestRank = 32;

    public int Rank => rank;

    public override bool IsOutput => false;

    public static Observable? For(FlowDefinition model, SolveOptions options)
    {
        if (options.Rank is not { } rank)
        {
            return null;
        }

        CheckDerivable(model, rank);
        OptionCheck.Require(
            model.Sector is not null,
            $"The ranks of {model.Name} have not been derived. Add [Ranks] to its class, or use ModelCatalog.WithRank."
        );
        NumericsCheck.Check(
            model.Sector!,
            options.Numerics is { } numerics ? numerics with { JacobianPoints = null } : null,
            wholeSpectrum: false
        );
        return new SectorEigenvalue(rank);
    }

    /// <summary>Refuses a rank that a model cannot have.</summary>
    public static void CheckDerivable(FlowDefinition model, int rank)
    {
        model.Require(Abilities.Ranks);
        OptionCheck.Within("rank", rank, 1, HighestRank);
        OptionCheck.Require(
            rank == 1 || model.HasVectors,
            $"{model.Name} has a single field, whose only rank is 1: the odd operators."
        );
    }

    public override int UnknownFunctions(FixedPointProblem problem) =>
        problem.Model.Sector!.Functions.Count(SectorOf(problem).IsUnknown);

    public override Reading Read<T>(FlowSystem<T> fixedPoint, Resolution resolution, SpectrumRequest request)
    {
        var sector = Observables.SystemAbout(fixedPoint, SectorOf(fixedPoint.Problem), resolution);
        var zero = new T[sector.Grid.Layout.Size];
        if (sector.Residual(zero, new T[zero.Length], withPartials: true) is { } failure)
        {
            throw sector.Explain(failure).ToException("in the sector", "Try other numerics.");
        }

        var wanted = new SpectrumRequest(request.Count ?? All, Precise: 1, request.Vectors) { Kinds = request.Kinds };
        var kinds = request.Kinds ? new SectorKinds<T>(fixedPoint, sector.Grid.Layout, rank) : null;
        var modes = wanted.Stability.Modes(sector, zero, resolution, wanted);
        return new(
            default,
            modes.ConvertAll(mode => Perturbation.Of(sector.Grid, mode, wanted.Vectors) with { Kind = kinds?.Of(mode) })
        );
    }

    public override Solution AddTo(
        Solution solution,
        Estimate value,
        Eigenvalue[] spectrum,
        Eigenfunction[] functions
    ) => solution with { Sector = new(rank, spectrum) { Eigenfunctions = functions } };

    private FixedPointProblem SectorOf(FixedPointProblem problem) =>
        problem with
        {
            Model = problem.Model.Sector!,
            Parameters = [rank],
            Rank = rank,
        };
}

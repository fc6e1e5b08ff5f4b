namespace FrgGen.FixedPoints;

/// <summary>Solves for a fixed point and its eigenvalues at one resolution, from a nearby start.</summary>
internal static class GridSolver
{
    // From so many intervals on, rounding at the open end of a uniform grid can keep Newton's method from converging.
    private const int VeryFine = 200;

    // How far past the relevant eigenvalues ω is looked for, and the kinds of a whole spectrum are told.
    private const int ClassifiedModes = 12;

    public static GridSolution Solve(
        FixedPointProblem problem,
        Resolution resolution,
        Precision precision,
        Profile start,
        SpectrumRequest request
    )
    {
        if (precision == Precision.Double)
        {
            return Solve<Real64>(problem, resolution, start, request);
        }

        // The first steps of Newton's method gain nothing from more digits, so extended precision starts where double
        // ends.
        var inDouble = TrySolve(problem, resolution, Precision.Double, start, SpectrumRequest.None);
        return Solve<DoubleDouble>(problem, resolution, inDouble?.Profile ?? start, request);
    }

    /// <summary>Null where <see cref="Solve"/> would throw.</summary>
    public static GridSolution? TrySolve(
        FixedPointProblem problem,
        Resolution resolution,
        Precision precision,
        Profile start,
        SpectrumRequest request
    ) => SolveException.OrNull(() => Solve(problem, resolution, precision, start, request));

    private static GridSolution Solve<T>(
        FixedPointProblem problem,
        Resolution resolution,
        Profile start,
        SpectrumRequest request
    )
        where T : unmanaged, IReal<T>, IArithmetic<T>
    {
        using var workspace = new Workspace();
        var system = new FlowSystem<T>(problem, resolution, workspace);
        var x = system.Grid.Unknowns(start, problem.Model);
        var failure = Newton<T>.Solve(system, x, new NewtonLimits(1e3 * T.Epsilon));
        failure ??= system.Residual(x, new T[x.Length], withPartials: true);
        if (
            failure is not null
            && resolution is { Grid: GridKind.Uniform, Intervals: >= VeryFine, Stencil: >= 5, HasEndCondition: false }
        )
        {
            return Solve<T>(problem, resolution with { HasEndCondition = true }, start, request);
        }

        if (failure is not null)
        {
            throw system
                .Explain(failure.Value)
                .ToException(
                    Invariant($"on {resolution.Intervals} intervals up to rho = {resolution.Extent:G4}"),
                    "Try another extent or number of intervals, or leave the numerics to the solver."
                );
        }

        var profile = system.Grid.ToProfile(x);
        var (modes, knownModes) =
            request.Count == 0
                ? ([], null)
                : Modes(system, x, resolution, request, Anisotropy.IsEnlarged(problem.Model, profile));
        return new(resolution, profile, system.Minimum()?.Widened, modes, BoundaryErrorExponent.Of(system, profile))
        {
            KnownModes = knownModes,
            Observables = request.Observables,
            Readings = [.. request.Observables.Select(observable => observable.Read(system, resolution, request))],
        };
    }

    private static (List<Perturbation> Modes, KnownModes? KnownModes) Modes<T>(
        FlowSystem<T> system,
        T[] x,
        Resolution resolution,
        SpectrumRequest request,
        bool hasEnlargedSymmetry
    )
        where T : unmanaged, IReal<T>, IArithmetic<T>
    {
        var kinds = new ModeKinds<T>(system);
        List<Eigenpair> pairs = [];
        List<Perturbation> Find(SpectrumRequest wanted)
        {
            pairs = request.Stability.Modes(system, x, resolution, wanted);
            return pairs.ConvertAll(mode =>
                Perturbation.Of(system.Grid, mode, wanted.Vectors) with
                {
                    Kind = wanted.Kinds ? kinds.Of(mode) : null,
                    AnisotropicShare =
                        hasEnlargedSymmetry && mode.Vector is { } vector
                            ? Perturbation.AnisotropicShareOf(system.Grid.Layout, vector)
                            : 0,
                }
            );
        }

        var modes = Find(request);
        if (!request.Kinds)
        {
            return (modes, null);
        }

        if (request.Count is not { } count)
        {
            // The whole spectrum comes without vectors, so the leading kinds take a search of their own.
            var leading = SolveException.OrNull(() =>
                Find(new(system.Problem.Relevant + ClassifiedModes, 0) { Kinds = true })
            ) ?? [];
            Perturbation Classified(Perturbation mode) =>
                leading.Find(other => other.Value.DistanceTo(mode.Value) < 1e-4) is { } nearby
                    ? mode with
                    {
                        Kind = nearby.Kind ?? mode.Kind,
                        AnisotropicShare = nearby.AnisotropicShare,
                    }
                    : mode;
            return (modes.ConvertAll(Classified), null);
        }

        // Redundant and transverse modes push ω down the list.
        int OmegaIndex() => modes.FindIndex(mode => mode.CanBeOmega && !mode.LooksSpurious);
        while (OmegaIndex() < 0 && modes.Count == count && count < system.Problem.Relevant + ClassifiedModes)
        {
            count += 3;
            modes = Find(request with { Count = count });
        }

        var precise = Math.Max(request.Precise, OmegaIndex() + 1);
        modes = precise == request.Precise ? modes : Find(request with { Count = count, Precise = precise });
        return (modes, KnownModesOf(system.Grid, pairs, precise));
    }

    private static KnownModes KnownModesOf<T>(Discretization<T> grid, List<Eigenpair> pairs, int precise)
        where T : unmanaged, IReal<T>, IArithmetic<T>
    {
        var sum = new T[grid.Layout.Size];
        foreach (var vector in pairs.Select(pair => pair.Vector!))
        {
            for (var i = 0; i < sum.Length; i++)
            {
                sum[i] += vector[i].Real;
            }
        }

        return new(grid.ToProfile(sum, isPerturbation: true), pairs.ConvertAll(pair => pair.Value.Rough), precise);
    }
}

using FrgGen.Arithmetic;
using FrgGen.Grids;
using FrgGen.Loops;

namespace FrgGen.Equations;

/// <summary>A grid with its extent in ρ itself, a quadrature, and the way to the stability matrix.</summary>
internal sealed record Scheme(GridKind Grid, double Extent, int Intervals, LoopRule Loop)
{
    public int Stencil { get; init; } = 7;

    /// <summary>Whether a uniform grid ends in a condition, and not in the flow as the paper's does.</summary>
    public bool ClosedEnd { get; init; }

    public int? JacobianPoints { get; init; }

    public double Epsilon { get; init; } = 1e-6;

    public static Scheme Of(Problem problem, Numerics numerics, double rho0)
    {
        var closed = numerics is { Nodes: null, Quadrature: QuadratureKind.Gauss, QMax: >= 1 } && LoopRule.HasClosedForm(problem);
        var range = problem.Regulator.EdgePower > 0 ? Math.Min(numerics.QMax, 1) : numerics.QMax;
        return new(numerics.Grid, numerics.RhoMax * rho0, numerics.Intervals, closed ? LoopRule.ClosedForm : new(numerics.Quadrature, numerics.Nodes ?? 35, range))
        {
            Stencil = numerics.Stencil,
            JacobianPoints = numerics.JacobianPoints,
            Epsilon = numerics.Epsilon,
        };
    }

    public Numerics InUnitsOf(double rho0) => new()
    {
        Grid = Grid,
        RhoMax = Math.Round(Extent / rho0, 12),
        Rho0 = rho0,
        Intervals = Intervals,
        Stencil = Stencil,
        Quadrature = Loop.Kind,
        Nodes = Loop.Nodes == 0 ? null : Loop.Nodes,
        QMax = Loop.QMax,
        JacobianPoints = JacobianPoints,
        Epsilon = Epsilon,
    };
}

/// <summary>A model's unknowns on a grid: all that stays the same when the parameters change.</summary>
internal sealed class Discretization<T>
    where T : unmanaged, IReal<T>, IArithmetic<T>
{
    // The points of the polynomial that continues a function past its grid, and the largest share of the grid that they span.
    private const int TailPoints = 5;
    private const double TailShare = 0.25;

    private bool closed;

    public Discretization(Problem problem, Scheme scheme)
    {
        Backend = Backend<T>.For(problem.VectorBits);
        Mesh = new Mesh<T>(scheme.Grid, scheme.Extent, scheme.Intervals);
        Layout = new Layout(problem.Model, Mesh.Count, scheme.Extent);
        var orders = Layout.Functions.Max(function => function.Derivatives);
        Derivatives = scheme.Grid == GridKind.Uniform ? Backend.CreateStencils(problem.Model, Mesh, scheme.Stencil, orders) : new SpectralDerivatives<T>(Backend, Mesh, orders);
        Conditions = [.. Equations.Conditions.AtOrigin<T>(Layout), .. scheme.ClosedEnd ? Equations.Conditions.AtUniformEnd<T>(Layout) : []];
    }

    public Backend<T> Backend { get; }

    public Mesh<T> Mesh { get; }

    public Layout Layout { get; }

    public Derivatives<T> Derivatives { get; }

    /// <summary>The linear conditions that stand in for some unknowns' flows. <see cref="Close"/> completes them.</summary>
    public List<Condition<T>> Conditions { get; }

    /// <summary>Chooses the conditions at the end of the grid, once, from the first partial derivatives computed on it.</summary>
    public void Close(Evaluation.PointFlow<T> flow)
    {
        if (!closed && Derivatives is SpectralDerivatives<T> spectral)
        {
            Conditions.AddRange(Equations.Conditions.AtEnd(Layout, spectral, flow));
        }

        closed = true;
    }

    /// <summary>The unknowns that follow from a condition or the normalization, and not from their own flow.</summary>
    public bool[] Constrained()
    {
        var constrained = new bool[Layout.Size];
        constrained[^1] = Layout.Normalized >= 0;
        Conditions.ForEach(condition => constrained[condition.Index] = true);
        return constrained;
    }

    /// <summary>Where a profile keeps a function of a model, or −1. V and the normalized function are known by their roles too.</summary>
    public static int Find(Profile profile, FlowDefinition model, int function) =>
        profile.IndexOf(model.Functions[function].Name) is >= 0 and var named ? named
        : model.Functions[function].Normalized ? profile.IndexOf(profile.Normalized)
        : -1;

    /// <summary>The unknowns from a profile on any grid. Functions that it lacks take their frozen values.</summary>
    public T[] Unknowns(Profile profile, FlowDefinition model)
    {
        var x = new T[Layout.Size];
        var source = profile.Mesh<T>();
        var share = Math.Clamp(1.5 * ((Mesh.Extent / profile.Extent) - 1), TailShare / 10, TailShare);
        var (tail, ends) = (new Mesh<T>(GridKind.Chebyshev, share * profile.Extent, TailPoints - 1), new T[TailPoints]);
        var tailStart = profile.Extent - tail.Extent;
        for (var f = 0; f < Layout.Functions.Length; f++)
        {
            var values = Find(profile, model, f) is >= 0 and var index ? Real.Narrow<T>(profile.Values[index]) : null;
            for (var j = 0; j < TailPoints && values is not null; j++)
            {
                ends[j] = source.Interpolate(values, tail.Points[j] + tailStart);
            }

            for (var i = 0; i < (Layout.Functions[f].Uniform ? 1 : Mesh.Count); i++)
            {
                var rho = Mesh.Points[i];
                x[Layout.Functions[f].Uniform ? Layout.GridSize + Array.IndexOf(Layout.Scalars, f) : Layout.Index(i, f)] =
                    values is null ? Layout.Functions[f].Frozen
                    : rho.Leading <= profile.Extent * (1 + 1e-6) ? source.Interpolate(values, rho)
                    : tail.Interpolate(ends, rho - tailStart);
            }
        }

        if (Layout.Normalized >= 0)
        {
            x[^1] = T.From(profile.Eta);
        }

        return x;
    }

    /// <summary>The profile of some unknowns. In a perturbation, a normalized constant is 0 and not 1.</summary>
    public Profile ToProfile(ReadOnlySpan<T> x, bool isPerturbation = false)
    {
        var values = new DoubleDouble[Layout.Functions.Length][];
        for (var f = 0; f < values.Length; f++)
        {
            values[f] = new DoubleDouble[Mesh.Count];
            for (var i = 0; i < Mesh.Count; i++)
            {
                values[f][i] = !Layout.Functions[f].Uniform ? x[Layout.Index(i, f)].Widened
                    : f != Layout.Normalized ? x[Layout.GridSize + Array.IndexOf(Layout.Scalars, f)].Widened
                    : isPerturbation ? 0 : 1;
            }
        }

        return new Profile(Mesh.Kind, Mesh.Extent, Layout.Normalized >= 0 ? x[Layout.Size - 1].Widened : 0, Array.ConvertAll(Layout.Functions, function => function.Name), values)
        {
            Normalized = Layout.Normalized >= 0 ? Layout.Functions[Layout.Normalized].Name : null,
        };
    }
}

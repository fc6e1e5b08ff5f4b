using FrgGen.Arithmetic;
using FrgGen.Evaluation;
using FrgGen.Grids;
using FrgGen.Physics;

namespace FrgGen.Equations;

/// <summary>A model's unknowns on a grid: all that stays the same when the parameters change.</summary>
internal sealed class Discretization<T>
    where T : unmanaged, IReal<T>, IArithmetic<T>
{
    // The points of the polynomial that continues a function past its grid, and the largest share of the grid that they
    // span.
    private const int TailPoints = 5;
    private const double TailShare = 0.25;

    private bool closed;

    public Discretization(FixedPointProblem problem, Resolution resolution)
    {
        Backend = Backend<T>.For(problem.VectorBits);
        Mesh = new Mesh<T>(resolution.Grid, resolution.Extent, resolution.Intervals);
        Layout = new UnknownLayout(problem, Mesh.Count, resolution.Extent);
        var orders = Layout.Functions.Max(function => function.Derivatives);
        Derivatives =
            resolution.Grid == GridKind.Uniform
                ? Backend.Create(new Stencils<T>(problem.Model, Mesh, resolution.Stencil, orders))
                : new SpectralDerivatives<T>(Backend, Mesh, orders);
        Conditions =
        [
            .. Equations.Conditions.AtOrigin<T>(Layout),
            .. resolution.ClosedEnd ? Equations.Conditions.AtUniformEnd<T>(Layout) : [],
        ];
    }

    public Backend<T> Backend { get; }

    public Mesh<T> Mesh { get; }

    public UnknownLayout Layout { get; }

    public Derivatives<T> Derivatives { get; }

    /// <summary>
    /// The linear conditions that stand in for some unknowns' flows. <see cref="Close"/> completes them.
    /// </summary>
    public List<Condition<T>> Conditions { get; }

    /// <summary>
    /// Chooses the conditions at the end of the grid, once, from the first partial derivatives computed on it.
    /// </summary>
    public void Close(PointFlow<T> flow)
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

    /// <summary>The unknowns from a profile on any grid. Functions that it lacks take their frozen values.</summary>
    public T[] Unknowns(Profile profile, FlowDefinition model)
    {
        var x = new T[Layout.Size];
        var source = profile.Mesh<T>();
        foreach (var f in Layout.Unknown)
        {
            var function = Layout.Functions[f];
            var index = profile.IndexOf(model.Functions[f]);
            var valueAt = index < 0 ? _ => function.Frozen : Continued(source, Real.Narrow<T>(profile.Values[index]));
            for (var i = 0; i < (function.Uniform ? 1 : Mesh.Count); i++)
            {
                x[function.Uniform ? Layout.ScalarIndex(f) : Layout.Index(i, f)] = valueAt(Mesh.Points[i]);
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
        var values = new DoubleDouble[Layout.Unknown.Length][];
        foreach (var (place, f) in Layout.Unknown.Index())
        {
            values[place] = new DoubleDouble[Mesh.Count];
            for (var i = 0; i < Mesh.Count; i++)
            {
                values[place][i] =
                    !Layout.Functions[f].Uniform ? x[Layout.Index(i, f)].Widened
                    : f != Layout.Normalized ? x[Layout.ScalarIndex(f)].Widened
                    : isPerturbation ? 0
                    : 1;
            }
        }

        return new Profile(
            Mesh.Kind,
            Mesh.Extent,
            Layout.Normalized >= 0 ? x[Layout.Size - 1].Widened : 0,
            Array.ConvertAll(Layout.Unknown, f => Layout.Functions[f].Name),
            values
        )
        {
            Normalized = Layout.Normalized >= 0 ? Layout.Functions[Layout.Normalized].Name : null,
        };
    }

    /// <summary>
    /// Interpolates a function of another grid. Past that grid's end, a polynomial through its last stretch continues
    /// it.
    /// </summary>
    private Func<T, T> Continued(Mesh<T> source, T[] values)
    {
        var share = Math.Clamp(1.5 * ((Mesh.Extent / source.Extent) - 1), TailShare / 10, TailShare);
        var tail = new Mesh<T>(GridKind.Chebyshev, share * source.Extent, TailPoints - 1);
        var tailStart = source.Extent - tail.Extent;
        var tailValues = Array.ConvertAll(tail.Points, point => source.Interpolate(values, point + tailStart));
        return rho =>
            rho.Leading <= source.Extent * (1 + 1e-6)
                ? source.Interpolate(values, rho)
                : tail.Interpolate(tailValues, rho - tailStart);
    }
}

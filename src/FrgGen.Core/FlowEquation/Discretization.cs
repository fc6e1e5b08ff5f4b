namespace FrgGen.FlowEquation;

/// <summary>A model's unknowns on a grid: all that stays the same when the parameters change.</summary>
internal sealed class Discretization<T>
    where T : unmanaged, IReal<T>, IArithmetic<T>
{
    private bool hasEndConditions;

    public Discretization(FixedPointProblem problem, Resolution resolution, Workspace? workspace = null)
    {
        Backend = Backend<T>.For(problem.VectorBits, workspace);
        Mesh = new Mesh<T>(resolution.Grid, resolution.Extent, resolution.Intervals);
        Layout = new UnknownLayout(problem, Mesh.Count, resolution.Extent);
        var orders = Layout.Functions.Max(function => function.Derivatives);
        Derivatives =
            resolution.Grid == GridKind.Uniform
                ? Backend.Create(new Stencils<T>(problem.Model, Mesh, resolution.Stencil, orders))
                : new SpectralDerivatives<T>(
                    Backend,
                    Mesh,
                    orders,
                    problem.Shared.Get((resolution.Intervals * 100) + orders, () =>
                        new ChebyshevTables<T>(resolution.Intervals, orders)
                    )
                );
        Conditions =
        [
            .. Conditions<T>.AtOrigin(Layout),
            .. resolution.HasEndCondition ? Conditions<T>.AtUniformEnd(Layout) : [],
        ];
    }

    /// <summary>On any mesh, with its own derivatives and no conditions. The functions change over the length `unit`.</summary>
    public Discretization(FixedPointProblem problem, Mesh<T> mesh, Derivatives<T> derivatives, double unit) =>
        (Backend, Mesh, Layout, Derivatives, Conditions) = (
            Backend<T>.For(problem.VectorBits),
            mesh,
            new(problem, mesh.Count, unit),
            derivatives,
            []
        );

    public Backend<T> Backend { get; }

    public Mesh<T> Mesh { get; }

    public UnknownLayout Layout { get; }

    public Derivatives<T> Derivatives { get; }

    /// <summary>
    /// The linear conditions that stand in for some unknowns' flows. <see cref="AddEndConditions"/> completes them.
    /// </summary>
    public List<Condition<T>> Conditions { get; }

    /// <summary>
    /// Chooses the conditions at the end of the grid, once, from the first partial derivatives computed on it.
    /// </summary>
    public void AddEndConditions(PointFlow<T> flow)
    {
        if (!hasEndConditions && Derivatives is SpectralDerivatives<T> spectral)
        {
            Conditions.AddRange(Conditions<T>.AtEnd(Layout, spectral, flow));
        }

        hasEndConditions = true;
    }

    /// <summary>The unknowns that follow from a condition or the normalization, and not from their own flow.</summary>
    public bool[] Constrained()
    {
        var constrained = new bool[Layout.Size];
        constrained.AsSpan(Layout.FirstEta).Fill(true);
        Conditions.ForEach(condition => constrained[condition.Index] = true);
        return constrained;
    }

    /// <summary>The unknowns from a profile on any grid. Functions that it lacks take their frozen values.</summary>
    public T[] Unknowns(Profile profile, FlowDefinition model)
    {
        var x = new T[Layout.Size];
        var isOwnGrid =
            (profile.Grid, profile.Extent, profile.Intervals + 1, profile.Shares)
            == (Mesh.Kind, Mesh.Extent, Mesh.Count, Mesh.Shares);
        var transfer = new Transfer<T>(isOwnGrid ? Mesh : profile.Mesh<T>(), Mesh);
        foreach (var f in Layout.Unknown)
        {
            var function = Layout.Functions[f];
            var index = profile.IndexOf(model.Functions[f]);
            var values =
                index < 0 ? null
                : profile.Exact is { } exact
                    ? Array.ConvertAll(Mesh.Points, rho => (T)exact(function.Name, rho.Leading))
                : transfer.Apply(Real.Narrow<T>(profile.Values[index]));
            var (first, stride) = function.Uniform
                ? (Layout.ScalarIndex(f), 0)
                : (Layout.Index(0, f), Layout.OnGrid.Length);
            for (var i = 0; i < (function.Uniform ? 1 : Mesh.Count); i++)
            {
                x[first + (i * stride)] = values?[i] ?? function.Frozen;
            }
        }

        foreach (var f in Layout.Normalized)
        {
            x[Layout.ScalarIndex(f)] = T.From(profile.Etas.ElementAtOrDefault(Layout.Functions[f].AnomalousDimension));
        }

        return x;
    }

    /// <summary>The profile of some unknowns. In a perturbation, a normalized constant is 0 and not 1.</summary>
    public Profile ToProfile(ReadOnlySpan<T> x, bool isPerturbation = false)
    {
        var values = new DoubleDouble[Layout.Unknown.Length][];
        for (var place = 0; place < values.Length; place++)
        {
            var f = Layout.Unknown[place];
            var row = values[place] = new DoubleDouble[Mesh.Count];
            if (Layout.Functions[f].Uniform)
            {
                Array.Fill(
                    row,
                    !Layout.Functions[f].Normalized ? x[Layout.ScalarIndex(f)].Widened
                        : isPerturbation ? 0
                        : 1
                );
                continue;
            }

            for (int i = 0, at = Layout.Index(0, f); i < row.Length; i++, at += Layout.OnGrid.Length)
            {
                row[i] = x[at].Widened;
            }
        }

        var etas = new DoubleDouble[PointFlow<T>.CountEtas(Layout.Functions)];
        foreach (var f in Layout.Normalized)
        {
            etas[Layout.Functions[f].AnomalousDimension] = x[Layout.ScalarIndex(f)].Widened;
        }

        var names = Array.ConvertAll(Layout.Unknown, f => Layout.Functions[f].Name);
        return new Profile(Mesh.Kind, Mesh.Extent, etas, names, values)
        {
            Shares = Mesh.Shares,
            Normalized = Layout.Normalized is [var first, ..] ? Layout.Functions[first].Name : null,
        };
    }
}

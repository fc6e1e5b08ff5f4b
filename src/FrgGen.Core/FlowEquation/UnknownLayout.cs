namespace FrgGen.FlowEquation;

/// <summary>
/// The order of the unknowns: the functions' values point by point, which makes the Jacobian banded; then the flowing
/// constants; then an anomalous dimension for each normalized function. A normalized constant is 1 and no unknown: its
/// place is that of its anomalous dimension.
/// </summary>
internal sealed class UnknownLayout
{
    public UnknownLayout(FixedPointProblem problem, int points, double extent)
    {
        (Functions, Points) = ([.. problem.Model.Functions], points);
        var all = Unknown = [.. Enumerable.Range(0, Functions.Length).Where(f => problem.IsUnknown(Functions[f]))];
        OnGrid = [.. all.Where(f => !Functions[f].Uniform)];
        Normalized = [.. all.Where(f => Functions[f].Normalized).OrderBy(f => Functions[f].AnomalousDimension)];
        Scalars = [.. all.Where(f => Functions[f] is { Uniform: true, Normalized: false }), .. Normalized];
        Pinned = Array.FindAll(Normalized, f => !Functions[f].Uniform);

        // A function in front of m fields is of the size ρ^(1 − m/2). Powers of two scale without rounding.
        var unit = Math.ILogB(extent / 3);
        Scales = new double[Size];
        for (var i = 0; i < Size; i++)
        {
            Scales[i] = Math.ScaleB(1, unit * ((Functions[FunctionOf(i)].Fields / 2) - 1));
        }
    }

    public FunctionDefinition[] Functions { get; }

    public int Points { get; }

    /// <summary>The normalized functions, in the order of their anomalous dimensions.</summary>
    public int[] Normalized { get; }

    /// <summary>Those of them that depend on ρ, and are held at 1 at one point.</summary>
    public int[] Pinned { get; }

    /// <summary>The functions that have unknowns. Only a sector has others.</summary>
    public int[] Unknown { get; }

    /// <summary>Those of them that depend on ρ.</summary>
    public int[] OnGrid { get; }

    /// <summary>For each unknown after the grid's, the function that it belongs to.</summary>
    public int[] Scalars { get; }

    /// <summary>The factor that makes each unknown of order one.</summary>
    public double[] Scales { get; }

    public int GridSize => Points * OnGrid.Length;

    public int Size => GridSize + Scalars.Length;

    /// <summary>The place of the first anomalous dimension. They are the last unknowns.</summary>
    public int FirstEta => Size - Normalized.Length;

    public int Index(int point, int function) => (point * OnGrid.Length) + Array.IndexOf(OnGrid, function);

    /// <summary>The unknown of a uniform function, or the anomalous dimension of a normalized one.</summary>
    public int ScalarIndex(int function) => GridSize + Array.IndexOf(Scalars, function);

    public int FunctionOf(int index) => index < GridSize ? OnGrid[index % OnGrid.Length] : Scalars[index - GridSize];
}

namespace FrgGen.Flows;

/// <summary>
/// Places the points of a graded grid so that each has about the same error. They crowd where the functions bend, and thin
/// out geometrically where those are smooth or hidden.
/// </summary>
internal static class GridPoints
{
    /// <summary>
    /// A new grid aims at this share of the allowed error, so that it lasts for some steps. A step that ends above it by the root
    /// of that factor is taken again on a finer grid.
    /// </summary>
    public const double Aim = 0.1;

    // Neighbouring cells differ by at most this share. That is seven points for each e-fold of ρ.
    private const double Grading = 0.15;

    // The estimate of the error is the leading term of a series, and is trusted to change a spacing by at most this factor.
    private const double MaxChange = 2;

    /// <summary>The first grid: as thin as the grading allows, from a spacing that resolves some length.</summary>
    public static Mesh<Real64> Geometric(double length, double extent, int stencil) =>
        Spread([0, extent], [Grading * length, Grading * (length + extent)], stencil);

    /// <summary>For each point, the largest error of any function's stencil, in units of what the accuracy allows.</summary>
    public static double[] Roughness(MovingGridSystem system, Real64[] x, double[] weights, double allowed)
    {
        var (layout, roughness) = (system.Grid.Layout, new double[system.Grid.Mesh.Count]);
        for (var i = 0; i < layout.GridSize && system.Grid.Derivatives is GradedStencils stencils; i++)
        {
            var (point, place) = Math.DivRem(i, layout.OnGrid.Length);

            // The higher functions are small corrections, and need two digits fewer.
            var share = layout.Functions[layout.OnGrid[place]].Order > 2 ? 0.01 : 1;

            // The stencils at the outer end are one-sided and less accurate, but the drift takes their errors out of the grid.
            var error = stencils.Error(
                Math.Min(point, layout.Points - 1 - (stencils.Width / 2)),
                x.AsSpan(place),
                layout.OnGrid.Length
            );
            roughness[point] = Math.Max(roughness[point], share * error * weights[i] / allowed);
        }

        return roughness;
    }

    /// <summary>The grid that would have the roughness aimed at, as distances from its first point.</summary>
    /// <param name="distances">The present points.</param>
    /// <param name="roughness">The roughness at each.</param>
    /// <param name="ends">The first and the last that are kept.</param>
    /// <param name="length">No cell at the start of the grid grows beyond what resolves this length.</param>
    /// <param name="stencil">The width of the stencils, which is the order of their error.</param>
    public static Mesh<Real64> Adapted(
        double[] distances,
        double[] roughness,
        (int First, int Last) ends,
        double length,
        int stencil
    )
    {
        var places = Array.ConvertAll(distances[ends.First..(ends.Last + 1)], own => own - distances[ends.First]);
        double Spacing(int i)
        {
            var (below, above) = (Math.Max(0, i - 1), Math.Min(distances.Length - 1, i + 1));
            var present = (distances[above] - distances[below]) / (above - below);

            // The error passes through zero now and then, so the neighbours count too.
            var factor = Math.Pow(Aim / roughness[below..(above + 1)].Max(), 1.0 / stencil);
            var widest = Math.Max(present, Grading * (length + places[i - ends.First]));
            return Math.Min(widest, present * Math.Clamp(factor, 1 / MaxChange, MaxChange));
        }

        double[] spacings = [.. Enumerable.Range(ends.First, places.Length).Select(Spacing)];
        for (var i = 1; i < places.Length; i++)
        {
            spacings[i] = Math.Min(spacings[i], spacings[i - 1] + (Grading * (places[i] - places[i - 1])));
        }

        for (var i = places.Length - 2; i >= 0; i--)
        {
            spacings[i] = Math.Min(spacings[i], spacings[i + 1] + (Grading * (places[i + 1] - places[i])));
        }

        return Spread(places, spacings, stencil);
    }

    /// <summary>Points at equal steps in ∫ dρ/h, where the spacing h is linear between the places that it is given at.</summary>
    private static Mesh<Real64> Spread(double[] places, double[] spacings, int stencil)
    {
        // A spacing that is exactly constant would make the logarithm 0/0.
        double Slope(int i) =>
            (spacings[i + 1] - spacings[i]) / (places[i + 1] - places[i]) is var slope && Math.Abs(slope) > 1e-6
                ? slope
                : 1e-6;
        var cells = new double[places.Length];
        for (var i = 0; i + 1 < places.Length; i++)
        {
            cells[i + 1] = cells[i] + (Math.Log(1 + (Slope(i) * (places[i + 1] - places[i]) / spacings[i])) / Slope(i));
        }

        var shares = new double[1 + Math.Max(2 * stencil, (int)Math.Ceiling(cells[^1]))];
        for (int point = 1, i = 0; point < shares.Length - 1; point++)
        {
            var wanted = cells[^1] * point / (shares.Length - 1);
            while (cells[i + 1] < wanted)
            {
                i++;
            }

            shares[point] =
                (places[i] + (spacings[i] * (Math.Exp(Slope(i) * (wanted - cells[i])) - 1) / Slope(i))) / places[^1];
        }

        shares[^1] = 1;
        return new(places[^1], shares);
    }
}

using System.Text.Json;
using static FrgGen.Files.JsonInput;

namespace FrgGen.Files;

/// <summary>Functions of ρ in JSON: the keys "rho" and "functions".</summary>
internal static class ProfileJson
{
    public static void OnOwnGrid(Utf8JsonWriter json, Profile profile, Precision precision) =>
        Write(
            json,
            Stretched(profile, profile.Mesh<DoubleDouble>().Points),
            profile.Names.Zip(profile.Values),
            precision
        );

    /// <summary>At evenly spaced points from the origin to the end of the grid, by the grid's own interpolation.</summary>
    public static void Sampled(Utf8JsonWriter json, Profile profile, int count, Precision precision)
    {
        var (mesh, points) = (
            profile.Mesh<DoubleDouble>(),
            new Mesh<DoubleDouble>(GridKind.Uniform, profile.Extent, count - 1).Points
        );
        var values = profile.Values.Select(own => Array.ConvertAll(points, rho => mesh.Interpolate(own, rho)));
        Write(json, Stretched(profile, points), profile.Names.Zip(values), precision);
    }

    /// <summary>The bare action of a flow, but for κ, and its units.</summary>
    public static void Start(Utf8JsonWriter json, FlowOptions flow)
    {
        json.Number("coupling", flow.Coupling);
        json.ObjectOrNull("start", flow.Start, formulas =>
            formulas.ToList().ForEach(entry => json.WriteString(entry.Key, entry.Value))
        );
        json.WriteString("units", Json.Name(flow.Units));
    }

    /// <summary>Reads functions on a grid of some kind. With no kind, any rising points from 0 serve, as in a flow.</summary>
    /// <exception cref="FormatException">The functions do not fit the points, or the points are not the grid's.</exception>
    public static Profile Read(
        JsonElement root,
        GridKind? grid,
        DoubleDouble[] rho,
        JsonElement byName,
        DoubleDouble eta
    )
    {
        var functions = byName.EnumerateObject().ToList();
        DoubleDouble[][] values = [.. functions.Select(function => Numbers(function.Value, function.Name))];
        if (
            rho.Length < 3
            || !(rho[^1].High > 0)
            || values.Length == 0
            || values.Any(function => function.Length != rho.Length)
        )
        {
            throw Damaged("each function must have one value for each point of \"rho\"");
        }

        var maxIntervals =
            grid != GridKind.Chebyshev ? NumericsCheck.MaxUniformIntervals : OptionCheck.MaxChebyshevIntervals;
        if (rho.Length - 1 > maxIntervals)
        {
            throw new FormatException(
                Invariant(
                    $"it is too large: the limit for a {Json.Name(grid ?? GridKind.Uniform)} grid is {maxIntervals} intervals"
                )
            );
        }

        var hasNormalized =
            root.TryGetProperty("normalized", out var normalized) && normalized.ValueKind == JsonValueKind.String;
        Profile On(double[]? shares) =>
            new(grid ?? GridKind.Uniform, rho[^1].High, [eta], [.. functions.Select(function => function.Name)], values)
            {
                Normalized = hasNormalized ? normalized.GetString() : null,
                Shares = shares,
            };
        var rises = rho[0].High == 0 && rho.Zip(rho.Skip(1)).All(pair => pair.First.High < pair.Second.High);
        return On(null).Mesh<DoubleDouble>().Points.Zip(rho, Real.Distance).Max() <= 1e-9 * rho[^1].High ? On(null)
            : grid is null && rises ? On(Array.ConvertAll(rho, point => (point / rho[^1]).High))
            : throw Damaged(
                grid is { } kind ? $"\"rho\" is not a {Json.Name(kind)} grid" : "\"rho\" does not rise from 0"
            );
    }

    private static DoubleDouble[] Stretched(Profile profile, DoubleDouble[] points) =>
        Array.ConvertAll(points, rho => profile.Stretch * rho);

    private static void Write(
        Utf8JsonWriter json,
        DoubleDouble[] points,
        IEnumerable<(string Name, DoubleDouble[] Values)> functions,
        Precision precision
    )
    {
        void Numbers(string name, DoubleDouble[] values) =>
            json.Numbers(name, values.Select(value => precision == Precision.Double ? value.High : value));
        Numbers("rho", points);
        json.Object("functions", () => functions.ToList().ForEach(function => Numbers(function.Name, function.Values)));
    }
}

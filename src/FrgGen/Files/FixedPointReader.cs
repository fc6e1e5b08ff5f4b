using System.Text.Json;
using static FrgGen.Files.JsonInput;

namespace FrgGen.Files;

/// <summary>Reads a saved fixed point, and says what is wrong with one that is damaged.</summary>
internal sealed class FixedPointReader
{
    public const string Format = "frggen-fixed-point";
    public const int Version = 1;

    private readonly JsonElement root;
    private readonly GridKind grid;
    private readonly DoubleDouble[] rho;

    public FixedPointReader(JsonElement root)
    {
        this.root = root;
        CheckFormat();
        grid = Choice<GridKind>(root, "grid");
        rho = Numbers(Member(root, "rho", JsonValueKind.Array), "rho");
        FixedPoint = Functions(Member(root, "functions", JsonValueKind.Object), Number(root, "eta"));
    }

    public Profile FixedPoint { get; }

    /// <inheritdoc cref="JsonInput.Read"/>
    public static T Read<T>(string path, string purpose, Func<FixedPointReader, T> take) =>
        JsonInput.Read(path, purpose, root => take(new(root)));

    public SavedFixedPoint Whole()
    {
        List<Eigenvalue> eigenvalues = [.. Items("eigenvalues").Select(ToEigenvalue)];
        var sector = root.TryGetProperty("sector", out _)
            ? ToSector(Member(root, "sector", JsonValueKind.Object))
            : null;
        var errors = Member(root, "errors", JsonValueKind.Object);
        return new SavedFixedPoint(
            Text(root, "model"),
            Options() with
            {
                Eigenvalues = eigenvalues.Count,
                Rank = sector?.Rank,
            },
            FixedPoint
        )
        {
            Eta = Exponent("eta"),
            Nu = Exponent("nu"),
            Omega = Exponent("omega"),
            Rho0 = Optional(root, "rho0") is { } rho0 ? new(rho0.High, Error(errors, "rho0")) : null,
            Eigenvalues = eigenvalues,
            Outputs = Outputs(),
            Eigenfunctions = Eigenfunctions("eigenvectors"),
            Sector = sector,
        };
    }

    private void CheckFormat()
    {
        if (!HasFormat(root, Format))
        {
            throw new FormatException($"it is not a saved fixed point, since it lacks \"format\": \"{Format}\"");
        }

        CheckVersion(root, Version);
    }

    private JsonElement.ArrayEnumerator Items(string name) => Member(root, name, JsonValueKind.Array).EnumerateArray();

    private Profile Functions(JsonElement byName, DoubleDouble eta) => ProfileJson.Read(root, grid, rho, byName, eta);

    /// <summary>A double is written as the shortest text that gives it, whose further digits mean nothing.</summary>
    private DoubleDouble Computed(JsonElement parent, string name) =>
        Choice<Precision>(root, "precision") == Precision.Double ? Number(parent, name).High : Number(parent, name);

    private Estimate Exponent(string name)
    {
        var budget = Member(Member(root, "error_budget", JsonValueKind.Object), name, JsonValueKind.Object);
        double Of(string source) => Error(budget, source);
        return new(
            Computed(root, name),
            new(Of("compactification"), Of("discretization"), Of("integration"), Of("rounding"), Of("jacobian"))
        );
    }

    private Eigenvalue ToEigenvalue(JsonElement entry)
    {
        Estimate Part(string name) =>
            new(Computed(entry, name), default(ErrorBudget) with { Discretization = Error(entry, "error") });
        var kind =
            entry.TryGetProperty("kind", out var text)
            && Enum.TryParse<EigenvalueKind>(text.ToString(), ignoreCase: true, out var known)
                ? known
                : (EigenvalueKind?)null;
        return new(Part("re"), Part("im")) { Kind = kind };
    }

    private Eigenfunction[] Eigenfunctions(string name)
    {
        Profile Part(JsonElement vector, string part) => Functions(Member(vector, part, JsonValueKind.Object), eta: 0);
        return [.. Items(name).Select(vector => new Eigenfunction(Part(vector, "re"), Part(vector, "im")))];
    }

    private Sector ToSector(JsonElement sector)
    {
        Eigenvalue[] eigenvalues =
        [
            .. Member(sector, "eigenvalues", JsonValueKind.Array).EnumerateArray().Select(ToEigenvalue),
        ];
        return eigenvalues.Length == 0
            ? throw Damaged("its sector has no eigenvalue")
            : new((int)Number(sector, "rank").High, eigenvalues)
            {
                Eigenfunctions = Eigenfunctions("sector_eigenvectors"),
            };
    }

    /// <summary>The first release wrote no outputs.</summary>
    private Dictionary<string, ValueWithError> Outputs()
    {
        var outputs = root.TryGetProperty("outputs", out _)
            ? Member(root, "outputs", JsonValueKind.Object)
            : (JsonElement?)null;
        ValueWithError Read(JsonElement output) => new(Error(output, "value"), Error(output, "error"));
        return outputs
            ?.EnumerateObject()
            .ToDictionary(entry => entry.Name, entry => Read(Member(outputs.Value, entry.Name, JsonValueKind.Object)))
            ?? [];
    }

    private SolveOptions Options()
    {
        var isAutomatic =
            root.TryGetProperty("automatic", out var automatic) && automatic.ValueKind == JsonValueKind.True;
        return Settings(root) with
        {
            Relevant = (int)Number(root, "relevant").High,
            Precision = Choice<Precision>(root, "precision"),
            Tolerance = Number(root, "tolerance").High,
            Numerics = isAutomatic ? null : FixedNumerics(),
            Start = FixedPoint,
        };
    }

    private Numerics FixedNumerics()
    {
        var paper = new Numerics();
        var nodes = (int?)Optional(root, "nodes")?.High;
        return new Numerics
        {
            Grid = grid,
            RhoMax = Optional(root, "rho_max")?.High ?? FixedPoint.Extent,
            Intervals = FixedPoint.Intervals,
            Stencil = (int?)Optional(root, "stencil")?.High ?? paper.Stencil,
            Quadrature = nodes is null ? paper.Quadrature : Choice<QuadratureKind>(root, "quadrature"),
            Nodes = nodes,
            QMax = Number(root, "q_max").High,
            JacobianPoints = Text(root, "jacobian") is [>= '3' and <= '7' and var digit] ? digit - '0' : null,
            Epsilon = Optional(root, "epsilon")?.High ?? paper.Epsilon,
        };
    }
}

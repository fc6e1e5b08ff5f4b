using System.Text.Json;

namespace FrgGen.Files;

/// <summary>Reads a saved fixed point, and says what is wrong with one that is damaged.</summary>
internal sealed class FixedPointReader
{
    public const string Format = "frggen-fixed-point";
    public const int Version = 1;

    private readonly JsonElement root;
    private readonly GridKind grid;
    private readonly DoubleDouble[] rho;

    private FixedPointReader(JsonElement root)
    {
        this.root = root;
        CheckFormat();
        grid = Choice<GridKind>("grid");
        rho = Numbers(Member(root, "rho", JsonValueKind.Array), "rho");
        FixedPoint = Functions(Member(root, "functions", JsonValueKind.Object), Number(root, "eta"));

        var maxIntervals =
            grid == GridKind.Uniform ? OptionCheck.MaxUniformIntervals : OptionCheck.MaxChebyshevIntervals;
        if (FixedPoint.Intervals > maxIntervals)
        {
            throw new FormatException(
                Invariant($"it is too large: the limit for a {Json.Name(grid)} grid is {maxIntervals} intervals")
            );
        }

        if (FixedPoint.Mesh<DoubleDouble>().Points.Zip(rho, Real.Distance).Max() > 1e-9 * FixedPoint.Extent)
        {
            throw Damaged($"\"rho\" is not a {Json.Name(grid)} grid");
        }
    }

    public Profile FixedPoint { get; }

    /// <param name="path">The file.</param>
    /// <param name="purpose">What the caller wants to do with it, for a message.</param>
    /// <param name="take">Takes what is wanted from the open file.</param>
    public static T Read<T>(string path, string purpose, Func<FixedPointReader, T> take)
    {
        ArgumentNullException.ThrowIfNull(path);
        var text = TextFile.Read(path, SizeLimit.FixedPoint).Replace('\u00A0', ' ');
        try
        {
            using var document = JsonDocument.Parse(text, new JsonDocumentOptions { AllowDuplicateProperties = false });
            return take(new FixedPointReader(document.RootElement));
        }
        catch (JsonException exception)
        {
            var cause =
                string.IsNullOrWhiteSpace(text) ? "it is empty"
                : !text.TrimStart().StartsWith('{') ? "it is not JSON, and so not a file that --save wrote"
                : exception.LineNumber is { } line ? $"its JSON is truncated or damaged at line {line + 1}"
                : "it is damaged: a key appears twice";
            throw new IOException($"Cannot {purpose} '{path}': {cause}.", exception);
        }
        catch (FormatException exception)
        {
            throw new IOException($"Cannot {purpose} '{path}': {exception.Message}.", exception);
        }
    }

    public SavedFixedPoint Whole()
    {
        List<Eigenvalue> eigenvalues = [.. Items("eigenvalues").Select(ToEigenvalue)];
        var sector = root.TryGetProperty("sector", out _)
            ? ToSector(Member(root, "sector", JsonValueKind.Object))
            : null;
        var errors = Member(root, "errors", JsonValueKind.Object);
        return new SavedFixedPoint(
            Text("model"),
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

    private static FormatException Damaged(string how) => new("it is damaged: " + how);

    private static JsonElement Member(JsonElement parent, string name, JsonValueKind kind) =>
        parent.ValueKind == JsonValueKind.Object
        && parent.TryGetProperty(name, out var member)
        && member.ValueKind == kind
            ? member
            : throw Damaged($"\"{name}\" is missing, or is not of the type {Json.Name(kind)}");

    private static DoubleDouble ToNumber(JsonElement element, string name) =>
        element.ValueKind == JsonValueKind.Number && DecimalText.TryParse(element.GetRawText(), out var value)
            ? value
            : throw Damaged($"\"{name}\" holds something that is not a finite number");

    private static DoubleDouble Number(JsonElement parent, string name) =>
        ToNumber(Member(parent, name, JsonValueKind.Number), name);

    private static DoubleDouble? Optional(JsonElement parent, string name) =>
        parent.TryGetProperty(name, out var member) && member.ValueKind != JsonValueKind.Null
            ? ToNumber(member, name)
            : null;

    /// <summary>A bare solve does not know its errors.</summary>
    private static double Error(JsonElement parent, string name) => Optional(parent, name)?.High ?? double.NaN;

    private static DoubleDouble[] Numbers(JsonElement array, string name) =>
        array.ValueKind == JsonValueKind.Array
            ? [.. array.EnumerateArray().Select(element => ToNumber(element, name))]
            : throw Damaged($"\"{name}\" is not a list");

    private void CheckFormat()
    {
        if (
            root.ValueKind != JsonValueKind.Object
            || !root.TryGetProperty("format", out var format)
            || format.ToString() != Format
        )
        {
            throw new FormatException(
                $"it is not a saved fixed point, since it lacks \"format\": \"{Format}\". Write one with --save"
            );
        }

        var version = Number(root, "version");
        if (version.High > Version)
        {
            throw new FormatException(
                $"it has format version {version}, which is newer than this frggen's version {Version}. Update frggen"
            );
        }

        if (version != Version)
        {
            throw Damaged($"there is no format version {version}");
        }
    }

    private string Text(string name) => Member(root, name, JsonValueKind.String).GetString()!;

    private JsonElement.ArrayEnumerator Items(string name) => Member(root, name, JsonValueKind.Array).EnumerateArray();

    private T Choice<T>(string name)
        where T : struct, Enum
    {
        string[] names = [.. Enum.GetValues<T>().Select(value => Json.Name(value))];
        var index = Array.IndexOf(names, Text(name));
        return index >= 0
            ? Enum.GetValues<T>()[index]
            : throw Damaged($"\"{name}\" is neither {string.Join(" nor ", names)}");
    }

    private Profile Functions(JsonElement byName, DoubleDouble eta)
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

        var hasNormalized =
            root.TryGetProperty("normalized", out var normalized) && normalized.ValueKind == JsonValueKind.String;
        return new Profile(grid, rho[^1].High, [eta], [.. functions.Select(function => function.Name)], values)
        {
            Normalized = hasNormalized ? normalized.GetString() : null,
        };
    }

    /// <summary>A double is written as the shortest text that gives it, whose further digits mean nothing.</summary>
    private DoubleDouble Computed(JsonElement parent, string name) =>
        Choice<Precision>("precision") == Precision.Double ? Number(parent, name).High : Number(parent, name);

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
        var parameters = Member(root, "parameters", JsonValueKind.Object).EnumerateObject();
        var isAutomatic =
            root.TryGetProperty("automatic", out var automatic) && automatic.ValueKind == JsonValueKind.True;
        return new SolveOptions
        {
            N = Number(root, "N"),
            Dimension = Number(root, "d"),
            Regulator = Regulator.Find(Text("regulator")),
            Alpha = Number(root, "alpha"),
            RhoEta = Number(root, "rho_eta"),
            Relevant = (int)Number(root, "relevant").High,
            Parameters = parameters
                .ToDictionary(entry => entry.Name, entry => ToNumber(entry.Value, entry.Name))
                .AsReadOnly(),
            Precision = Choice<Precision>("precision"),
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
            Quadrature = nodes is null ? paper.Quadrature : Choice<QuadratureKind>("quadrature"),
            Nodes = nodes,
            QMax = Number(root, "q_max").High,
            JacobianPoints = Text("jacobian") is [>= '3' and <= '7' and var digit] ? digit - '0' : null,
            Epsilon = Optional(root, "epsilon")?.High ?? paper.Epsilon,
        };
    }
}

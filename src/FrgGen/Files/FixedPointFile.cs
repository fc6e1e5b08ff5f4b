using System.Text.Json;
using FrgGen.Files;

namespace FrgGen;

/// <summary>What a saved fixed point holds.</summary>
public sealed record SavedFixedPoint
{
    internal SavedFixedPoint(string model, SolveOptions options, Profile fixedPoint) =>
        (Model, Options, FixedPoint) = (model, options, fixedPoint);

    /// <summary>The model's name.</summary>
    public string Model { get; }

    /// <summary>
    /// The options that give this result, with the saved functions as their start. A regulator that is C# code cannot be
    /// saved, and is null here.
    /// </summary>
    public SolveOptions Options { get; }

    /// <summary>The fixed-point functions.</summary>
    public Profile FixedPoint { get; }

    /// <inheritdoc cref="Solution.Eta"/>
    public Estimate Eta { get; internal init; }

    /// <inheritdoc cref="Solution.Nu"/>
    public Estimate Nu { get; internal init; }

    /// <inheritdoc cref="Solution.Omega"/>
    public Estimate Omega { get; internal init; }

    /// <inheritdoc cref="Solution.Rho0"/>
    public ValueWithError? Rho0 { get; internal init; }

    /// <summary>
    /// The eigenvalues. A file has the total of each error, which stands here as that of the discretization.
    /// </summary>
    public IReadOnlyList<Eigenvalue> Eigenvalues { get; internal init; } = [];

    /// <inheritdoc cref="Solution.Outputs"/>
    public IReadOnlyDictionary<string, ValueWithError> Outputs { get; internal init; } =
        new Dictionary<string, ValueWithError>();

    /// <inheritdoc cref="Solution.Sector"/>
    public Sector? Sector { get; internal init; }

    /// <summary>One for each eigenvalue, if the saved solution had them.</summary>
    public IReadOnlyList<Eigenfunction> Eigenfunctions { get; internal init; } = [];
}

/// <summary>
/// Saves and loads fixed points. docs/reference/files.md gives the format, which every later version still opens.
/// </summary>
public static class FixedPointFile
{
    /// <summary>Saves a solution. Only a file that is itself a saved fixed point is replaced.</summary>
    /// <exception cref="IOException">The file may not or cannot be written.</exception>
    public static void Save(Solution solution, string path) =>
        Save(solution, OutputFile.Prepare(path, OutputFileKind.FixedPoint));

    /// <summary>Saves a solution to a place that was checked before it was computed.</summary>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public static void Save(Solution solution, OutputFile file)
    {
        ArgumentNullException.ThrowIfNull(solution);
        ArgumentNullException.ThrowIfNull(file);
        var text = Json.Object(json => Write(json, solution.In(Units.Rescaled)));

        SizeLimit.FixedPoint.CheckOutput(file.Path, text.Length);
        file.Write(text);
    }

    /// <summary>Reads a whole file.</summary>
    /// <exception cref="IOException">The file is missing, damaged, too large, or of a newer version.</exception>
    public static SavedFixedPoint Load(string path) => FixedPointReader.Read(path, "load", reader => reader.Whole());

    /// <summary>
    /// Reads the functions alone, to give as <see cref="SolveOptions.Start"/>. The file needs no other keys.
    /// </summary>
    /// <exception cref="IOException">The file is missing, damaged, too large, or of a newer version.</exception>
    public static Profile LoadStart(string path) =>
        FixedPointReader.Read(path, "start from", reader => reader.FixedPoint);

    private static void Write(Utf8JsonWriter json, Solution solution)
    {
        void Numbers(string name, IEnumerable<DoubleDouble> values) =>
            json.Numbers(
                name,
                values.Select(value => solution.Options.Precision == Precision.Double ? value.High : value)
            );

        void Functions(string name, Profile profile) => json.Object(name, () =>
            {
                foreach (var (function, values) in profile.Names.Zip(profile.Values))
                {
                    Numbers(function, values);
                }
            });

        void Eigenvectors(string name, IEnumerable<Eigenfunction> eigenfunctions) =>
            json.Array(name, eigenfunctions, function =>
            {
                Functions("re", function.Re);
                Functions("im", function.Im);
            });

        json.WriteString("format", FixedPointReader.Format);
        json.WriteNumber("version", FixedPointReader.Version);
        SolutionJson.Write(json, solution);
        json.WriteString("normalized", solution.FixedPoint.Normalized);
        ProfileJson.OnOwnGrid(json, solution.FixedPoint, solution.Options.Precision);
        Eigenvectors("eigenvectors", solution.Eigenfunctions);
        if (solution.Sector is { } sector)
        {
            Eigenvectors("sector_eigenvectors", sector.Eigenfunctions);
        }
    }
}

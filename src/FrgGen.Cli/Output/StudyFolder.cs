using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using FrgGen.Cli.Terminals;

namespace FrgGen.Cli.Output;

/// <summary>The folder of one or more studies: a CSV for each, and an SVG for each figure.</summary>
internal sealed class StudyFolder
{
    private readonly bool force;

    /// <summary>Makes the folder before the work that fills it.</summary>
    public StudyFolder(string path, bool force)
    {
        this.force = force;
        FullName =
            path.Length == 0 || File.Exists(path)
                ? throw new IOException($"--out takes a folder, and '{path}' is not one.")
                : Directory.CreateDirectory(path).FullName;
    }

    public string FullName { get; }

    public static string Summary(IEnumerable<StudyResult> studies, IEnumerable<string> files)
    {
        static JsonObject Entry(StudyFigure figure) =>
            new()
            {
                ["title"] = figure.Figure.Title,
                ["claim"] = figure.Finding.Claim,
                ["measured"] = figure.Finding.Measured,
            };
        return JsonText.Of(
            new()
            {
                ["figures"] = JsonText.List(studies.SelectMany(study => study.Figures).Select(Entry)),
                ["files"] = JsonText.List(files),
            }
        );
    }

    public static string Findings(IEnumerable<StudyResult> studies) =>
        string.Concat(
            from study in studies
            from figure in study.Figures
            select $"{figure.Figure.Title}\n  Paper:    {figure.Finding.Claim}\n  Measured: {figure.Finding.Measured}\n"
        );

    public OutputFile Prepare(string name, OutputFileKind kind) =>
        OutputFile.Prepare(Path.Combine(FullName, name), kind, force);

    /// <summary>
    /// Checks the files that a study will write. A figure's name is that of the study, with an extent or a quantity or
    /// both.
    /// </summary>
    public void Check(StudyKind kind, string prefix = "")
    {
        Prepare(Stem(kind, prefix) + ".csv", OutputFileKind.Study);
        var figure = new Regex($@"^{Regex.Escape(Stem(kind, prefix))}(-[\d.]+)?(-eta|-e\d)?\.svg$");
        foreach (
            var name in Directory
                .EnumerateFileSystemEntries(FullName)
                .Select(entry => Path.GetFileName(entry))
                .Where(name => figure.IsMatch(name))
        )
        {
            Prepare(name, OutputFileKind.Plot);
        }
    }

    /// <summary>Returns the files written.</summary>
    public List<string> Write(Delivery delivery, StudyResult study, string prefix = "") =>
        [
            .. Write(delivery, Stem(study.Kind, prefix) + ".csv", OutputFileKind.Study, () => study.Csv),
            .. study.Figures.SelectMany(figure =>
                Write(delivery, prefix + figure.Name + ".svg", OutputFileKind.Plot, () =>
                    Plot.Svg(Wording.Settings(study.Model, study.Options), figure.Figure)
                )
            ),
        ];

    /// <summary>Returns the file, or none if it could not be written.</summary>
    public string[] Write(Delivery delivery, string name, OutputFileKind kind, Func<string> text) =>
        delivery.Try(() => Prepare(name, kind).Write(text())) ? [Path.Combine(FullName, name)] : [];

    private static string Stem(StudyKind kind, string prefix) => prefix + kind.ToString().ToLowerInvariant();
}

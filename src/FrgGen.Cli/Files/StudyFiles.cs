using FrgGen.Analysis.Studies;
using FrgGen.Cli.Arguments;
using FrgGen.Cli.Output;

namespace FrgGen.Cli.Files;

/// <summary>Writes a study as one CSV, with a row for each case and quantity, and one SVG for each figure.</summary>
internal static class StudyFiles
{
    private const string Header = "study,model,N,d,regulator,alpha,role,rho_max,intervals,stencil,nodes,precision,integral_error,jacobian_points,epsilon,quantity,re,im,error,failure\n";

    /// <summary>Makes the folder before the work that fills it.</summary>
    public static string Folder(string path) =>
        path.Length == 0 || File.Exists(path) ? throw new IOException($"--out takes a folder, and '{path}' is not one.") : Directory.CreateDirectory(path).FullName;

    /// <summary>Returns the files written.</summary>
    public static List<string> Write(Study study, string folder, string prefix = "")
    {
        List<(string Name, string Text)> files =
        [
            (Values.Name(study.Kind) + ".csv", Header + string.Concat(study.Cases.SelectMany(entry => study.Quantities.Select(quantity => Row(study, entry, quantity))))),
            .. study.Figures.Select(figure => (figure.Name + ".svg", Plot.Svg(figure.Figure))),
        ];
        files.ForEach(file => TextFile.Write(Path.Combine(folder, prefix + file.Name), file.Text));
        return [.. files.Select(file => Path.Combine(folder, prefix + file.Name))];
    }

    private static string Row(Study study, Case entry, int quantity)
    {
        var (problem, numerics, value) = (study.Problem, entry.Run?.Numerics ?? entry.Numerics, entry.Value(quantity));
        return entry.Run is not null && value is null ? "" : Csv.Line(
        [
            Values.Name(study.Kind),
            Csv.Text(problem.Model.Name),
            Csv.Number(problem.N),
            Csv.Number(problem.Dimension),
            problem.Regulator.Name,
            Csv.Number(problem.Alpha),
            entry.Reference is null ? "reference" : "case",
            Csv.Number(numerics.RhoMax),
            Csv.Number(numerics.Intervals),
            Csv.Number(numerics.Stencil),
            Csv.Number(numerics.Nodes),
            Values.Name(entry.Precision),
            Csv.Number(entry.IntegralError),
            numerics.JacobianPoints is null ? "analytic" : Csv.Number(numerics.JacobianPoints),
            Csv.Number(numerics.JacobianPoints is null ? null : numerics.Epsilon),
            Study.NameOf(quantity),
            Csv.Number(value?.Re),
            Csv.Number(value?.Im),
            Csv.Number(entry.Error(quantity)),
            Csv.Text(entry.Failure ?? ""),
        ]);
    }
}

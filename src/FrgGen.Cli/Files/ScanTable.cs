using System.Globalization;
using FrgGen.Analysis.Scanning;
using FrgGen.Cli.Arguments;

namespace FrgGen.Cli.Files;

/// <summary>The lines of a scan's CSV. Each row starts with all its settings, by which a later run knows it for its own.</summary>
internal sealed class ScanTable
{
    private readonly Scan scan;
    private readonly SolveOptions options;

    public ScanTable(Scan scan, SolveOptions options)
    {
        (this.scan, this.options) = (scan, options);
        Results = ["eta", "nu", "omega", "rho0", "eta_error", "nu_error", "omega_error", .. Enumerable.Range(1, scan.Labels).SelectMany(i => new[] { $"e{i}_re", $"e{i}_im", $"e{i}_error" })];
        Header = Csv.Line(Settings(0).Select(setting => Csv.Text(setting.Name)).Concat(Results));
    }

    public string Header { get; }

    /// <summary>The columns after the settings, all of them numbers.</summary>
    public string[] Results { get; }

    public string Line(ScanRow row)
    {
        static DoubleDouble? Error(Estimate? estimate) => estimate is { } known ? double.Parse(Output.Digits.Error(known.Error), CultureInfo.InvariantCulture) : null;
        var (solution, eigenvalues) = (row.Solution, row.Tracked.SelectMany(value => new[] { value?.Re.Digits, value?.Im.Digits, Error(value?.Re) }));
        DoubleDouble?[] numbers = [solution.Eta.Digits, solution.Nu.Digits, solution.Omega.Digits, solution.Rho0?.Digits, Error(solution.Eta), Error(solution.Nu), Error(solution.Omega), .. eigenvalues];
        return Prefix(row.Index) + Csv.Line(numbers.Select(Csv.Number));
    }

    /// <summary>The results in a line by column, with NaN for an empty cell. Null if the line is not that row of this scan.</summary>
    public Dictionary<string, double>? Parse(string line, int index)
    {
        var cells = line.StartsWith(Prefix(index), StringComparison.Ordinal) ? line[Prefix(index).Length..].TrimEnd('\n').Split(',') : [];
        var numbers = cells.Select(cell => cell.Length == 0 ? double.NaN : double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : (double?)null).ToList();
        return cells.Length == Results.Length && !numbers.Contains(null) && !cells.Take(3).Contains("") ? Results.Zip(numbers).ToDictionary(cell => cell.First, cell => cell.Second!.Value) : null;
    }

    private string Prefix(int index) => string.Concat(Settings(index).Select(setting => setting.Cell + ","));

    private IEnumerable<(string Name, string Cell)> Settings(int index)
    {
        var problem = scan.ProblemAt(index);
        var numerics = options.Numerics is not { } given ? "automatic" : string.Join(
            ' ',
            Values.Name(given.Grid),
            given.RhoMax,
            given.Intervals,
            given.Stencil,
            Values.Name(given.Quadrature),
            given.Nodes?.ToString(CultureInfo.InvariantCulture) ?? "default",
            given.QMax,
            given.JacobianPoints is { } points ? FormattableString.Invariant($"{points} {given.Epsilon}") : "analytic");
        return
        [
            ("d", Csv.Number(problem.Dimension)),
            ("N", Csv.Number(problem.N)),
            ("alpha", Csv.Number(problem.Alpha)),
            .. problem.Model.Parameters.Select((parameter, i) => ("set_" + parameter.Key, Csv.Number(problem.Parameters[i]))),
            ("model", Csv.Text(problem.Model.Name)),
            ("regulator", problem.Regulator.Name),
            ("rho_eta", Csv.Number(problem.RhoEta)),
            ("relevant", Csv.Number(problem.Relevant)),
            ("precision", Values.Name(options.Precision)),
            ("tolerance", Csv.Number(options.Tolerance)),
            ("numerics", numerics),
        ];
    }
}

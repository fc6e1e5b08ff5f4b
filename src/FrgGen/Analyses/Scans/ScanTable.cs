using System.Globalization;
using System.Numerics;
using FrgGen.Files;
using Cells = System.Collections.Generic.IReadOnlyDictionary<string, string>;

namespace FrgGen.Analyses;

/// <summary>
/// The columns of a scan's CSV. Each row holds all its settings, by which a later run knows it for its own.
/// </summary>
internal sealed class ScanTable
{
    // Errors are rounded up to two digits, and are estimates, so a tenth more does not make them wrong.
    private const double NegligibleRounding = 0.1;

    // The six decimals of printf's %f are the coarsest common format. With fewer, other settings would pass for these.
    private const double CoarsestRounding = 5e-7;

    private const int FewestDigits = 6;

    // A value that is off by more than this share of the step belongs to another scan.
    private const double RoundingPerStep = 0.01;

    private const string OutputPrefix = "output_";

    private readonly ScanPath path;
    private readonly SolveOptions options;
    private readonly string[] results;
    private readonly Observable[] observables;

    public ScanTable(ScanPath path, SolveOptions options)
    {
        (this.path, this.options) = (path, options);
        var labels = Enumerable.Range(1, path.Labels).SelectMany(i => new[] { $"e{i}_re", $"e{i}_im", $"e{i}_error" });
        observables = Observables.Of(Model, options);
        results =
        [
            "eta",
            "nu",
            "omega",
            "rho0",
            "eta_error",
            "nu_error",
            "omega_error",
            .. ColumnsOf(observables.Where(observable => !observable.IsOutput)),
            .. labels,
        ];

        Columns =
        [
            .. Settings(path.ProblemAt(path.Values[0])).Select(setting => setting.Name),
            .. results,
            .. OutputColumns,
        ];
    }

    public IReadOnlyList<string> Columns { get; }

    /// <summary>The columns of the numbers to which the tolerance applies.</summary>
    public IEnumerable<string> Controlled =>
        observables.Where(observable => observable.IsUniversal).Select(ColumnOf).Concat(["eta", "nu", "omega"]);

    private FlowDefinition Model => path.ProblemAt(path.Values[0]).Model;

    private IEnumerable<Observable> Outputs => observables.Where(observable => observable.IsOutput);

    private IEnumerable<string> OutputColumns => ColumnsOf(Outputs);

    private IEnumerable<(string Value, string Error)> ResultsWithErrors =>
        results
            .Concat(Outputs.Select(ColumnOf))
            .Select(name => (Value: name, Error: ErrorColumnOf(name)))
            .Where(columns => columns.Value != columns.Error);

    /// <summary>A result with its error. Both are NaN where the row lacks them.</summary>
    public static ValueWithError Result(Cells row, string column) =>
        new(Number(row, column), Number(row, ErrorColumnOf(column)));

    public static string Header(IEnumerable<string> columns) => Csv.Line(columns.Select(Csv.Text));

    /// <summary>Whether a column of the scan holds text. The others hold numbers.</summary>
    public static bool IsText(string column) => column is "model" or "regulator" or "precision" or "numerics";

    /// <summary>A row in FrgGen's own dialect.</summary>
    public string Line(Cells row) => Csv.Line(Columns.Select(name => Csv.Quoted(row.GetValueOrDefault(name, ""))));

    /// <summary>
    /// Why a file with these columns is not this scan's, if it is not. It may have more columns, in any order.
    /// </summary>
    public string? Mismatch(IReadOnlyList<string> columns)
    {
        var labels = Enumerable.Range(1, columns.Count).TakeWhile(i => columns.Contains($"e{i}_re")).Count();
        if (labels > 0 && labels != path.Labels)
        {
            return Invariant($"it tracks {labels} eigenvalues, and this scan {path.Labels}");
        }

        if (options.Rank is null && columns.Contains("rank") && columns.Contains("y"))
        {
            return "it has a rank, and this scan none";
        }

        // The outputs of a model's author may come and go. Exponents are there because they were asked for.
        var unasked = columns
            .Except(Columns)
            .FirstOrDefault(name =>
                name.StartsWith(OutputPrefix, StringComparison.Ordinal) && columns.Contains(ErrorColumnOf(name))
            );
        if (unasked is not null && Model.Traits.HasCanonicalDimensions)
        {
            return $"it has the exponent {unasked[OutputPrefix.Length..]}, and this scan has not";
        }

        // A model may have gained outputs since the file was begun. The file then goes on without them.
        bool IsSound(string name) =>
            columns.Count(other => other == name) is var count
            && (count == 1 || (count == 0 && ColumnsOf(Outputs.Where(output => !output.IsUniversal)).Contains(name)));
        if (Columns.FirstOrDefault(name => !IsSound(name)) is { } odd)
        {
            return columns.Contains(odd)
                ? $"its header has the column '{odd}' twice"
                : $"its header lacks the column '{odd}'";
        }

        var foreign = columns.FirstOrDefault(name =>
            name.StartsWith("set_", StringComparison.Ordinal) && !Columns.Contains(name)
        );
        return foreign is null ? null : $"it has the column '{foreign}', and this model has no such parameter";
    }

    /// <summary>
    /// Why the settings that a row has are not this scan's at some value of the parameter, if they are not.
    /// </summary>
    /// <param name="row">The row.</param>
    /// <param name="value">The value of the varied parameter.</param>
    /// <param name="varied">The column of that parameter, and the most by which a program may have rounded it.</param>
    public string? OtherSetting(Cells row, DoubleDouble value, (string Column, double Rounding) varied)
    {
        var format = Format(row);
        foreach (var (name, own) in Settings(path.ProblemAt(value)))
        {
            if (
                (name != "relevant" || !path.RecountsRelevant)
                && row.TryGetValue(name, out var written)
                && !AreEqual(written, own, format, name == varied.Column ? varied.Rounding : 0)
            )
            {
                return $"has {name} = {(written.Length > 0 ? written : "nothing")}, where this scan has {name} = {own}";
            }
        }

        return null;
    }

    /// <summary>
    /// The column of the varied parameter may have been rounded on its own, if it shows six decimals anywhere. The
    /// values must stay far apart on that scale.
    /// </summary>
    public (string Column, double Rounding) Varied(IEnumerable<Cells> rows, string parameter)
    {
        var column = Columns.Contains("set_" + parameter) ? "set_" + parameter : parameter;
        var cells = rows.Select(row => row.GetValueOrDefault(column, "")).Where(cell => Parse(cell) is not null);
        var step = path.Values.Count > 1 ? Math.Abs((path.Values[1] - path.Values[0]).High) : 0;
        return (column, WrittenDigits.Finest(cells).Decimals >= FewestDigits ? RoundingPerStep * step : 0);
    }

    /// <summary>Why the results of a row cannot be read, if they cannot.</summary>
    public string? Damage(Cells row)
    {
        var required = Controlled.Except(["nu"]).Append("relevant");
        var damaged = results
            .Concat(OutputColumns.Where(row.ContainsKey))
            .Append("relevant")
            .FirstOrDefault(name => Parse(row[name]) is null && (row[name].Length > 0 || required.Contains(name)));
        return damaged is null ? null : $"is damaged: its {damaged} is '{row[damaged]}', which is not a number";
    }

    /// <summary>Whether a program that saved the file has rounded some result by more than its error allows.</summary>
    public bool HasLostDigits(Cells row)
    {
        // A number with so many digits is as exact as its type.
        var whole = options.Precision == Precision.Double ? 16 : 30;
        return ResultsWithErrors.Any(columns =>
            Parse(row.GetValueOrDefault(columns.Value, "")) is not (null or 0)
            && WrittenDigits.Of(row[columns.Value]) is var digits
            && digits.Significant < whole
            && digits.Rounding > NegligibleRounding * Parse(row.GetValueOrDefault(columns.Error, ""))
        );
    }

    /// <summary>The most by which a result may have been moved when it was written.</summary>
    public double Rounding(Cells row, string name) =>
        Parse(row.GetValueOrDefault(name, "")) is null or 0
            ? Format(row).Rounding
            : WrittenDigits.Of(row[name]).Rounding;

    public Cells ToCells(FixedPointProblem problem, Solution solution, IEnumerable<Eigenvalue?> tracked)
    {
        IEnumerable<DoubleDouble?> Observed(bool areOutputs) =>
            observables
                .Zip(solution.Observed)
                .Where(pair => pair.First.IsOutput == areOutputs)
                .SelectMany(pair => new[] { pair.Second.Value.Digits, RoundedError(pair.Second.Value) });
        DoubleDouble?[] numbers =
        [
            solution.Eta.Digits,
            solution.Nu.Digits,
            solution.Omega.Digits,
            solution.Rho0?.Digits,
            RoundedError(solution.Eta),
            RoundedError(solution.Nu),
            RoundedError(solution.Omega),
            .. Observed(areOutputs: false),
            .. tracked.SelectMany(value => new[] { value?.Re.Digits, value?.Im.Digits, RoundedError(value?.Re) }),
            .. Observed(areOutputs: true),
        ];
        var cells = numbers.Select(number =>
            number is { } known && double.IsFinite(known.High) ? Csv.Number(known) : ""
        );
        return Settings(problem).Concat(results.Concat(OutputColumns).Zip(cells)).ToDictionary();
    }

    public ScanRow ToRow(Cells row, DoubleDouble value)
    {
        TrackedEigenvalue? Labelled(int i) =>
            Parse(row[$"e{i}_re"]) is { } re
                ? new(new Complex(re, Number(row, $"e{i}_im")), Number(row, $"e{i}_error"))
                : null;
        return new ScanRow
        {
            Value = value,
            Relevant = (int)Number(row, "relevant"),
            Outputs = Outputs.ToDictionary(output => output.Name, output => Result(row, ColumnOf(output))).AsReadOnly(),
            Eta = Result(row, "eta"),
            Nu = Result(row, "nu"),
            Omega = Result(row, "omega"),
            Y = options.Rank is null ? null : Result(row, "y"),
            Rho0 = Parse(row["rho0"]),
            Eigenvalues = [.. Enumerable.Range(1, path.Labels).Select(Labelled)],
            Columns = [.. results.Select(name => (name, Number(row, name)))],
            LargestError = Controlled.Max(column => Result(row, column).Error),
        };
    }

    /// <summary>The one of the scan's values that a row is nearest to.</summary>
    public DoubleDouble NearestValue(Cells row, string column)
    {
        var written = Number(row, column);
        var (first, last) = (path.Values[0].High, path.Values[^1].High);
        var index = Math.Round((written - first) / (last - first) * (path.Values.Count - 1));
        return path.Values[double.IsFinite(index) ? (int)Math.Clamp(index, 0, path.Values.Count - 1) : 0];
    }

    private static double? Parse(string cell) =>
        double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
            ? value
            : null;

    private static double Number(Cells row, string column) => Parse(row.GetValueOrDefault(column, "")) ?? double.NaN;

    private static string ColumnOf(Observable observable) =>
        (observable.IsOutput ? OutputPrefix : "") + observable.Name;

    private static string ErrorColumnOf(string column) =>
        column.StartsWith(OutputPrefix, StringComparison.Ordinal)
            ? "error_of_" + column[OutputPrefix.Length..]
            : column.Split('_')[0] + "_error";

    private static IEnumerable<string> ColumnsOf(IEnumerable<Observable> listed) =>
        listed.Select(ColumnOf).SelectMany(column => new[] { column, ErrorColumnOf(column) });

    /// <summary>
    /// A setting may be spelled in another way, be rounded like the results in its row, or be rounded on its own to the
    /// digits that it shows.
    /// </summary>
    private static bool AreEqual(string written, string own, WrittenDigits format, double allowed)
    {
        if (Parse(written) is not { } x || Parse(own) is not { } y)
        {
            // A spreadsheet may drop the apostrophe that keeps text from being a formula.
            static string Bare(string text) => LocalNumber.Narrowed(text).TrimStart('\'');
            return Bare(written).Equals(Bare(own), StringComparison.OrdinalIgnoreCase);
        }

        // Spreadsheets keep 15 digits. The parser of pandas keeps 17 with the leading zeros, which costs small numbers more.
        var parsing = Math.Max(1e-13 * Math.Abs(y), Math.Min(1e-15, 1e-6 * Math.Abs(y)));
        var shown = WrittenDigits.Of(written);
        var alone = shown.Significant >= FewestDigits ? shown.Rounding : Math.Min(shown.Rounding, allowed);
        var rounding = Math.Min(
            Math.Max(format.RoundingOf(y), alone),
            CoarsestRounding * Math.Max(1, 10 * Math.Abs(y))
        );
        return Math.Abs(x - y) <= parsing + rounding;
    }

    /// <summary>Two digits, rounded up.</summary>
    private static DoubleDouble? RoundedError(Estimate? estimate)
    {
        if (estimate is not { Error: > 0 and var error })
        {
            return estimate?.Error;
        }

        var unit = Math.Pow(10, Math.Floor(Math.Log10(error)) - 1);
        return Parse(Invariant($"{Math.Ceiling((error / unit) - 1e-9) * unit:0.0e0}"));
    }

    private static string Describe(Numerics numerics)
    {
        var nodes = numerics.Nodes?.ToString(CultureInfo.InvariantCulture) ?? "default";
        var jacobian = numerics.JacobianPoints is { } points ? Invariant($"{points} {numerics.Epsilon}") : "analytic";
        return Invariant(
            $"{Json.Name(numerics.Grid)} {numerics.RhoMax} {numerics.Intervals} {numerics.Stencil} "
                + $"{Json.Name(numerics.Quadrature)} {nodes} {numerics.QMax} {jacobian}"
        );
    }

    private WrittenDigits Format(Cells row) =>
        WrittenDigits.Finest(
            results.Select(name => row.GetValueOrDefault(name, "")).Where(cell => Parse(cell) is not null)
        );

    private IEnumerable<(string Name, string Cell)> Settings(FixedPointProblem problem) =>
        [
            ("d", Csv.Number(problem.Dimension)),
            ("N", Csv.Number(problem.N)),
            ("alpha", Csv.Number(problem.Alpha)),
            .. problem.Model.Parameters.Select(
                (parameter, i) => ("set_" + parameter.Key, Csv.Number(problem.Parameters[i]))
            ),
            ("model", Csv.Inert(problem.Model.Name)),
            ("regulator", Csv.Inert(problem.Regulator.Name)),
            ("rho_eta", Csv.Number(problem.RhoEta)),
            ("relevant", Csv.Number(problem.Relevant)),
            .. options.Rank is { } rank ? [("rank", Csv.Number(rank))] : Array.Empty<(string, string)>(),
            ("precision", Json.Name(options.Precision)),
            ("tolerance", Csv.Number(options.Tolerance)),
            ("numerics", options.Numerics is { } numerics ? Describe(numerics) : "automatic"),
        ];
}

namespace FrgGen.Analyses;

/// <summary>
/// One run of a scan: takes up the rows of an earlier one, computes the missing ones, and writes each as it comes.
/// </summary>
internal sealed class ScanRun
{
    private readonly SolveOptions options;
    private readonly ScanOptions scan;
    private readonly ScanPath path;
    private readonly ScanTable table;
    private readonly ScanVerdicts verdicts;
    private readonly IProgress<ProgressReport>? progress;
    private readonly List<ScanRow> rows = [];
    private readonly List<Remark> remarks = [];

    // The cells of the rows, for the writer to get if the file fails.
    private readonly List<IReadOnlyDictionary<string, string>> cellsOfRows = [];
    private readonly int start;
    private readonly int end;

    public ScanRun(FixedPointProblem problem, SolveOptions options, ScanOptions scan)
    {
        (this.options, this.scan, progress) = (options, scan, problem.Progress);
        path = new ScanPath(problem with { Progress = null }, options, scan);
        table = new ScanTable(path, options);
        verdicts = new(scan.Parameter, options.Rank);
        var (part, parts) = scan.Shard;
        OptionCheck.Require(
            part >= 1 && part <= parts,
            Invariant($"A shard counts from 1, so I must lie between 1 and N, not {part}/{parts}.")
        );

        OptionCheck.Require(
            !scan.ThroughFolds || parts == 1,
            "A scan through folds does not know its rows in advance, and so cannot be split into shards."
        );

        start = (int)((part - 1L) * scan.Count / parts);
        end = (int)((long)part * scan.Count / parts);
    }

    public ScanResult Run()
    {
        using var file = scan.File is null ? null : new ScanFile(scan.File, table);
        if (file is null)
        {
            scan.Writer?.Write(ScanTable.Header(table.Columns));
        }
        else
        {
            ResumeFrom(file);
        }

        SolveException? failure = null;
        try
        {
            Compute(file);
            failure = CheckAgainstTolerance();
        }
        catch (SolveException ended)
        {
            var kept = scan.ThroughFolds ? $"its {rows.Count} rows" : $"{rows.Count} of its {end - start} rows";
            failure = ended.Reworded($"{ended.Message} The scan keeps {kept}.");
            failure = path.Folds.Count > 0 && !scan.ThroughFolds ? Coded("fold", failure) : failure;
        }
        catch (IOException) when (file?.WriteFailure is not null)
        {
            scan.Writer?.Write(ScanTable.Header(table.Columns));
            cellsOfRows.ForEach(cells => scan.Writer?.Write(table.Line(cells)));
        }

        var first = path.ProblemAt(scan.From);
        var result = new ScanResult(first.Model, first.Describe(options), scan.Parameter)
        {
            Rows = rows,
            Folds = path.Folds,
            Remarks = [.. remarks, .. verdicts.Of(first.Model, rows, path.Folds)],
            Failure = failure,
        };
        return file?.WriteFailure is { } unwritten ? throw new ScanWriteException(result, unwritten) : result;
    }

    private void ResumeFrom(ScanFile file)
    {
        if (file.IsUnguarded)
        {
            remarks.Add(
                Note(
                    "no-lock",
                    $"The file system of '{scan.File!.Path}' has no locks, so nothing keeps a second scan from writing "
                        + $"that file. Give each scan its own."
                )
            );
        }

        var varied = table.Varied(
            file.Rows.Append(file.Unfinished ?? new Dictionary<string, string>()),
            scan.Parameter
        );
        DoubleDouble CheckedValue(IReadOnlyDictionary<string, string> cells, bool isWhole)
        {
            var index = start + rows.Count;
            if (index >= end && !scan.ThroughFolds)
            {
                throw file.Foreign(Invariant($"its row {rows.Count + 1} is past the {end - start} rows of this scan"));
            }

            // Through folds the order of the values is known only once the path has been walked.
            var value = scan.ThroughFolds ? table.NearestValue(cells, varied.Column) : path.Values[index];
            return (table.OtherSetting(cells, value, varied) ?? (isWhole ? table.Damage(cells) : null)) is { } mismatch
                ? throw file.Foreign(Invariant($"its row {rows.Count + 1} {mismatch}"))
                : value;
        }

        foreach (var cells in file.Rows)
        {
            rows.Add(table.ToRow(cells, CheckedValue(cells, isWhole: true)));
            cellsOfRows.Add(cells);
        }

        // A row without a line end is computed anew, but that of another scan must not be dropped.
        if (file.Unfinished is { } unfinished)
        {
            CheckedValue(unfinished, isWhole: false);
        }
    }

    private void Compute(ScanFile? file)
    {
        // The last row of an earlier run is computed again: only its numbers can tell that the model has been edited
        // since. So are the rows that have lost digits.
        var (earlier, restored) = (file?.Rows ?? [], 0);
        var walked = 0;
        foreach (
            var (index, stop) in path.Walk()
                .Take(
                    scan.ThroughFolds ? int.MaxValue
                    : start == end ? 0
                    : end
                )
                .Index()
                .Skip(start)
        )
        {
            if (walked++ < rows.Count && rows[index - start].Value != stop.Value)
            {
                throw file!.Foreign(Invariant($"its row {walked} is not on the path of this scan"));
            }

            verdicts.Add(stop.Point);
            var place = index - start;
            var hasLostDigits = place < earlier.Count && table.HasLostDigits(earlier[place]);
            if (place < earlier.Count - 1 && !hasLostDigits)
            {
                PassOn(SolveException.OrNull(() => RemarksOfKeptRow(stop.Point)) ?? [], stop.Value);
                continue;
            }

            var (solution, tracked) = path.Refine(stop);
            PassOn(solution.Remarks, stop.Value);
            var cells = table.ToCells(stop.Point.Problem, solution, tracked);
            var row = table.ToRow(cells, stop.Value) with { Solution = solution };
            if (place == rows.Count)
            {
                rows.Add(row);
                Write(file, cells);
            }
            else if (!Agree(earlier[place], cells, solution))
            {
                var which = walked == earlier.Count ? "last row" : Invariant($"row {walked}");
                throw file!.Foreign($"its {which} does not agree with this model's result");
            }
            else if (hasLostDigits)
            {
                // A number that is exact is short too, and then stays so.
                restored += table.HasLostDigits(cells) ? 0 : 1;
                (rows[place], cellsOfRows[place]) = (row, cells);
                file!.Replace(place, cells);
            }

            if (walked == earlier.Count)
            {
                file!.SaveReplaced();
                var message =
                    $"{restored} rows of the file had fewer digits than their errors need, and were computed again.";
                remarks.AddRange(restored == 0 ? [] : [Note("rows-recomputed", message)]);
            }

            progress?.Report(new($"Scanning {scan.Parameter}", Math.Min(1, (double)walked / (end - start))));
        }

        if (walked < rows.Count)
        {
            throw file!.Foreign(Invariant($"it has {rows.Count} rows, and this scan {walked}"));
        }

        file?.Complete();
    }

    private void Write(ScanFile? file, IReadOnlyDictionary<string, string> cells)
    {
        if (file is null)
        {
            scan.Writer?.Write(table.Line(cells));
        }
        else
        {
            cellsOfRows.Add(cells);
            file.Append(cells);
        }
    }

    /// <summary>Another machine or release gives other last digits, and a program that saved the file fewer.</summary>
    private bool Agree(
        IReadOnlyDictionary<string, string> written,
        IReadOnlyDictionary<string, string> now,
        Solution solution
    )
    {
        var slack = Math.Clamp(options.Tolerance, 1e-14, 1e-8);
        bool Holds(string column, ValueWithError number) =>
            ScanTable.Result(written, column) is var old
            && Math.Abs(old.Value - number.Value)
                <= (10 * (old.Error + number.Error)) + slack + table.Rounding(written, column);

        // A file of an earlier release may hold the leading eigenvalue for ν, and the first irrelevant one for ω.
        bool IsOfEarlierRelease(string column) =>
            column switch
            {
                "nu" => solution.Crossovers is [{ Eigenvalue: 1 } leading, ..] && Holds(column, leading.Nu),
                "omega" => solution.Eigenvalues.FirstOrDefault(value => value.Re.Value <= 0).Re is var first
                    && Holds(column, new(-first.Value, first.Error)),
                _ => false,
            };
        var differing = table
            .Controlled.Where(column => now[column].Length > 0 && !Holds(column, ScanTable.Result(now, column)))
            .ToList();
        foreach (var column in differing.Where(_ => !table.HasLostDigits(written)))
        {
            remarks.Add(
                Doubt(
                    "rows-of-earlier-release",
                    $"In the {rows.Count} rows that were kept, {column} may belong to "
                        + $"{(column == "nu" ? "an anisotropy" : "a redundant or transverse mode")}, as it does in the last. In the new rows it does not. "
                        + $"Delete the file to compute all anew."
                )
            );
        }

        return differing.TrueForAll(IsOfEarlierRelease);
    }

    /// <summary>A rough solve with the scan's observables tells the doubts of a row that is not computed again.</summary>
    private Remark[] RemarksOfKeptRow(RoughFixedPoint point) =>
        PhysicalRemarks.Of(
            point,
            point.WithKinds(Observables.Of(point.Problem.Model, options), options.Eigenvalues ?? 0)
        );

    /// <summary>Each kind of remark is passed on once, from the first row that has it.</summary>
    private void PassOn(IEnumerable<Remark> ofRow, DoubleDouble value) =>
        remarks.AddRange([
            .. ofRow
                .ExceptBy(remarks.Select(known => known.Code), remark => remark.Code)
                .Select(remark => remark.At($"At {scan.Parameter} = {value}, and perhaps further on")),
        ]);

    /// <summary>Automatic numerics promise the tolerance. With the user's own, missing it is only worth a note.</summary>
    private SolveException? CheckAgainstTolerance()
    {
        var loose = rows.Count(row => row.LargestError > options.Tolerance);
        var message = $"{loose} of the {rows.Count} rows miss the tolerance; their error columns say by how much.";
        remarks.AddRange(loose > 0 && options.Numerics is not null ? [Note("tolerance-missed", message)] : []);
        return loose > 0 && options.Numerics is null
            ? new(Failure.ToleranceNotMet, message + " Use extended precision, or a larger tolerance.")
            : null;
    }
}

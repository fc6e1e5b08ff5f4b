using FrgGen.Cli.Terminals;
using static System.FormattableString;

namespace FrgGen.Cli.Output;

/// <summary>Writes a flow or an equation of state to its files, and then to the terminal.</summary>
internal sealed class FlowReport(Delivery delivery, bool asJson, Dictionary<OutputFileKind, OutputFile> files)
{
    // A table for people shows about so many of the rows.
    private const int ShownRows = 16;

    private readonly Terminal terminal = delivery.Terminal;

    public void Write(FlowResult result)
    {
        var caption = Wording.Describe(result.Model, result.Options) + Wording.Start(result.Flow);
        Save(result.Model, result.Rows, caption, file => FlowFile.Save(result, file));
        Print(result, result.ToJson, caption, () => Table(result));
    }

    private void Table(FlowResult result)
    {
        var every = result.Flow.At is null
            ? Math.Max(1, 5 * (int)Math.Round(result.Rows.Count / (5.0 * ShownRows)))
            : 1;
        string[] Cells(ValueWithError? number) =>
            number is { } known ? [Shown(known, result), Digits.Error(known.Error)] : ["none", ""];
        terminal.Table(
            ["t", "η", "error", "V(0)", "error", "ρ₀", "error"],
            result
                .Rows.Where((_, i) => i % every == 0 || i == result.Rows.Count - 1)
                .Select(row =>
                    (string[])[Invariant($"{row.Time}"), .. Cells(row.Eta), .. Cells(row.V0), .. Cells(row.Rho0)]
                )
        );
        if (result.Model.Traits.IsDimensionful)
        {
            return;
        }

        if (result.Flow.Field is null)
        {
            terminal.Out.WriteLine(
                Invariant($"The phase is {result.Phase.ToString().ToLowerInvariant()} at t = {result.End}.")
            );
        }

        (string Name, ValueWithError? Number)[] limits =
        [
            ("mass", result.Mass),
            ("magnetization", result.Magnetization),
            ("susceptibility", result.Susceptibility),
            ("correlation length", result.CorrelationLength),
            ("stiffness", result.Stiffness),
        ];
        foreach (var (name, limit) in limits)
        {
            if (limit is { } measured)
            {
                terminal.Out.WriteLine(
                    $"At k → 0 the {name} is {Shown(measured, result)}, with an error of {Digits.Error(measured.Error)}."
                );
            }
        }
    }

    public void Write(CriticalResult result)
    {
        var caption = Wording.Describe(result.Model, result.Options) + Wording.Start(result.Flow);
        Save(result.Model, result.Rows, caption + ", critical", file => FlowFile.Save(result, file));
        Print(result, result.ToJson, caption, () => Table(result));
    }

    private void Table(CriticalResult result)
    {
        (string, ValueWithError Number)[] numbers = [("κ", result.Kappa), ("η", result.Eta), ("ν", result.Nu)];
        if (Array.FindAll(numbers, entry => double.IsFinite(entry.Number.Value)) is [_, ..] known)
        {
            Table(result, known);
        }

        terminal.Out.WriteLine(
            result.Transition switch
            {
                Transition.Continuous => "The transition is continuous.",
                Transition.FirstOrder => "The transition is first-order: the flow passes no fixed point.",
                _ => "The order of the transition is undecided: the flow has not settled at a fixed point.",
            }
        );
        terminal.Out.WriteLine($"The search and its errors took {result.Flows} flows.");
    }

    public void Write(EquationOfStateResult result)
    {
        var caption = Wording.Describe(result.Model, result.Options);
        delivery.Write(files.GetValueOrDefault(OutputFileKind.EquationOfState), () => result.ToCsv());
        delivery.Write(files.GetValueOrDefault(OutputFileKind.Scaling), () => result.Scaling.ToCsv());
        delivery.Write(files.GetValueOrDefault(OutputFileKind.Plot), () =>
            Plot.Svg(caption, [.. FlowFigures.BothPhases(result), FlowFigures.ScalingFunction(result)])
        );
        var ratios =
            from entry in result.Ratios.Append(new("z_p", result.Peak))
            where entry.Value is not null
            select (entry.Key, entry.Value.GetValueOrDefault());
        Print(result, result.ToJson, caption, () =>
            Table(result, [("g₄", result.G4), ("r₆", result.R6), ("r₈", result.R8), .. ratios])
        );
    }

    /// <summary>Masses are small and V(0) grows without bound, so those keep their leading digits.</summary>
    private static string Shown(ValueWithError number, ModelResult result)
    {
        var exponent = number.Value == 0 ? 0 : (int)Math.Floor(Math.Log10(Math.Abs(number.Value)));
        var isPlain = exponent is > -4 and < 5 || Math.Abs(number.Value) < number.Error;
        var unit = isPlain ? 1 : Math.Pow(10, exponent);
        return Digits.Value(number.Value / unit, number.Error / unit, result.Options.Tolerance)
            + (isPlain ? "" : $"e{exponent}");
    }

    /// <summary>The JSON if that is asked for, or else a table under its caption, and then the remarks.</summary>
    private void Print(ModelResult result, Func<string> json, string caption, Action table)
    {
        terminal.Out.Write(asJson ? json() : caption + "\n");
        if (!asJson)
        {
            table();
            terminal.Note(result.Caveats);
        }

        terminal.Warn(result.Remarks);
    }

    private void Table(ModelResult result, params (string Symbol, ValueWithError Number)[] numbers) =>
        terminal.Table(
            ["result", "numerical error"],
            numbers.Select(entry =>
                new[] { $"{entry.Symbol} = {Shown(entry.Number, result)}", Digits.Error(entry.Number.Error) }
            )
        );

    /// <summary>
    /// A flow with no row replaces an older file too, which would pass for its result. Only an interruption before the
    /// first row leaves the files as they are.
    /// </summary>
    private void Save(
        Kernels.FlowDefinition model,
        IReadOnlyList<FlowRow> rows,
        string caption,
        Action<OutputFile> saveFunctions
    )
    {
        if (rows.Count > 0 || !terminal.Cancellation.IsCancellationRequested)
        {
            delivery.Write(files.GetValueOrDefault(OutputFileKind.Flow), () => rows.ToCsv());
            delivery.Write(files.GetValueOrDefault(OutputFileKind.Plot), () =>
                Plot.Svg(caption, FlowFigures.Along(model, rows))
            );
            if (files.TryGetValue(OutputFileKind.SavedFlow, out var saved))
            {
                // The file may be the one that this flow continues, and a flow with no row must not cost that.
                if (rows.Count > 0)
                {
                    delivery.Write(saved, saveFunctions);
                }
                else
                {
                    terminal.Warn($"The flow has no rows, so '{saved.Path}' is not written.");
                }
            }
        }
    }
}

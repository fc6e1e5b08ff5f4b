namespace FrgGen.Cli.Output;

/// <summary>Names and settings, as tables and plots state them.</summary>
internal static class Wording
{
    public static string Symbol(string quantity) =>
        quantity switch
        {
            "nu" => "ν",
            "eta" => "η",
            "eta_psi" => "η_ψ",
            "omega" => "ω",
            "g4" => "g₄",
            "r6" => "r₆",
            "r8" => "r₈",
            _ => quantity,
        };

    /// <summary>The first function of an ansatz is the potential's derivative, which a plot calls by that name.</summary>
    public static string Function(FlowDefinition model, string name) =>
        model.Traits.HasPotential && name == model.Functions[0].Name ? "U′" : name;

    /// <summary>The outputs of a hand-written flow keep their author's names.</summary>
    public static string Output(FlowDefinition model, string name) =>
        model.Traits.OutputsAreExponents ? Symbol(name) : name;

    public static string Symbol(AlphaDependence quantity) =>
        quantity is { IsOutput: true, Name: not "eta_psi" } ? quantity.Name : Symbol(quantity.Name);

    /// <summary>The principal point, and then the other extrema.</summary>
    public static IEnumerable<StationaryPoint> Points(AlphaDependence quantity) =>
        quantity.Extrema.Prepend(quantity.Principal).OfType<StationaryPoint>().Distinct();

    /// <summary>The model and its settings, but for the one that is varied.</summary>
    public static string Describe(FlowDefinition model, SolveOptions options, string? varied = null) =>
        $"{model.Name}: {Settings(model, options, varied)}";

    /// <summary>The start of a flow, to follow its settings.</summary>
    public static string Start(FlowOptions flow)
    {
        string?[] parts =
        [
            flow.Coupling is { } coupling ? FormattableString.Invariant($"u = {coupling}") : null,
            .. flow.Start?.Select(entry => $"{entry.Key} = {entry.Value}") ?? [],
            flow.Kappa is { } kappa ? FormattableString.Invariant($"κ = {kappa}") : null,
            flow.Field is { } field ? FormattableString.Invariant($"H = {field}") : null,
            flow.Units == Units.Usual ? "usual units" : null,
        ];
        return string.Concat(parts.OfType<string>().Select(part => ", " + part));
    }

    public static string Settings(FlowDefinition model, SolveOptions options, string? varied = null)
    {
        string? Unless(string name, string text) => name == varied ? null : text;
        string?[] parts =
        [
            model is { Symmetry: Symmetry.Declared, Traits.Fields.CountPerN: 0 }
                ? null
                : Unless("N", $"N = {options.N}"),
            Unless("d", $"d = {options.Dimension}"),
            model.HasLoops ? $"{options.Regulator} regulator" : null,
            model.HasLoops ? Unless("alpha", $"α = {options.Alpha}") : null,
            model.Projection switch
            {
                VertexProjection.TrialMomenta => "projection by trial momenta",
                VertexProjection.EdgeProbes => "projection by edge probes",
                _ => null,
            },
            options.RhoEta == 0 ? null : $"normalized at {options.RhoEta} ρ₀",
            options.Relevant == 1 ? null : $"{options.Relevant} relevant directions",
            options.Rank is { } rank ? $"rank {rank}" : null,
            .. model.Parameters.Select(parameter =>
                Unless(parameter.Key, $"{parameter.Key} = {options.Parameters![parameter.Key]}")
            ),
        ];
        return string.Join(", ", parts.OfType<string>());
    }
}

using System.CommandLine;

namespace FrgGen.Cli.Arguments;

/// <summary>The groups of flags that a command can take beyond N, d, the model's parameters and the threads.</summary>
[Flags]
internal enum FlagGroups
{
    Regulator = 1,
    Alpha = 2,
    Eigenvalues = 4,

    /// <summary>The normalization point, the tolerance and a saved start.</summary>
    Grid = 8,
    Rank = 16,

    /// <summary>The choice among fixed points.</summary>
    Point = 32,
    Precision = 64,
    Numerics = 128,
    AnyGrid = Grid | Point | Precision | Numerics,
    Solve = Regulator | Alpha | Eigenvalues | AnyGrid,
    Flow = Regulator | Alpha | Grid | Numerics,
    EquationOfState = Regulator | Alpha | Grid | Point,
}

/// <summary>The flags that make up a <see cref="SolveOptions"/>.</summary>
internal sealed class SolveFlags
{
    private readonly Option<string?> n,
        dimension,
        threads;
    private readonly Option<string?>? regulator,
        alpha,
        relevant,
        point,
        rank,
        eigenvalues,
        rhoEta,
        precision,
        tolerance,
        from;
    private readonly Option<string[]> parameters = new("--set")
    {
        HelpName = "NAME=VALUE",
        Description = "Set a parameter: Npsi of a model with fermions, or one of a hand-written flow. May be repeated.",
    };
    private readonly Option<bool>? dynamics;
    private readonly NumericsFlags? numerics;

    public SolveFlags(Command command, FlagGroups groups = FlagGroups.Solve)
    {
        Option<string?>? Flag(FlagGroups group, string name, string value, string description) =>
            groups.HasFlag(group) ? command.Flag(name, value, description) : null;
        n = command.Flag("-N", "REAL", "The number of components, from -2 on. [default: 1]");
        dimension = command.Flag("-d", "REAL", "The dimension. [default: 3]");
        regulator = Flag(
            FlagGroups.Regulator,
            "--regulator",
            "NAME|FORMULA",
            "exponential, wetterich, litim, theta2 to theta9, or a shape such as \"y/(exp(y) - 1)\". "
                + "[default: litim for LPA and LPA', else exponential]"
        );
        alpha = Flag(FlagGroups.Alpha, "--alpha", "REAL", "The regulator's prefactor. [default: 1]");
        rhoEta = Flag(
            FlagGroups.Grid,
            "--rho-eta",
            "REAL",
            "Where the normalized function is 1, in units of rho0. [default: 0]"
        );
        relevant = Flag(
            FlagGroups.Point,
            "--relevant",
            "COUNT",
            "Relevant directions: 1 critical, 2 tricritical, ... [default: 1]"
        );
        point = Flag(
            FlagGroups.Point,
            "--point",
            "K",
            "The fixed point with this number in 'frggen points', in place of --relevant."
        );
        dynamics = groups.HasFlag(FlagGroups.Rank)
            ? command.Switch(
                "--dynamics",
                "Add the dynamic exponent z of Model A. Its equation is derived once, and cached."
            )
            : null;
        rank = Flag(
            FlagGroups.Rank,
            "--rank",
            "L",
            "Add the operators of rank L of O(N), or with 1 the odd ones of Z2. They are derived once, and cached."
        );
        command.Options.Add(parameters);
        eigenvalues = Flag(
            FlagGroups.Eigenvalues,
            "--eigenvalues",
            "COUNT|all",
            "How many eigenvalues to report. [default: 5]"
        );
        precision = Flag(
            FlagGroups.Precision,
            "--precision",
            "double|extended",
            "About 16 or 31 digits. [default: double]"
        );
        tolerance = Flag(
            FlagGroups.Grid,
            "--tolerance",
            "REAL",
            groups.HasFlag(FlagGroups.Precision)
                ? "The absolute error wanted in eta, nu and omega. [default: 1e-8]"
                : "The error wanted, from the time step, the grid and the loops together. [default: 1e-8]"
        );
        from = Flag(
            FlagGroups.Grid,
            "--from",
            "FILE",
            "Start from a saved fixed point or the last row of a saved flow, of any grid, precision or order."
        );
        threads = command.Flag(
            "--threads",
            "COUNT",
            "The most threads to use. Results do not depend on it. [default: all cores]"
        );
        numerics = groups.HasFlag(FlagGroups.Numerics) ? new NumericsFlags(command) : null;
    }

    public SolveOptions Read(ParseResult parsed) => Read(parsed, inheritsFromFixedPoint: null).Options;

    /// <summary>The options, and the saved flow that --from names.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="inheritsFromFixedPoint">
    /// Null if a file gives only its functions. Otherwise a saved flow gives the settings that no flag does, and with
    /// true a saved fixed point does so too.
    /// </param>
    public (SolveOptions Options, SavedFlow? Flow) Read(ParseResult parsed, bool? inheritsFromFixedPoint)
    {
        if (point is not null && parsed.GetValue(point) is not null && parsed.GetValue(relevant!) is not null)
        {
            throw new ArgumentException("--point and --relevant both pick the fixed point. Give one of them.");
        }

        var (flow, saved) = parsed.Read(from, (_, path) => FlowFile.Load(path), (null, new()));
        var inherits = inheritsFromFixedPoint is { } always && (always || flow is not null);
        var defaults = inherits ? saved : new SolveOptions();
        var values = Parameters(parsed.GetValue(parameters) ?? []);
        defaults.Parameters?.ToList().ForEach(entry => values.TryAdd(entry.Key, entry.Value));
        if (defaults is { Parameters: not null, Regulator: null } && parsed.GetValue(regulator!) is null)
        {
            throw new ArgumentException(
                "The file's regulator is neither a built-in name nor a formula. Give it with --regulator."
            );
        }

        var options = new SolveOptions
        {
            N = parsed.Read(n, Values.Real, defaults.N),
            Dimension = parsed.Read(dimension, Values.Real, defaults.Dimension),
            Regulator = parsed.Read<Regulator?>(regulator, Values.Regulator, defaults.Regulator),
            Alpha = parsed.Read(alpha, Values.Real, defaults.Alpha),
            RhoEta = parsed.Read(rhoEta, Values.Real, defaults.RhoEta),
            Relevant = parsed.Read(relevant, Values.Whole, defaults.Relevant),
            Point = parsed.Read<int?>(point, (flag, text) => Values.Whole(flag, text), null),
            Dynamics = dynamics is not null && parsed.GetValue(dynamics),
            Rank = parsed.Read<int?>(rank, (flag, text) => Values.Whole(flag, text), null),
            Parameters = values.Count > 0 ? values : null,
            Eigenvalues = parsed.Read(
                eigenvalues,
                (flag, text) => text == "all" ? null : Values.Whole(flag, text),
                defaults.Eigenvalues
            ),
            Precision = parsed.Read(precision, Values.Choice<Precision>, defaults.Precision),
            Tolerance = parsed.Read(tolerance, Values.Double, defaults.Tolerance),
            Threads = parsed.Read(threads, Values.Whole, defaults.Threads),
            Numerics = numerics?.Read(parsed),
            Start = saved.Start,
        };
        return (options, flow);
    }

    /// <summary>Whether the flag for d, N or alpha, or a --set of this name, was given.</summary>
    public bool Sets(ParseResult parsed, string name) =>
        name switch
        {
            "d" => parsed.GetValue(dimension) is not null,
            "N" => parsed.GetValue(n) is not null,
            "alpha" when alpha is not null && parsed.GetValue(alpha) is not null => true,
            _ => Parameters(parsed.GetValue(parameters) ?? []).ContainsKey(name),
        };

    private static Dictionary<string, DoubleDouble> Parameters(string[] assignments)
    {
        var values = new Dictionary<string, DoubleDouble>();
        foreach (var parts in assignments.Select(text => Values.Parts("--set", text, "NAME=VALUE", "g=0.5")))
        {
            if (!values.TryAdd(parts[0], Values.Real("--set " + parts[0], parts[1])))
            {
                throw new ArgumentException($"--set gives '{parts[0]}' twice.");
            }
        }

        return values;
    }
}

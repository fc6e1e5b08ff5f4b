using System.Numerics;

namespace FrgGen.FixedPoints;

/// <summary>The modes of a solve on another grid, from which the same ones are found in half the steps.</summary>
/// <param name="Sum">The sum of their vectors.</param>
/// <param name="Values">Their eigenvalues.</param>
/// <param name="Precise">How many of them, from the top, have the last digits.</param>
internal sealed record KnownModes(Profile Sum, IReadOnlyList<Complex> Values, int Precise);

/// <summary>Which eigenvalues of a fixed point are wanted, and what else is read there.</summary>
/// <param name="Count">How many; null for all.</param>
/// <param name="Precise">How many of them, from the top, to the last digits. The others get a few digits fewer.</param>
/// <param name="Vectors">Whether their vectors are wanted too.</param>
internal sealed record SpectrumRequest(int? Count, int Precise, bool Vectors = false)
{
    /// <summary>No eigenvalues: only the fixed point is wanted.</summary>
    public static SpectrumRequest None { get; } = new(0, 0);

    /// <summary>Whether each eigenvalue's kind is wanted, and as many more eigenvalues as it takes to reach ω.</summary>
    public bool Kinds { get; init; }

    public IReadOnlyList<Observable> Observables { get; init; } = [];

    /// <summary>The method for the eigenvalues.</summary>
    public Stability Stability { get; init; } = new();

    /// <summary>Asks for the counterparts of another solve's modes, in place of the leading ones.</summary>
    public KnownModes? KnownModes { get; private init; }

    /// <summary>What a reported solution needs: the eigenvalues of the options, ω's among them, with their kinds.</summary>
    public static SpectrumRequest ToReport(FixedPointProblem problem, SolveOptions options) =>
        new(
            options.Eigenvalues is { } count ? Math.Max(count, problem.Relevant + 1) : null,
            problem.Relevant + 1,
            options.Eigenfunctions
        )
        {
            Kinds = true,
            Observables = KernelOutput.AllOf(problem.Model),
        };

    /// <summary>Asks for two more eigenvalues, to stand in for those that turn out to belong to the grid.</summary>
    public SpectrumRequest WithSpares() => this with { Count = Count + 2 };

    public SpectrumRequest CounterpartsOf(KnownModes known) =>
        this with
        {
            Count = known.Values.Count,
            Precise = known.Precise,
            Vectors = false,
            Kinds = false,
            KnownModes = known,
        };
}

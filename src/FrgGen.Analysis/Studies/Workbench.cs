using FrgGen.Accuracy;
using FrgGen.Equations;
using FrgGen.Search;
using FrgGen.Spectra;

namespace FrgGen.Analysis.Studies;

/// <summary>What every study starts from: a converged fixed point, its ρ₀ as the unit of extents, and the settings that are not varied.</summary>
internal sealed class Workbench
{
    private readonly SolveOptions options;
    private readonly Progress? progress;
    private readonly Solution converged;

    public Workbench(IFlowModel model, SolveOptions options, Progress? progress, CancellationToken cancellation)
    {
        (this.options, this.progress, Defaults) = (options, progress, options.Numerics ?? new Numerics());
        Problem = Problem.Create(model.Definition, options with { Numerics = Defaults }, cancellation);
        if (Defaults.Grid != GridKind.Uniform)
        {
            throw new ArgumentException("The studies are those of the uniform grid. Leave out the choice of grid.");
        }

        converged = ErrorControl.Refine(Locator.Find(Problem, options.Start), options with { Tolerance = 1e-9, Precision = Precision.Double, Eigenvalues = 5 });
        Unit = FixedNumerics.Unit(converged);
        Quantities = [.. Problem.HasEta ? [-1] : Array.Empty<int>(), 0, 1, 2];
    }

    public Problem Problem { get; }

    /// <summary>The paper's numerics, or the user's.</summary>
    public Numerics Defaults { get; }

    public double Unit { get; }

    /// <summary>η where it is not zero, and the three leading eigenvalues.</summary>
    public IReadOnlyList<int> Quantities { get; }

    public string Subject => Problem.Model.Symmetry == Symmetry.Z2 ? Problem.Model.Name : $"{Problem.Model.Name}, N = {Problem.N}";

    public Case Plan(Numerics numerics, bool isReference = false) => new(numerics, isReference ? Precision.Extended : options.Precision);

    /// <summary>Solves each reference and its cases, on all threads. A case may fail, which is a result too; a reference may not.</summary>
    public List<Case> Solve(IEnumerable<(Case Reference, IEnumerable<Case> Cases)> groups, int eigenvalues = 5)
    {
        var plan = groups.SelectMany((group, g) => group.Cases.Prepend(group.Reference).Select(entry => (Group: g, Case: entry))).ToArray();
        Array.ForEach(plan, entry => OptionCheck.Check(Problem.Model, entry.Case.Numerics, wholeSpectrum: false));
        var (done, gate) = (0, new Lock());
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = options.Threads, CancellationToken = Problem.Cancellation };
        Parallel.ForEach(System.Collections.Concurrent.Partitioner.Create(0, plan.Length, 1), parallel, range =>
        {
            plan[range.Item1].Case = Solve(plan[range.Item1].Case, eigenvalues);
            lock (gate)
            {
                progress?.Invoke(++done, plan.Length);
            }
        });
        return [.. plan.GroupBy(entry => entry.Group, entry => entry.Case).SelectMany(group => group.First() is { Run: not null } reference
            ? group.Skip(1).Select(entry => entry with { Reference = reference }).Prepend(reference)
            : throw new SolveException(Failure.NoConvergence, $"The study's reference solve failed. {group.First().Failure}"))];
    }

    private Case Solve(Case planned, int eigenvalues)
    {
        try
        {
            var scheme = Scheme.Of(Problem, planned.Numerics, Unit);
            var run = FixedNumerics.SolveFrom(Problem with { Threads = 1 }, converged.Run, scheme, planned.Precision, new SpectrumRequest(eigenvalues, eigenvalues));
            var physical = FixedNumerics.WithoutSpurious(run with { Unit = Unit }, converged.Run);
            return physical.Modes.Count == 0 ? planned with { Failure = "Every mode is spurious." } : planned with { Run = physical };
        }
        catch (SolveException exception)
        {
            return planned with { Failure = exception.Message };
        }
    }
}

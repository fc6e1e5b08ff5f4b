using System.Numerics;
using FrgGen.Arithmetic;
using FrgGen.Equations;
using FrgGen.LinearAlgebra;
using FrgGen.Spectra;

namespace FrgGen;

/// <summary>An eigenvalue with, if asked for, the real and imaginary parts of its eigenfunctions.</summary>
internal sealed record Perturbation(WideComplex Value, Profile? Re = null, Profile? Im = null)
{
    /// <summary>The modes of a grid's borders lie far from the real axis, or far above any scaling dimension. Only their drift proves them spurious.</summary>
    public bool LooksSpurious => Math.Abs(Value.Im.High) > 2 + Math.Abs(Value.Re.High / 2) || Value.Re.High > 12;
}

/// <summary>One solve on one discretization. It knows nothing of its own error.</summary>
internal sealed record Run(Scheme Scheme, Profile Profile, DoubleDouble? Rho0, IReadOnlyList<Perturbation> Modes, Suppression Suppression)
{
    // From so many intervals on, rounding at the open end of a uniform grid can keep Newton's method from converging.
    private const int VeryFine = 200;

    /// <summary>The unit of the grid's extent: ρ₀, unless that is at the origin or does not exist.</summary>
    public double Unit { get; init; } = Rho0 is { High: var rho0 } && rho0 > 1e-6 * Scheme.Extent ? rho0 : 1;

    public Numerics Numerics => Scheme.InUnitsOf(Unit);

    public DoubleDouble Eta => Profile.Eta;

    /// <summary>The first steps of Newton's method gain nothing from more digits, so extended precision starts where double ends.</summary>
    public static Run Solve(Problem problem, Scheme scheme, Precision precision, Profile start, SpectrumRequest request) => precision == Precision.Double
        ? Solve<Real64>(problem, scheme, start, request)
        : Solve<DoubleDouble>(problem, scheme, TrySolve(problem, scheme, Precision.Double, start, SpectrumRequest.None)?.Profile ?? start, request);

    /// <summary>Null where <see cref="Solve"/> would throw.</summary>
    public static Run? TrySolve(Problem problem, Scheme scheme, Precision precision, Profile start, SpectrumRequest request)
    {
        try
        {
            return Solve(problem, scheme, precision, start, request);
        }
        catch (SolveException)
        {
            return null;
        }
    }

    /// <summary>The eigenvalue nearest to some value.</summary>
    public WideComplex Nearest(WideComplex value) => Modes.MinBy(mode => mode.Value.DistanceTo(value))!.Value;

    /// <summary>Refuses the Gaussian fixed point, and any with another number of relevant directions.</summary>
    public void CheckIdentity(Problem problem, string advice)
    {
        var relevant = Modes.Count(mode => mode.Value.Re.High > 0);
        var fault = Array.TrueForAll(Profile.Values[0], value => Math.Abs(value.High) < 1e-9) ? "is the Gaussian one"
            : relevant != problem.Relevant ? $"has {(relevant == Modes.Count ? "at least " : "")}{relevant} relevant direction{(relevant == 1 ? "" : "s")}, not {problem.Relevant}"
            : relevant == Modes.Count ? "has no irrelevant direction on this grid"
            : Modes[0].Value.Im != 0 ? "has a complex leading eigenvalue, and so no exponent nu"
            : null;
        if (fault is not null)
        {
            throw new SolveException(Failure.WrongFixedPoint, $"The fixed point found {fault}. {advice}");
        }
    }

    private static Run Solve<T>(Problem problem, Scheme scheme, Profile start, SpectrumRequest request)
        where T : unmanaged, IReal<T>, IArithmetic<T>
    {
        var grid = new Discretization<T>(problem, scheme);
        var system = new FlowSystem<T>(problem, grid, scheme.Loop);
        var x = grid.Unknowns(start, problem.Model);
        if ((Newton.Solve(system, x, 1e3 * T.Epsilon) ?? system.Residual(x, new T[x.Length], withPartials: true)) is { } failure)
        {
            return scheme is { Grid: GridKind.Uniform, Intervals: >= VeryFine, Stencil: >= 5, ClosedEnd: false } ? Solve<T>(problem, scheme with { ClosedEnd = true }, start, request) : throw SolveException.Of(
                failure,
                FormattableString.Invariant($"on {scheme.Intervals} intervals up to rho = {scheme.Extent:G4}"),
                "Try another extent or number of intervals, or leave the numerics to the solver.");
        }

        var (rho0, suppression) = (grid.Mesh.Minimum(system.Potential)?.Widened, Suppression.Of(system.Flow));
        var modes = request.Count == 0 ? [] : Stability.Modes(system, x, scheme, request);
        return new Run(scheme, grid.ToProfile(x), rho0, modes.ConvertAll(mode => ToPerturbation(grid, mode)), suppression);
    }

    /// <summary>Scales an eigenvector to 1 at its largest value in the first third of the grid; further out it grows like a power.</summary>
    private static Perturbation ToPerturbation<T>(Discretization<T> grid, Mode mode)
        where T : unmanaged, IReal<T>, IArithmetic<T>
    {
        var value = T.Epsilon < 1e-20 ? mode.Value : new WideComplex(mode.Value.Re.High, mode.Value.Im.High);
        if (mode.Vector is not { } vector)
        {
            return new(value);
        }

        var inner = grid.Mesh.Points.Count(rho => rho.Leading <= grid.Mesh.Extent / 3);
        var unit = vector.Take(inner * grid.Layout.OnGrid.Length).MaxBy(entry => entry.Magnitude);
        Profile Part(Func<Complex, double> part) => grid.ToProfile([.. vector.Select(entry => (T)part(entry / unit))], isPerturbation: true);
        return new(value, Part(entry => entry.Real), Part(entry => entry.Imaginary));
    }
}

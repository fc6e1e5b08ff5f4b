using System.Numerics;

namespace FrgGen.FixedPoints;

/// <summary>An eigenvalue with, if asked for, its eigenfunction.</summary>
internal sealed record Perturbation(ComplexDoubleDouble Value, Eigenfunction? Function = null)
{
    // No scaling dimension of a scalar theory comes near this.
    private const double LargestPhysical = 12;

    public EigenvalueKind? Kind { get; init; }

    /// <summary>
    /// At the isotropic point of a model with anisotropies, the size of those in the eigenvector beside that of δV. It
    /// is zero at every other point.
    /// </summary>
    public double AnisotropicShare { get; init; }

    /// <summary>Whether it may be the leading correction to scaling.</summary>
    public bool CanBeOmega => Value.Re.High <= 0 && Kind is not (EigenvalueKind.Redundant or EigenvalueKind.Transverse);

    /// <summary>
    /// The modes of a grid's borders lie far from the real axis, or far above any scaling dimension. Only their drift
    /// proves them spurious.
    /// </summary>
    public bool LooksSpurious =>
        Math.Abs(Value.Im.High) > 2 + Math.Abs(Value.Re.High / 2) || Value.Re.High > LargestPhysical;

    /// <summary>The eigenvalue in a spectrum that is nearest to this one.</summary>
    public ComplexDoubleDouble NearestIn(IEnumerable<Perturbation> spectrum) =>
        spectrum.MinBy(mode => mode.Value.DistanceTo(Value))!.Value;

    /// <summary>The share of the anisotropies in an eigenvector, on the inner half of the grid.</summary>
    public static double AnisotropicShareOf(UnknownLayout layout, Complex[] vector)
    {
        var (isotropic, anisotropic) = (0.0, 0.0);
        for (var i = 0; i < vector.Length; i++)
        {
            var (f, isInner) = (layout.FunctionOf(i), i < layout.GridSize / 2 || i >= layout.GridSize);
            var size = isInner && layout.Functions[f].Order == 0 ? vector[i].Magnitude * layout.Scales[i] : 0;
            (isotropic, anisotropic) = f == 0 ? (isotropic + size, anisotropic) : (isotropic, anisotropic + size);
        }

        return anisotropic / (isotropic + anisotropic);
    }

    /// <summary>
    /// Scales an eigenvector, if it is wanted, to 1 at its largest value in the first third of the grid; further out it
    /// grows like a power.
    /// </summary>
    public static Perturbation Of<T>(Discretization<T> grid, Eigenpair mode, bool withFunction)
        where T : unmanaged, IReal<T>, IArithmetic<T>
    {
        var value =
            T.Precision == Precision.Extended
                ? mode.Value
                : new ComplexDoubleDouble(mode.Value.Re.High, mode.Value.Im.High);
        if (!withFunction || mode.Vector is not { } vector)
        {
            return new(value);
        }

        var inner = grid.Mesh.Points.Count(rho => rho.Leading <= grid.Mesh.Extent / 3);
        var unit = vector.Take(inner * grid.Layout.OnGrid.Length).MaxBy(entry => entry.Magnitude);
        Profile Part(Func<Complex, double> part) =>
            grid.ToProfile([.. vector.Select(entry => (T)part(entry / unit))], isPerturbation: true);
        return new(value, new Eigenfunction(Part(entry => entry.Real), Part(entry => entry.Imaginary)));
    }
}

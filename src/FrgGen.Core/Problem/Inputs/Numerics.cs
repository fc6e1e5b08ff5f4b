namespace FrgGen;

/// <summary>The rule for loop integrals.</summary>
public enum QuadratureKind
{
    /// <summary>Gauss-Legendre in a whole dimension, and Gauss-Jacobi in any other.</summary>
    Gauss,

    /// <summary>Simpson's rule, on an odd number of nodes.</summary>
    Simpson,
}

/// <summary>A discretization. The defaults are those of arXiv:2404.18707.</summary>
public sealed record Numerics
{
    /// <summary>The kind of grid.</summary>
    public GridKind Grid { get; init; }

    /// <summary>The end of the grid, in units of <see cref="Rho0"/>.</summary>
    public double RhoMax { get; init; } = 3.5;

    /// <summary>
    /// The unit of <see cref="RhoMax"/>; by default the converged ρ₀. Giving it together with
    /// <see cref="SolveOptions.Start"/> asks for one bare solve on this grid, whose errors are not estimated and read
    /// NaN.
    /// </summary>
    public double? Rho0 { get; init; }

    /// <summary>The number of grid points, less one.</summary>
    public int Intervals { get; init; } = 70;

    /// <summary>The points in a finite difference: 3, 5, 7, 9, 11 or 13.</summary>
    public int Stencil { get; init; } = 7;

    /// <summary>The rule for loop integrals.</summary>
    public QuadratureKind Quadrature { get; init; }

    /// <summary>
    /// The number of quadrature nodes. By default 35, or none where Litim's regulator gives the integrals in closed
    /// form.
    /// </summary>
    public int? Nodes { get; init; }

    /// <summary>The end of the loop integrals in q, unless the regulator ends sooner.</summary>
    public double QMax { get; init; } = 5;

    /// <summary>3, 5 or 7 for a stability matrix by differences; by default it is analytic.</summary>
    public int? JacobianPoints { get; init; }

    /// <summary>The step of those differences.</summary>
    public double Epsilon { get; init; } = 1e-6;
}

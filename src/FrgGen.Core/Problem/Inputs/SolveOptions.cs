namespace FrgGen;

/// <summary>What to solve for. Every property has a default.</summary>
public sealed record SolveOptions
{
    /// <summary>The number of components, a real number from −2 on.</summary>
    public DoubleDouble N { get; init; } = 1;

    /// <summary>The dimension d, a real number.</summary>
    public DoubleDouble Dimension { get; init; } = 3;

    /// <summary>By default Litim's for the LPA and LPA′, and otherwise the exponential one.</summary>
    public Regulator? Regulator { get; init; }

    /// <summary>The regulator's prefactor α.</summary>
    public DoubleDouble Alpha { get; init; } = 1;

    /// <summary>Where the normalized function is 1, in units of ρ₀.</summary>
    public DoubleDouble RhoEta { get; init; }

    /// <summary>The number of relevant directions: 1 at a critical point, 2 at a tricritical one.</summary>
    public int Relevant { get; init; } = 1;

    /// <summary>
    /// The number of a point, from 1, in the list of <c>Solver.FindFixedPoints</c>. It takes the place of
    /// <see cref="Relevant"/>.
    /// </summary>
    public int? Point { get; init; }

    /// <summary>
    /// Adds the operators of this rank L of O(N), or with 1 the odd ones of Z2. The model needs
    /// <see cref="RanksAttribute"/>, and the tolerance then covers the leading eigenvalue too.
    /// </summary>
    public int? Rank { get; init; }

    /// <summary>
    /// Adds the dynamic exponent of Model A, as the output z. The model needs <see cref="DynamicsAttribute"/>.
    /// </summary>
    public bool Dynamics { get; init; }

    /// <summary>Values for Npsi, or for the parameters of a hand-written flow.</summary>
    public IReadOnlyDictionary<string, DoubleDouble>? Parameters { get; init; }

    /// <summary>How many eigenvalues to report; null for all.</summary>
    public int? Eigenvalues { get; init; } = 5;

    /// <summary>The number type.</summary>
    public Precision Precision { get; init; }

    /// <summary>The absolute error wanted in η, ν and ω.</summary>
    public double Tolerance { get; init; } = 1e-8;

    /// <summary>Fixed numerics. By default they are chosen to meet the tolerance.</summary>
    public Numerics? Numerics { get; init; }

    /// <summary>
    /// A guess or an earlier result, on any grid and of any order. Functions are matched by name. None is needed.
    /// </summary>
    public Profile? Start
    {
        get;
        init => field = value?.Rescaled ?? value;
    }

    /// <summary>The most threads to use. Results do not depend on it.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Whether to compute <see cref="Solution.Eigenfunctions"/> too.</summary>
    public bool Eigenfunctions { get; init; }

    /// <summary>The vector width in bits, or 0 for the widest.</summary>
    internal int VectorBits { get; init; }
}

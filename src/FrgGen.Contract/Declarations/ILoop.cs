namespace FrgGen;

/// <summary>
/// Loop integrals in a hand-written rate. The generator translates each call into the kernel's quadrature.
/// </summary>
public interface ILoop
{
    /// <summary>4 ∫ q^(d−1) dq of the integrand, which must vanish with the regulator.</summary>
    /// <param name="integrand">A lambda in the loop momentum.</param>
    /// <returns>The integral.</returns>
    double Integral(Func<LoopMomentum, double> integrand);
}

/// <summary>The loop momentum and the regulator's shape there.</summary>
public readonly struct LoopMomentum
{
    /// <summary>y = q².</summary>
    public double Y { get; init; }

    /// <summary>r(y), α included.</summary>
    public double R { get; init; }

    /// <summary>r′(y).</summary>
    public double R1 { get; init; }

    /// <summary>r″(y).</summary>
    public double R2 { get; init; }

    /// <summary>Ṙ = (2 − η) r − 2y r′.</summary>
    public double RDot { get; init; }
}

namespace FrgGen.Flows;

/// <summary>
/// How near to a propagator's pole a quadrature can be trusted. Its nodes miss the momentum at which the inverse
/// propagator is smallest, so a flow that relied on them to the end would step past the true pole.
/// </summary>
internal static class PoleResolution
{
    /// <summary>The smallest inverse propagator that the nodes resolve. It is 0 for a closed form.</summary>
    /// <param name="nodes">The quadrature.</param>
    /// <param name="kinetic">The coefficient of y in the inverse propagator.</param>
    public static double SmallestGap(List<LoopNode<Real64>> nodes, double kinetic)
    {
        var inverses = nodes.ConvertAll(node => (kinetic * node.Y.Leading) + node.Regulator[0].Leading);
        inverses.Sort();

        // The rise of a parabola over its three lowest nodes is at least eight times what they miss, so this is four times that.
        return inverses is [var lowest, _, var third, ..] ? (third - lowest) / 2 : 0;
    }
}

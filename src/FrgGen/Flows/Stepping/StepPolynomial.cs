namespace FrgGen.Flows;

/// <summary>The solution within one step: the dense output, and the guess for the next step.</summary>
/// <param name="Time">The start of the step.</param>
/// <param name="Length">Its length.</param>
/// <param name="Start">The state at the start.</param>
/// <param name="Changes">The change from there up to each stage.</param>
internal sealed record StepPolynomial(double Time, double Length, Real64[] Start, Real64[][] Changes)
{
    public Real64[] End
    {
        get
        {
            Real64[] state = [.. Start];
            Add(state, 1, Changes[^1]);
            return state;
        }
    }

    public Real64[] At(double time)
    {
        Real64[] state = [.. Start];
        for (var stage = 0; stage < Changes.Length; stage++)
        {
            Add(state, RadauTableau.Basis(stage, (time - Time) / Length), Changes[stage]);
        }

        return state;
    }

    /// <summary>The integral of one unknown from the start of the step.</summary>
    public double Integral(int unknown, double time)
    {
        var share = (time - Time) / Length;
        var mean = Start[unknown].Leading;
        for (var node = 0; node < RadauTableau.Stages; node++)
        {
            for (var stage = 0; stage < Changes.Length; stage++)
            {
                var basis = RadauTableau.Basis(stage, share * RadauTableau.Nodes[node]);
                mean += RadauTableau.Weights[node] * basis * Changes[stage][unknown].Leading;
            }
        }

        return (time - Time) * mean;
    }

    /// <summary>target += factor × source.</summary>
    public static void Add(Real64[] target, double factor, Real64[] source)
    {
        for (var i = 0; i < target.Length; i++)
        {
            target[i] = Real64.Fma(factor, source[i], target[i]);
        }
    }
}

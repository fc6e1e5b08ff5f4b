using System.Numerics;

namespace FrgGen.FixedPoints;

/// <summary>
/// A fixed point and its perturbations at equally spaced φ, from the origin to a little past the minimum. Further out
/// every mode is a power of φ, and they all look alike.
/// </summary>
internal sealed class SamplesAroundMinimum<T>
    where T : unmanaged, IReal<T>, IArithmetic<T>
{
    // Second differences at this spacing give the mismatch to about a percent.
    private const int StepsToMinimum = 16;

    // The samples end at this multiple of ρ₀.
    private const double Reach = 1.15;

    private readonly FlowSystem<T> system;
    private readonly UnknownLayout layout;
    private readonly IReadOnlyList<PropagatorDefinition> channels;

    // For each sample, the first grid point that its interpolation reads, and the weights from there on.
    private readonly (int First, T[] Weights)[] stencils;

    /// <summary>The system must have been evaluated at the fixed point.</summary>
    public SamplesAroundMinimum(FlowSystem<T> system)
    {
        (this.system, layout, channels) = (system, system.Grid.Layout, system.Problem.Model.Propagators);
        var mesh = system.Grid.Mesh;

        // Near N = −2 the minimum is at the origin, and tells nothing of the width of the well.
        var rho0 = Math.Max(system.Minimum()?.Leading ?? 0, mesh.Extent / 20);
        Count = 1 + (StepsToMinimum * Math.Max(1, system.Problem.Relevant));
        Step = Math.Sqrt(2 * Math.Min(Reach * rho0, mesh.Extent)) / (Count - 1);
        stencils = new (int, T[])[Count];
        (Force, TransverseLoops) = (new double[Count], new double[Count]);
        Loops = [.. channels.Select(_ => new double[Count])];
        Kinetic = [.. channels.Select(_ => new double[Count])];
        for (var j = 0; j < Count; j++)
        {
            var weights = new T[mesh.Window];
            stencils[j] = (mesh.Weights(Rho(j), weights), weights);
            Sample(j);
        }
    }

    public int Count { get; }

    public double Step { get; }

    /// <summary>U′ by φ.</summary>
    public double[] Force { get; }

    /// <summary>For each channel, the coefficient Z of y in its inverse propagator.</summary>
    public double[][] Kinetic { get; }

    /// <summary>For each channel, T = 4 ∫ q^(d−1) r G dq.</summary>
    public double[][] Loops { get; }

    /// <summary>(N − 1) Tπ.</summary>
    public double[] TransverseLoops { get; }

    /// <summary>For each function, the factor that makes it of order one.</summary>
    public IEnumerable<double> Scales =>
        layout.Functions.Select(
            (function, f) => layout.Scales[function.Uniform ? layout.ScalarIndex(f) : layout.Index(0, f)]
        );

    public double Phi(int j) => j * Step;

    /// <summary>One function of a perturbation.</summary>
    public Complex[] Change(Complex[] vector, int function)
    {
        if (!layout.Functions[function].Uniform)
        {
            return Change(vector, layout, function);
        }

        return
        [
            .. Enumerable.Repeat(
                layout.Functions[function].Normalized ? 0 : vector[layout.ScalarIndex(function)],
                Count
            ),
        ];
    }

    /// <summary>One function of ρ in a perturbation with any unknowns, such as a sector's.</summary>
    public Complex[] Change(Complex[] vector, UnknownLayout unknowns, int function)
    {
        var values = new Complex[Count];
        var (origin, stride) = (unknowns.Index(0, function), unknowns.OnGrid.Length);
        for (var j = 0; j < Count; j++)
        {
            var (first, weights) = stencils[j];
            Complex sum = 0;
            for (var i = 0; i < weights.Length; i++)
            {
                sum += weights[i].Leading * vector[origin + ((first + i) * stride)];
            }

            values[j] = sum;
        }

        return values;
    }

    /// <summary>
    /// δZ of a channel. The coefficient of y holds the functions themselves, and none of their derivatives.
    /// </summary>
    public Complex[] KineticChange(Complex[] vector, int channel)
    {
        var sum = new Complex[Count];
        foreach (var term in channels[channel].Terms)
        {
            if (term is { YPower: 1, Function: { } function })
            {
                var change = Change(vector, function);
                for (var j = 0; j < Count; j++)
                {
                    sum[j] += Coefficient(term, j) * change[j];
                }
            }
        }

        return sum;
    }

    /// <summary>A derivative by φ, to second order. That of an even function vanishes at the origin.</summary>
    public Complex Slope(Func<int, Complex> f, int j) =>
        j == 0 ? 0
        : j == Count - 1 ? ((3 * f(j)) - (4 * f(j - 1)) + f(j - 2)) / (2 * Step)
        : (f(j + 1) - f(j - 1)) / (2 * Step);

    private double Rho(int j) => Phi(j) * Phi(j) / 2;

    private double Coefficient(PropagatorTerm term, int j) =>
        term.RhoPower == 0 ? term.Factor : term.Factor * Math.Pow(Rho(j), term.RhoPower);

    private double Jet(int function, int derivative, int j)
    {
        var (first, weights) = stencils[j];
        var values = system.Flow.Input(system.Flow.Variable(function, derivative))[first..];
        var sum = 0.0;
        for (var i = 0; i < weights.Length; i++)
        {
            sum += weights[i].Leading * values[i].Leading;
        }

        return sum;
    }

    private void Sample(int j)
    {
        Force[j] = Phi(j) * Jet(0, 0, j);
        Span<double> byPowerOfY = stackalloc double[2 + (system.Problem.Model.RegulatorDerivatives / 2)];
        for (var c = 0; c < channels.Count; c++)
        {
            byPowerOfY.Clear();
            for (var i = 0; i < channels[c].Terms.Count; i++)
            {
                var term = channels[c].Terms[i];
                byPowerOfY[term.YPower] +=
                    Coefficient(term, j) * (term.Function is { } function ? Jet(function, term.Derivative, j) : 1);
            }

            Kinetic[c][j] = byPowerOfY[1];
            var directions = channels[c].Count + (channels[c].CountPerN * system.Problem.N.High);
            Loops[c][j] = Loop(byPowerOfY);
            TransverseLoops[j] += c == 0 ? 0 : directions * Loops[c][j];
        }
    }

    /// <summary>T, for an inverse propagator that is given by its powers of y.</summary>
    private double Loop(ReadOnlySpan<double> inverse)
    {
        var sum = 0.0;
        foreach (var node in system.Nodes)
        {
            var (regulator, polynomial) = (node.Regulator[0].Leading, 0.0);
            for (var power = inverse.Length - 1; power >= 0; power--)
            {
                polynomial = (polynomial * node.Y.Leading) + inverse[power];
            }

            sum += node.Weight.Leading * regulator / (polynomial + regulator);
        }

        return sum;
    }
}

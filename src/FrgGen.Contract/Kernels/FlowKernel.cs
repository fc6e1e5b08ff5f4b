namespace FrgGen.Kernels;

/// <summary>
/// A model's rates and their partial derivatives at one grid point in each lane. Implemented by generated code.
/// </summary>
/// <typeparam name="T">The lane type.</typeparam>
public abstract class FlowKernel<T>
    where T : unmanaged, IArithmetic<T>
{
    /// <summary>The length of the working memory that the caller keeps between calls.</summary>
    public abstract int StateLength { get; }

    /// <summary>Computes what depends on the parameters alone.</summary>
    /// <param name="state">The working memory: all zero, or as earlier calls have left it.</param>
    /// <param name="parameters">
    /// d, N and the model's own parameters, and then t if the model has <see cref="ModelTraits.DependsOnTime"/>.
    /// </param>
    public abstract void Configure(Span<T> state, ReadOnlySpan<T> parameters);

    /// <summary>Evaluates the flow equations.</summary>
    /// <param name="state">The working memory, configured.</param>
    /// <param name="point">ρ, the anomalous dimensions, and for each function its value and derivatives.</param>
    /// <param name="nodes">For each quadrature node its weight, y and the Taylor coefficients of r.</param>
    /// <param name="rates">Receives each function's rate, the smallest inverse propagator, and each output.</param>
    /// <param name="jacobian">
    /// Empty, or receives for each rate its derivative by every entry of <paramref name="point"/> after ρ.
    /// </param>
    /// <param name="contraction">The evaluator of <see cref="FlowDefinition.Table"/>, where there is one.</param>
    public abstract void Evaluate(
        Span<T> state,
        ReadOnlySpan<T> point,
        ReadOnlySpan<T> nodes,
        Span<T> rates,
        Span<T> jacobian,
        IContraction<T>? contraction
    );

    /// <summary>Differentiates equally spaced values with unit spacing.</summary>
    /// <param name="values">The 3, 5, …, 13 values under the stencil.</param>
    /// <param name="position">Where among them to differentiate, from 0 at the border to the middle.</param>
    /// <param name="derivatives">
    /// Receives the first and higher derivatives, as far as the model needs and the stencil has them.
    /// </param>
    public abstract void Differentiate(ReadOnlySpan<T> values, int position, Span<T> derivatives);
}

/// <summary>Sums the terms of a large model, which are stored as a table and not as code.</summary>
/// <typeparam name="T">The lane type.</typeparam>
public interface IContraction<T>
    where T : unmanaged, IArithmetic<T>
{
    /// <summary>Takes the values at one quadrature node.</summary>
    /// <param name="node">The node's index.</param>
    /// <param name="values">y, the weight times Ṙ, and each propagator symbol.</param>
    /// <param name="partials">
    /// Empty, or the weight's derivative by η, and each symbol's by each propagator coefficient.
    /// </param>
    void SetNode(int node, ReadOnlySpan<T> values, ReadOnlySpan<T> partials);

    /// <summary>Sums the table.</summary>
    /// <param name="factors">ρ and the functions' derivatives that the products are made of.</param>
    /// <param name="sums">Receives each β function.</param>
    /// <param name="partials">
    /// Empty, or receives each sum's derivative by the factors, η and the propagator coefficients.
    /// </param>
    void Contract(ReadOnlySpan<T> factors, Span<T> sums, Span<T> partials);
}

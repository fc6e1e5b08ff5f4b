using FrgGen.Generators.Algebra;

namespace FrgGen.Generators.Programs;

/// <summary>
/// The regulator of a channel at a quadrature node. It is k^n Z r(y), with the normalization Z and so the anomalous
/// dimension of that channel's field.
/// </summary>
internal sealed class ChannelRegulator
{
    private readonly Func<int, Node> taylor;

    /// <param name="name">The name of its scale derivative in the generated code.</param>
    /// <param name="massDimension">n.</param>
    /// <param name="eta">The anomalous dimension.</param>
    /// <param name="y">q².</param>
    /// <param name="taylor">The Taylor coefficients of r in y.</param>
    public ChannelRegulator(string name, Rational massDimension, Node eta, Node y, Func<int, Node> taylor)
    {
        this.taylor = taylor;
        var derivative = ((massDimension - eta) * taylor(0)) - (2 * y * taylor(1));
        ScaleDerivative = derivative
            .Explained($"The regulator's scale derivative: {name} = {Formulas.Of(derivative)}")
            .Named(name)
            .Written(name);
    }

    /// <summary>Ṙ = (n − η) r − 2y r′.</summary>
    public Node ScaleDerivative { get; }

    public Node this[int order] => taylor(order);
}

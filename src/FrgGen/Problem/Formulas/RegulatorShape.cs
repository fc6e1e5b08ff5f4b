namespace FrgGen.Problem;

/// <summary>A regulator's formula, with its Taylor series at any y to full precision.</summary>
internal sealed class RegulatorShape : IRegulatorShape
{
    /// <summary>With so many terms, the series at the origin serves to a fifth of its radius of convergence.</summary>
    public const int OriginTerms = 64;

    // Near a removable singularity the formula loses a factor y of precision for each derivative, so up to this y the
    // series at the origin is summed instead.
    private readonly double originReach;
    private readonly TaylorSeries atOrigin;

    public RegulatorShape(string text)
    {
        Survey = new(text, FormulaParser.Parse(text, "The regulator", "y"));
        atOrigin = Survey.Inside.Expand(0, OriginTerms);
        IsSmoothAtOrigin =
            atOrigin.Length > OriginTerms / 2
            && Enumerable.Range(0, atOrigin.Length).All(k => double.IsFinite(atOrigin[k].High));

        // The eighth derivative multiplies the last terms by up to 1e10.
        bool Converges(double y) =>
            Enumerable
                .Range(atOrigin.Length - TaylorSeries.UsualLength, TaylorSeries.UsualLength)
                .All(k => 1e10 * Math.Abs(atOrigin[k].High) * Math.Pow(y, k) < DoubleDouble.Epsilon * Survey.Height);
        originReach = IsSmoothAtOrigin ? Survey.Reach(0.5) / 2 : 0;
        while (originReach > 0 && !Converges(originReach))
        {
            originReach *= 0.8;
        }
    }

    public ShapeSurvey Survey { get; }

    IShapeSurvey IRegulatorShape.Survey => Survey;

    public bool IsSmoothAtOrigin { get; }

    public TaylorSeries Expand(DoubleDouble y)
    {
        const int Terms = TaylorSeries.UsualLength;
        if (y.High < originReach)
        {
            var (variable, sum) = (TaylorSeries.At(y), TaylorSeries.Constant(0, Terms));
            for (var k = atOrigin.Length - 1; k >= 0; k--)
            {
                sum = (sum * variable) + TaylorSeries.Constant(atOrigin[k], Terms);
            }

            return sum;
        }

        // At the edge itself, a fractional power or a flat end has no series, and all that the loops read vanishes.
        var series = y.High > Survey.End ? 0 : Survey.Inside.Expand(y, Terms);
        var isAtEnd = y.High >= Survey.Reach(1e-30) || y.High >= Survey.End;
        return new(Terms, (k, _) => isAtEnd && !double.IsFinite(series[k].High) ? 0 : series[k]);
    }
}

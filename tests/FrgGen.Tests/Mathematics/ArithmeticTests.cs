using CsCheck;
using FrgGen.FlowEquation;
using FrgGen.Kernels;
using FrgGen.Mathematics;
using FrgGen.Testing;

namespace FrgGen.Tests.Mathematics;

public class ArithmeticTests
{
    /// <summary>The values are from mpmath at 40 digits.</summary>
    [Theory]
    [InlineData(Elementary.Sqrt, "2", "1.414213562373095048801688724209698")]
    [InlineData(Elementary.Exp, "1", "2.718281828459045235360287471352662")]
    [InlineData(Elementary.Exp, "-37.3", "6.321437159096076015749199394173905e-17")]
    [InlineData(Elementary.Log, "0.3", "-1.203972804325935992622746217761839")]
    [InlineData(Elementary.Sin, "0.1", "0.09983341664682815230681419841062203")]
    [InlineData(Elementary.Sin, "4", "-0.7568024953079282513726390945118291")]
    [InlineData(Elementary.Cos, "2.5", "-0.8011436155469337148335027904673517")]
    [InlineData(Elementary.Cos, "-5.5", "0.7086697742912600000274211813258437")]
    [InlineData(Elementary.Tanh, "0.001", "0.0009999996666667999999460317679012257")]
    [InlineData(Elementary.Tanh, "3", "0.9950547536867304513318801852554885")]
    [InlineData(Elementary.Atan, "1", "0.7853981633974483096156608458198757")]
    [InlineData(Elementary.Atan, "-40", "-1.54580153317597645972960431799008")]
    public void Elementary_functions_have_thirty_digits(Elementary function, string argument, string value)
    {
        var expected = DoubleDouble.Parse(value);
        Assert.InRange(
            Real.Distance(expected, Transcendental.Apply(function, DoubleDouble.Parse(argument))),
            0,
            1e-30 * Real.Abs(expected)
        );
    }

    [Theory]
    [InlineData("2.6")]
    [InlineData("-0.1")]
    [InlineData("100")]
    [InlineData("1.234567890123456789012345678901")]
    [InlineData("1E-25")]
    public void A_number_prints_as_it_was_typed(string text) => Assert.Equal(text, DoubleDouble.Parse(text).ToString());

    [Fact]
    public void Text_keeps_thirty_digits() =>
        Gen.Select(Gen.Double[-10, 10], Gen.Int[-40, 40])
            .Check(500, sample =>
            {
                var value = (DoubleDouble)sample.Item1 * Math.Pow(10, sample.Item2) / 7;

                // A value that happens to be a double is printed as one.
                var read = DoubleDouble.Parse(value.ToString());
                Assert.InRange(Real.Distance(value, value.Low == 0 ? read.High : read), 0, 1e-30 * Real.Abs(value));
            });

    [Theory]
    [InlineData("1,5")]
    [InlineData("NaN")]
    [InlineData("1e999")]
    [InlineData("")]
    public void Other_text_is_refused(string text) => Assert.Throws<FormatException>(() => DoubleDouble.Parse(text));

    [Theory]
    [InlineData(2, "0")]
    [InlineData(35, "0")]
    [InlineData(400, "0")]
    [InlineData(20, "1.6")]
    [InlineData(150, "8.5")]
    [InlineData(151, "2.515")]
    public void A_Gaussian_rule_is_exact_up_to_its_degree(int count, string exponent)
    {
        var b = DoubleDouble.Parse(exponent);
        var (nodes, weights) = GaussRule<DoubleDouble>.Create(count, b);
        Assert.All(new[] { 0, 1, (2 * count) - 1 }, degree =>
            Assert.InRange(
                Real.Distance(
                    1,
                    (degree + b + 1) * nodes.Zip(weights, (x, w) => w * Real.Pow(x, degree)).Aggregate((p, q) => p + q)
                ),
                0,
                1e-26
            )
        );
    }
}

using CsCheck;
using FrgGen.Generators.Algebra;
using FrgGen.Generators.Declarations;
using FrgGen.Testing;
using static FrgGen.Generators.Tests.ExactFlow;

namespace FrgGen.Generators.Tests;

/// <summary>The same physics gives the same equations however it is declared, also if the ansatz is incomplete.</summary>
public class SamePhysicsTests
{
    private const string Radial = "Y/4 * (d_m rho)^2";
    private const string Chiral = "K = (d_m u_a)^2 + (d_m v_a)^2; A = ((u_a)^2 - (v_a)^2)/2; B = u_a * v_a";
    private const string ChiralMass = "W * (A^2 + B^2)";
    private const string Cubic =
        "K = (d_m a)^2 + (d_m b)^2 + (d_m c)^2; ea = a^2 - 2 rho/3; eb = b^2 - 2 rho/3; ec = c^2 - 2 rho/3; "
        + "t = ea^2 + eb^2 + ec^2; K1 = ea * (d_m a)^2 + eb * (d_m b)^2 + ec * (d_m c)^2";

    private static readonly Gen<int> Seeds = Gen.Int[0, 1_000_000];

    [Theory]
    [InlineData("u_", "u_1", "(d_m u_a)^2", 1, 0)]
    [InlineData("u_", "3 u_1 - 4 u_2", "(d_m u_a)^2", 1, 0)]
    [InlineData("x y z", "x + 2 y - z", "(d_m x)^2 + (d_m y)^2 + (d_m z)^2", 0, 3)]
    [InlineData("x u_", "u_1 + 2 x", "(d_m u_a)^2 + (d_m x)^2", 1, 1)]
    [InlineData("u_ x", "x", "(d_m u_a)^2 + (d_m x)^2", 1, 1)]
    [InlineData("u_ v_", "u_1 + v_2", "(d_m u_a)^2 + (d_m v_a)^2", 2, 0)]
    public void Declared_rotations_equal_the_built_in_ones(
        string fields,
        string background,
        string kinetic,
        int vectors,
        int scalars
    ) =>
        Assert.All<string[]>(
            [
                ["Z0/2 * K"],
                ["Z/2 * K"],
                ["Z/2 * K", Radial],
                ["1/2 * K", Radial],
            ],
            terms =>
            {
                var declared = new ExactFlow(Declared(fields, background), "K = " + kinetic, terms);
                var builtIn = new ExactFlow(FieldContent.ON, "K = (d_m phi_a)^2", terms);
                Gen.Select(Seeds, Gen.Int[0, 30])
                    .Check(3, at =>
                        Assert.Equal(
                            builtIn.At(at.Item1, (vectors * at.Item2) + scalars),
                            declared.At(at.Item1, at.Item2)
                        )
                    );
            }
        );

    [Theory]
    [InlineData("Z0/2 * K")]
    [InlineData("Z/2 * K")]
    public void One_scalar_equals_Z2(string term) =>
        AssertSame(new(FieldContent.Z2, "K = (d_m phi)^2", term), new(Declared("x", "2 x"), "K = (d_m x)^2", term), 1);

    [Theory]
    [InlineData("Z0/2 * K")]
    [InlineData("Z/2 * K", Radial)]
    [InlineData("Z/2 * K", "X * ((d_m A)^2 + (d_m B)^2)")]
    [InlineData("Z/2 * K", "X * (u_a * d_m v_a - v_a * d_m u_a)^2")]
    public void Without_anisotropy_the_chiral_model_has_twice_the_components(params string[] terms) =>
        AssertIsotropic(new(Declared("u_ v_", "u_1 + v_2"), Chiral, [ChiralMass, .. terms]), terms, 5, 10);

    [Theory]
    [InlineData("Z0/2 * K")]
    [InlineData("Z/2 * K", Radial)]
    [InlineData("Z/2 * K", "X * K1")]
    public void Without_anisotropy_the_cubic_model_has_three_components(params string[] terms) =>
        AssertIsotropic(new(Declared("a b c", "a + b + c"), Cubic, ["W * t", .. terms]), terms, 1, 3);

    /// <summary>As scalars, the spare components are known only as the more numerous Goldstone modes.</summary>
    [Fact]
    public void Two_vectors_equal_their_components_in_any_basis()
    {
        const string Components =
            "p = (3 c + 4 e)/5; q = (4 c - 3 e)/5; A = (a^2 + b^2 + p^2 - q^2 - f^2 - g^2)/2; B = a * q + b * f + p * g; "
            + "K = (d_m a)^2 + (d_m b)^2 + (d_m c)^2 + (d_m e)^2 + (d_m f)^2 + (d_m g)^2";
        string[] terms = [ChiralMass, "Z0/2 * K"];
        AssertSame(
            new(Declared("u_ v_", "u_1 + v_2"), Chiral, terms),
            new(Declared("e g a f c b", "a + f"), Components, terms),
            3
        );
    }

    /// <summary>A tetragonal model has two massive modes, of which neither is the first.</summary>
    [Theory]
    [InlineData("Z0/2 * K")]
    [InlineData("Z/2 * K")]
    public void Two_kinds_of_transverse_mode_do_not_depend_on_the_basis(string kinetic) =>
        AssertCovariant(
            "K = (d_m a)^2 + (d_m b)^2 + (d_m c)^2",
            [1, 1, 0],
            ["W * (a^2 - b^2)^2", "M * c^2", kinetic],
            cases: 3
        );

    [Fact]
    public void Partly_complete_cubic_terms_do_not_depend_on_the_basis() =>
        AssertCovariant(Cubic, [1, 1, 1], ["W * t", "Z/2 * K", "X * K1"], cases: 2);

    /// <summary>A long background makes the whole numbers of the loops outgrow 64 bits.</summary>
    [Fact]
    public void Operators_at_the_greatest_distance_do_not_depend_on_the_basis()
    {
        const string Square = "K = (d_m x)^2 + (d_m y)^2; t = (a^2 - b^2)^2/2";
        string[] terms = ["W1 * t", "W2 * t^2", "W3 * t^3", "W4 * t^4", "1/2 * K"];
        AssertSame(
            new(Declared("x y", "x + y"), "a = x; b = y; " + Square, terms),
            new(Declared("x y", "7 x + y"), "a = (3 x + 4 y)/5; b = (4 x - 3 y)/5; " + Square, terms),
            1
        );
    }

    private static void AssertSame(ExactFlow expected, ExactFlow actual, Rational n) => Seeds.Check(2, seed =>
        {
            var flows = expected.At(seed, n);
            Assert.DoesNotContain(flows.Values, value => value.IsZero);
            Assert.Equal(flows, actual.At(seed, n));
        });

    private static void AssertIsotropic(ExactFlow declared, string[] terms, int n, int components)
    {
        var builtIn = new ExactFlow(FieldContent.ON, "K = (d_m phi_a)^2", [.. terms.Where(term => term[0] != 'X')]);
        Seeds.Check(3, seed =>
            Assert.Equal(builtIn.At(seed, components), declared.At(seed, n, "W", "X").Where(flow => !flow.Value.IsZero))
        );
    }

    /// <summary>Writes a, b and c as a reflection of three other fields, which are declared in any order.</summary>
    private static void AssertCovariant(string definitions, int[] background, string[] terms, int cases)
    {
        static string Sum(IEnumerable<Rational> factors, string[] fields) =>
            string.Join(" + ", factors.Zip(fields, (factor, field) => $"({factor}) * {field}"));
        string[] own = ["a", "b", "c"];
        var plain = new ExactFlow(Declared("a b c", Sum(background.Select(x => (Rational)x), own)), definitions, terms);
        Gen.Select(Gen.Int[1, 2].Array[3], Gen.Shuffle("x y z".Split(' ')))
            .Check(cases, choice =>
            {
                var (normal, names) = choice;
                Rational[] Reflected(int[] vector) =>
                    [
                        .. vector.Zip(normal, (x, unit) =>
                            x
                            - new Rational(2 * unit * vector.Zip(normal, (p, q) => p * q).Sum(), normal.Sum(q => q * q))
                        ),
                    ];
                var fields = own.Select(
                    (name, i) => $"{name} = {Sum(Reflected([.. own.Select((_, j) => i == j ? 1 : 0)]), names)}; "
                );
                var content = Declared("x y z", Sum(Reflected(background), names));
                AssertSame(plain, new(content, string.Concat(fields) + definitions, terms), 1);
            });
    }
}

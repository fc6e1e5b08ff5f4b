using FrgGen.Kernels;

namespace FrgGen.Generators.Tests;

/// <summary>The traits and the printed equations of hand-written flows. FrgGen.Tests checks their numbers.</summary>
public class WrittenFlowTests
{
    private const string Branching = """
        [Rate("V")]
        static double Rate(double t, double rho, double V)
        {
            var outside = V < 0 || V >= 1;
            return outside && !(rho == 0) ? Math.Abs(V) : Math.Min(V, t);
        }
        """;

    [Theory]
    [InlineData("[Rate(\"V\")] static double Rate(double V) => V;", false)]
    [InlineData("[Rate(\"V\")] static double Rate(double V) => F(V); static double F(double t) => t;", false)]
    [InlineData("[Rate(\"V\")] static double Rate(double V, double t) => t * V;", true)]
    [InlineData(
        "[Rate(\"V\")] static double Rate(double V) => V; [Output(\"k\")] static double K(double t) => t;",
        true
    )]
    public void A_method_that_takes_t_sets_the_trait(string members, bool dependsOnTime)
    {
        var model = Compile("Flow", members);
        Assert.Equal((dependsOnTime, false), (model.Traits.DependsOnTime, model.Traits.IsDimensionful));
        Assert.Empty(model.Parameters);
    }

    [Theory]
    [InlineData("Parameter(\"t\", 1)", "")]
    [InlineData("Function(\"t\")", "[Rate(\"t\")] static double Other(double t1) => t1;")]
    public void A_models_own_t_keeps_its_meaning(string declaration, string members)
    {
        var model = Compile("Flow", "[Rate(\"V\")] static double Rate(double t) => t;" + members, declaration);
        Assert.False(model.Traits.DependsOnTime);
        Assert.Contains("dt V = t_model", model.Equations[0], StringComparison.Ordinal);
    }

    [Fact]
    public void The_dimensions_become_traits()
    {
        Assert.True(Compile("Flow(Dimensionful = true)", Branching).Traits.IsDimensionful);
        var both = Compile(
            "Flow(MassDimension = \"s\", FieldDimension = \" d - s^2 + 1.5e-1 * (N - η)/2\")",
            Branching,
            "Parameter(\"s\", 2)"
        ).Traits;
        Assert.Equal(("s", "d - s^2 + 1.5e-1 * (N - eta)/2"), (both.MassDimension, both.FieldDimension));
        var one = Compile("Flow(MassDimension = \"2\")", Branching).Traits;
        Assert.Equal(("2", "d - 2 + eta"), (one.MassDimension, one.FieldDimension));
    }

    [Theory]
    [InlineData(0, "dt V = (if (V < 0 or V >= 1) and not (rho == 0) then abs(V) else min(V, t))")]
    [InlineData(
        1,
        @"\left\{\begin{array}{ll} \left|V\right| & \mbox{if } (V < 0 \vee V \ge 1) \wedge \neg (\rho = 0) \\ "
            + @"\min(V, t) & \mbox{otherwise} \end{array}\right\}"
    )]
    [InlineData(2, "Piecewise[{{Abs[V[rho]], (V[rho] < 0 || V[rho] >= 1) && Not[rho == 0]}}, Min[V[rho], t]];")]
    [InlineData(
        3,
        "Piecewise((Abs(V(rho)), And((Or(V(rho) < 0, V(rho) >= 1)), Not(Eq(rho, 0)))), (Min(V(rho), t), True))"
    )]
    [InlineData(3, "from sympy import Abs, And, Eq, Max, Min, Ne, Not, Or, Piecewise\n\nt = Symbol(\"t\")\n")]
    public void Branches_and_t_print_in_every_format(int format, string expected) =>
        Assert.Contains(expected, Compile("Flow", Branching).Equations[format], StringComparison.Ordinal);

    [Fact]
    public void A_name_gives_way_to_SymPys_only_in_a_model_with_branches()
    {
        const string Parameter = "Parameter(\"Min\", 1)";
        var plain = Compile("Flow", "[Rate(\"V\")] static double Rate(double V) => V;", Parameter);
        Assert.Contains("\nMin = Symbol", plain.Equations[3], StringComparison.Ordinal);
        Assert.Contains(
            "\nMin_model = Symbol",
            Compile("Flow", Branching, Parameter).Equations[3],
            StringComparison.Ordinal
        );
    }

    private static FlowDefinition Compile(string marker, string members, string further = "")
    {
        var run = Compiler.Run($"[{marker}, Function(\"V\"), {further}] public partial class Model {{ {members} }}");
        Assert.Empty(run.Complaints);
        return ((IFlowModel)Activator.CreateInstance(run.Models().Single())!).Definition;
    }
}

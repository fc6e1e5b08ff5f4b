using FrgGen.Mathematics;

namespace FrgGen.Tests.Mathematics;

public class WorkspaceTests
{
    private const int Large = 500_000;

    /// <summary>The uniform grid has banded matrices, and the automatic one dense ones.</summary>
    [Theory]
    [InlineData(true, Precision.Double)]
    [InlineData(false, Precision.Double)]
    [InlineData(true, Precision.Extended)]
    public void A_solve_does_not_depend_on_what_its_memory_held(bool uniform, Precision precision)
    {
        var automatic = new SolveOptions
        {
            N = 2,
            Threads = 1,
            Precision = precision,
        };
        var options = uniform
            ? automatic with
            {
                Start = Model.Solve("on-de2", automatic).FixedPoint,
                Numerics = new Numerics { Rho0 = 4.17 },
            }
            : automatic;
        Solution SolveAfter(double leftOver)
        {
            FillTheBlock(leftOver);
            return Model.Solve("on-de2", options);
        }

        Assert.Equal(SolveAfter(0).Omega.Digits, SolveAfter(double.NaN).Omega.Digits);
    }

    [Fact]
    public void No_two_buffers_in_use_overlap()
    {
        FillTheBlock(-1);
        using var outer = new Workspace();
        List<AlignedBuffer<double>> buffers = [outer.Lend<double>(100)];
        using (var inner = new Workspace())
        {
            buffers.AddRange([inner.Lend<double>(100), outer.Lend<double>(Large)]);
        }

        using var later = new Workspace();
        buffers.AddRange([later.Lend<double>(100), outer.Lend<double>(3 * Large), outer.Lend<double>(3)]);
        foreach (var (index, buffer) in buffers.Index())
        {
            buffer.Span.Fill(index);
        }

        Assert.All(buffers, (buffer, index) => Assert.Equal(buffer.Length, buffer.Span.Count(index)));
    }

    [Fact]
    public void The_next_workspace_lends_the_same_memory()
    {
        FillTheBlock(7);
        using var workspace = new Workspace();
        Assert.Equal(7, workspace.Lend<double>(Large).Span[Large / 2]);
    }

    /// <summary>The first workspace shows how large the block must be, and the second has it.</summary>
    private static void FillTheBlock(double value)
    {
        for (var round = 0; round < 2; round++)
        {
            using var workspace = new Workspace();
            workspace.Lend<double>(Large).Span.Fill(value);
        }
    }
}

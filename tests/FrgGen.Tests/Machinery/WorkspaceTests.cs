using FrgGen.Arithmetic;

namespace FrgGen.Tests.Machinery;

public class WorkspaceTests
{
    private const int MostOfTheBlock = 130_000;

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
            using (var workspace = new Workspace())
            {
                workspace.Lend<double>(MostOfTheBlock).Span.Fill(leftOver);
            }

            return Model.Solve("on-de2", options);
        }

        Assert.Equal(SolveAfter(0).Omega.Digits, SolveAfter(double.NaN).Omega.Digits);
    }

    [Fact]
    public void No_two_buffers_in_use_overlap()
    {
        using var outer = new Workspace();
        List<AlignedBuffer<double>> buffers = [outer.Lend<double>(100)];
        using (var inner = new Workspace())
        {
            buffers.AddRange([inner.Lend<double>(100), outer.Lend<double>(MostOfTheBlock)]);
        }

        using var later = new Workspace();
        buffers.AddRange([later.Lend<double>(100), outer.Lend<double>(MostOfTheBlock), outer.Lend<double>(3)]);
        foreach (var (index, buffer) in buffers.Index())
        {
            buffer.Span.Fill(index);
        }

        Assert.All(buffers, (buffer, index) => Assert.Equal(buffer.Length, buffer.Span.Count(index)));
    }
}

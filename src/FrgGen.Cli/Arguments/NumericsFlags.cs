using System.CommandLine;

namespace FrgGen.Cli.Arguments;

/// <summary>The flags that fix the numerics. Any one of them switches the automatic choice off.</summary>
internal sealed class NumericsFlags(Command command)
{
    private readonly Option<string?> grid = command.Flag(
        "--grid",
        "uniform|chebyshev",
        "This and each flag below it fix the numerics, with the paper's values for the rest. [paper: uniform]"
    );
    private readonly Option<string?> rhoMax = command.Flag(
        "--rho-max",
        "REAL",
        "The end of the grid, in units of the converged rho0. [paper: 3.5]"
    );
    private readonly Option<string?> intervals = command.Flag(
        "--intervals",
        "COUNT",
        "The number of grid points, less one. [paper: 70]"
    );
    private readonly Option<string?> stencil = command.Flag(
        "--stencil",
        "3|5|7|9|11|13",
        "The points in a finite difference. [paper: 7]"
    );
    private readonly Option<string?> quadrature = command.Flag(
        "--quadrature",
        "gauss|simpson",
        "The rule for loop integrals. [paper: gauss]"
    );
    private readonly Option<string?> nodes = command.Flag(
        "--nodes",
        "COUNT",
        "The number of quadrature nodes. [paper: 35]"
    );
    private readonly Option<string?> qMax = command.Flag(
        "--q-max",
        "REAL",
        "The end of the loop integrals. [paper: 5]"
    );
    private readonly Option<string?> jacobian = command.Flag(
        "--jacobian",
        "analytic|3|5|7",
        "The stability matrix, analytic or by differences. [paper: analytic]"
    );
    private readonly Option<string?> epsilon = command.Flag(
        "--epsilon",
        "REAL",
        "The step of those differences. [default: 1e-6]"
    );

    public Numerics? Read(ParseResult parsed)
    {
        var paper = new Numerics();
        Option<string?>[] all = [grid, rhoMax, intervals, stencil, quadrature, nodes, qMax, jacobian, epsilon];
        if (Array.TrueForAll(all, option => parsed.GetValue(option) is null))
        {
            return null;
        }

        return new Numerics
        {
            Grid = parsed.Read(grid, Values.Choice<GridKind>, paper.Grid),
            RhoMax = parsed.Read(rhoMax, Values.Double, paper.RhoMax),
            Intervals = parsed.Read(intervals, Values.Whole, paper.Intervals),
            Stencil = parsed.Read(stencil, Values.Whole, paper.Stencil),
            Quadrature = parsed.Read(quadrature, Values.Choice<QuadratureKind>, paper.Quadrature),
            Nodes = parsed.Read<int?>(nodes, (flag, text) => Values.Whole(flag, text), null),
            QMax = parsed.Read(qMax, Values.Double, paper.QMax),
            JacobianPoints = parsed.Read<int?>(
                jacobian,
                (flag, text) => text == "analytic" ? null : Values.Whole(flag, text),
                null
            ),
            Epsilon = parsed.Read(epsilon, Values.Double, paper.Epsilon),
        };
    }
}

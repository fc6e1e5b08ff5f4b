using FrgGen.FlowEquation;
using FrgGen.Mathematics;

namespace FrgGen.Core.Tests;

public class NewtonTests
{
    private static readonly NewtonLimits ToRounding = new(1e3 * Real64.Epsilon);

    [Fact]
    public void A_square_root_gets_every_digit_of_extended_precision_from_few_Jacobians()
    {
        var system = new Scalar<DoubleDouble>(x => (x * x) - 2, x => 2 * x);
        DoubleDouble[] x = [1];
        Assert.Null(Newton<DoubleDouble>.Solve(system, x, new(1e3 * DoubleDouble.Epsilon)));
        Assert.InRange(Real.Distance(x[0], DoubleDouble.Parse("1.41421356237309504880168872420970")), 0, 1e-29);

        // Plain Newton would take seven.
        Assert.InRange(system.Jacobians, 2, 4);
    }

    /// <summary>Undamped steps diverge from beyond 1.39.</summary>
    [Theory]
    [InlineData(1.5)]
    [InlineData(-20)]
    public void Damping_finds_the_zero_of_the_inverse_tangent(double start)
    {
        Real64[] x = [start];
        Assert.Null(Newton<Real64>.Solve(Of(Math.Atan, at => 1 / (1 + (at * at))), x, ToRounding));
        Assert.Equal(0, x[0].Leading, 1e-13);
    }

    [Fact]
    public void A_step_past_a_pole_is_shortened()
    {
        Real64[] x = [10];
        Assert.Null(Newton<Real64>.Solve(Of(at => Math.Log(at) - 1, at => 1 / at), x, ToRounding));
        Assert.Equal(Math.E, x[0].Leading, 1e-12);
    }

    [Fact]
    public void Each_failure_has_its_cause()
    {
        Assert.Equal(
            Failure.NoConvergence,
            Newton<Real64>.Solve(Of(at => (at * at) + 1, at => 2 * at), [0.3], ToRounding)
        );
        Assert.Equal(
            Failure.SingularMatrix,
            Newton<Real64>.Solve(Of(at => (at * at) + 1, at => 2 * at), [0], ToRounding)
        );
        Assert.Equal(Failure.NotFinite, Newton<Real64>.Solve(Of(Math.Log, at => 1 / at), [-1], ToRounding));
    }

    [Fact]
    public void Noise_above_the_tolerance_ends_the_iteration_at_its_level()
    {
        Real64[] x = [3];
        Assert.Null(Newton<Real64>.Solve(Of(at => at - 1 + (1e-9 * Math.Sin(1e13 * at)), _ => 1), x, ToRounding));
        Assert.Equal(1, x[0].Leading, 3e-9);
    }

    [Fact]
    public void The_homotopy_reaches_a_root_that_undamped_steps_miss_and_stops_at_a_fold()
    {
        var steep = Of(Math.Atan, at => 1 / (1 + (at * at)));
        Assert.NotNull(Newton<Real64>.Solve(steep, [20], new(1e-12, MaxJacobians: 6, MinDamping: 0.5)));
        Assert.Equal(0, NewtonHomotopy<Real64>.Solve(steep, [20], 1e-12)![0].Leading, 1e-11);
        Assert.Null(NewtonHomotopy<Real64>.Solve(Of(at => (at * at) + 1, at => 2 * at), [3], 1e-12));
    }

    private static Scalar<Real64> Of(Func<double, double> value, Func<double, double> slope) =>
        new(x => value(x.Leading), x => slope(x.Leading));

    private sealed class Scalar<T>(Func<T, T> value, Func<T, T> slope) : INonlinearSystem<T>
        where T : unmanaged, IReal<T>, Kernels.IArithmetic<T>
    {
        private T jacobian;

        public int Jacobians { get; private set; }

        public Failure? Evaluate(T[] x, T[] residual, bool linearize)
        {
            residual[0] = value(x[0]);
            (jacobian, Jacobians) = linearize ? (slope(x[0]), Jacobians + 1) : (jacobian, Jacobians);
            return !double.IsFinite(residual[0].Leading) ? Failure.NotFinite
                : jacobian.Leading == 0 ? Failure.SingularMatrix
                : null;
        }

        public void Solve(T[] values) => values[0] /= jacobian;

        public double Norm(T[] step, T[] x) => Real.Abs(step[0]);
    }
}

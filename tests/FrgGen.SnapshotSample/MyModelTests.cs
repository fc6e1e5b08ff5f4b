namespace FrgGen.SnapshotSample;

[Ansatz(Symmetry.Z2)]
[Potential("U")]
[Term("1/2 * (d_m phi)^2")]
public partial class MyModel;

public class MyModelTests
{
    // A snapshot shows that the equations have changed.
    [Fact]
    public Task The_generated_code_is_unchanged() => Verify(ModelSnapshot.Of<MyModel>());

    // Only an independent number shows that they are right.
    [Fact]
    public void The_exponent_is_the_known_one() => Assert.Equal(0.64956177, Solver.Solve(new MyModel()).Nu.Value, 1e-8);
}

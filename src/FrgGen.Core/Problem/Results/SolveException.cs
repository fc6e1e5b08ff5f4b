namespace FrgGen;

/// <summary>Why a computation failed.</summary>
public enum Failure
{
    /// <summary>An iteration did not converge.</summary>
    NoConvergence,

    /// <summary>An inverse propagator is not positive.</summary>
    PropagatorPole,

    /// <summary>A rate is infinite or not a number.</summary>
    NotFinite,

    /// <summary>The Jacobian cannot be inverted.</summary>
    SingularMatrix,

    /// <summary>The solution is the Gaussian fixed point, or has another number of relevant directions.</summary>
    WrongFixedPoint,

    /// <summary>There is no such fixed point in this dimension.</summary>
    NoFixedPoint,

    /// <summary>The errors stay above the tolerance.</summary>
    ToleranceNotMet,
}

/// <summary>A computation failed. The message gives the cause and what to try.</summary>
public sealed class SolveException : Exception
{
    internal SolveException(Failure failure, string message, Solution? best = null)
        : base(message) => (Failure, Best) = (failure, best);

    /// <summary>The cause.</summary>
    public Failure Failure { get; }

    /// <summary>The best result reached, where the tolerance was not met.</summary>
    public Solution? Best { get; }

    /// <summary>The result of a computation, or null if it fails.</summary>
    internal static T? OrNull<T>(Func<T> computation)
        where T : class?
    {
        try
        {
            return computation();
        }
        catch (SolveException)
        {
            return null;
        }
    }

    /// <summary>The same failure, with another message.</summary>
    internal SolveException Reworded(string message) =>
        Coded((string?)Data[CodeKey], new SolveException(Failure, message, Best));
}

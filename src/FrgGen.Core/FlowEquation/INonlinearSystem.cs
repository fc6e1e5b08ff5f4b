namespace FrgGen.FlowEquation;

/// <summary>Equations that <see cref="Newton{T}"/> can solve.</summary>
internal interface INonlinearSystem<T>
    where T : unmanaged, IReal<T>, IArithmetic<T>
{
    /// <summary>Computes the residual, and if asked factors the Jacobian. Null on success.</summary>
    Failure? Evaluate(T[] x, T[] residual, bool linearize);

    /// <summary>Says that the next residual will probably be followed by a Jacobian at the same point.</summary>
    void ExpectJacobian() { }

    /// <summary>Applies the inverse of the Jacobian that was factored last.</summary>
    void Solve(T[] values);

    /// <summary>The size of a step from x.</summary>
    double Norm(T[] step, T[] x);
}

namespace FrgGen.FixedPoints;

/// <summary>An observable that knows when it is wanted.</summary>
internal interface IOptionalObservable
{
    /// <summary>Null unless the model and the options ask for it.</summary>
    /// <exception cref="ArgumentException">They do, and the model cannot give it.</exception>
    static abstract Observable? For(FlowDefinition model, SolveOptions options);
}

/// <summary>Stands at the top of an observable's file, so that no other file has to know of it.</summary>
[AttributeUsage(AttributeTargets.Assembly, AllowMultiple = true)]
internal abstract class ObservableAttribute : Attribute
{
    public abstract Observable? For(FlowDefinition model, SolveOptions options);
}

internal sealed class ObservableAttribute<T> : ObservableAttribute
    where T : IOptionalObservable
{
    public override Observable? For(FlowDefinition model, SolveOptions options) => T.For(model, options);
}

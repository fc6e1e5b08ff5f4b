namespace FrgGen;

/// <summary>The number type of a computation.</summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Naming", "CA1720", Justification = "Double precision is its name.")]
public enum Precision
{
    /// <summary>About 16 digits.</summary>
    Double,

    /// <summary>Double-double, about 31 digits.</summary>
    Extended,
}

namespace FrgGen;

/// <summary>A number and its absolute numerical error.</summary>
/// <param name="Value">The number.</param>
/// <param name="Error">Its error.</param>
public readonly record struct ValueWithError(double Value, double Error);

namespace FrgGen.Cli.Commands;

/// <summary>A search ran to its end, and its result lacks what the command was asked for.</summary>
internal sealed class NothingFoundException(string message) : Exception(message);

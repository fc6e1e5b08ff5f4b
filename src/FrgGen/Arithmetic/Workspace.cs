namespace FrgGen.Arithmetic;

/// <summary>
/// Lends the matrices of one solve from a block that each thread uses over and over. Fresh memory is cold, and costs a
/// small solve a sixth of its time. No buffer may be used once the workspace is disposed.
/// </summary>
/// <remarks>ArrayPool would do, but its code for doubles has to be compiled at every start of the tool.</remarks>
internal sealed class Workspace : IDisposable
{
    // One megabyte. Solves that need more spend their time elsewhere, and get the rest from the heap.
    private const int BlockWords = 1 << 17;

    // Null until the first use, and empty while the block is lent, so that a workspace within another finds no room.
    [ThreadStatic]
    private static double[]? idle;

    private double[] block = idle ?? GC.AllocateUninitializedArray<double>(BlockWords);
    private int used;

    public Workspace() => idle = [];

    /// <summary>A buffer with arbitrary contents.</summary>
    public AlignedBuffer<T> Lend<T>(int length)
        where T : unmanaged
    {
        var words = AlignedBuffer<T>.Words(length);
        if (words > block.Length - used)
        {
            return AlignedBuffer<T>.Uninitialized(length);
        }

        var buffer = new AlignedBuffer<T>(block, used, length);
        used += words;
        return buffer;
    }

    public void Dispose()
    {
        if (block.Length > 0)
        {
            (idle, block) = (block, []);
        }
    }
}

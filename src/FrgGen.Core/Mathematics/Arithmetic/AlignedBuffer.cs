using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FrgGen.Mathematics;

/// <summary>
/// Memory on a cache-line boundary. A vector that straddles two lines costs twice. Should the collector move it, only
/// that speed is lost.
/// </summary>
internal readonly struct AlignedBuffer<T>
    where T : unmanaged
{
    // The bytes of a cache line, and of the widest vector.
    private const int Line = 64;

    // Doubles and not bytes, so that the limit on an array's length leaves room for a large matrix.
    private readonly double[] memory;
    private readonly int offset;

    /// <summary>A buffer of zeros.</summary>
    public AlignedBuffer(int length)
        : this(new double[Words(length)], 0, length) { }

    /// <summary>A buffer within the <see cref="Words"/> of an array from some start on.</summary>
    public unsafe AlignedBuffer(double[] memory, int start, int length)
    {
        (this.memory, Length) = (memory, length);
        offset = start + ((int)(-(nint)Unsafe.AsPointer(ref memory[start]) & (Line - 1)) / sizeof(double));
    }

    public int Length { get; }

    public Span<T> Span => MemoryMarshal.CreateSpan(ref Unsafe.As<double, T>(ref memory[offset]), Length);

    /// <summary>A buffer whose user writes each entry before reading it.</summary>
    public static AlignedBuffer<T> Uninitialized(int length) =>
        new(GC.AllocateUninitializedArray<double>(Words(length)), 0, length);

    /// <summary>The doubles that a buffer takes, with room to align it.</summary>
    public static int Words(int length) =>
        checked((int)((((long)length * Unsafe.SizeOf<T>()) + Line) / sizeof(double)));
}

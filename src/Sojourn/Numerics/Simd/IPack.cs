namespace Sojourn.Numerics.Simd;

/// <summary>
/// Two, four or eight doubles in a register. Code written against this runs at the machine's widest width, and since every
/// operation is lane by lane, gives the same bits at each. Shifts and <see cref="AddBits"/> see the lanes as 64-bit integers.
/// </summary>
internal interface IPack<TSelf>
    where TSelf : struct, IPack<TSelf>
{
    static abstract int Count { get; }

    static abstract TSelf Of(double value);

    static abstract TSelf OfBits(ulong bits);

    static abstract TSelf Load(ref double first, int offset);

    /// <summary>a × b + c: fused where the hardware can, and two plain operations elsewhere.</summary>
    static abstract TSelf MultiplyAdd(TSelf a, TSelf b, TSelf c);

    static abstract TSelf Min(TSelf a, TSelf b);

    static abstract TSelf Max(TSelf a, TSelf b);

    static abstract TSelf IfGreater(TSelf a, TSelf b, TSelf then, TSelf otherwise);

    static abstract TSelf AddBits(TSelf a, TSelf b);

    static abstract TSelf operator +(TSelf a, TSelf b);

    static abstract TSelf operator -(TSelf a, TSelf b);

    static abstract TSelf operator *(TSelf a, TSelf b);

    static abstract TSelf operator /(TSelf a, TSelf b);

    static abstract TSelf operator &(TSelf a, TSelf b);

    static abstract TSelf operator |(TSelf a, TSelf b);

    static abstract TSelf operator ^(TSelf a, TSelf b);

    static abstract TSelf operator <<(TSelf a, int count);

    static abstract TSelf operator >>(TSelf a, int count);

    void Store(ref double first, int offset);
}

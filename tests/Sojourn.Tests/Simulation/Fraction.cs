using System.Numerics;

namespace Sojourn.Tests.Simulation;

/// <summary>An exact rational number, so that the plain simulator has no rounding to argue about.</summary>
internal readonly record struct Fraction : IComparable<Fraction>
{
    private readonly BigInteger numerator;
    private readonly BigInteger denominatorLessOne;

    public Fraction(BigInteger numerator, BigInteger denominator)
    {
        var divisor = BigInteger.GreatestCommonDivisor(numerator, denominator) * denominator.Sign;
        (this.numerator, denominatorLessOne) = (numerator / divisor, denominator / divisor - 1);
    }

    public double Value => denominatorLessOne == 0 ? (double)numerator : Math.ScaleB((double)((numerator << 100) / Denominator), -100);

    private BigInteger Denominator => denominatorLessOne + 1;

    public static implicit operator Fraction(int whole) => new(whole, 1);

    public static Fraction operator +(Fraction a, Fraction b) => new(a.numerator * b.Denominator + b.numerator * a.Denominator, a.Denominator * b.Denominator);

    public static Fraction operator -(Fraction a, Fraction b) => a + b * -1;

    public static Fraction operator *(Fraction a, Fraction b) => new(a.numerator * b.numerator, a.Denominator * b.Denominator);

    public static Fraction operator /(Fraction a, Fraction b) => new(a.numerator * b.Denominator, a.Denominator * b.numerator);

    public static bool operator <(Fraction a, Fraction b) => a.CompareTo(b) < 0;

    public static bool operator >(Fraction a, Fraction b) => a.CompareTo(b) > 0;

    public int CompareTo(Fraction other) => (numerator * other.Denominator).CompareTo(other.numerator * Denominator);
}

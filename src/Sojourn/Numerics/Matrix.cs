using System.Numerics.Tensors;

namespace Sojourn.Numerics;

/// <summary>A small dense matrix, stored by rows. Vectors are plain arrays: a row on the left of a product, a column on the right.</summary>
internal sealed class Matrix(int rows, int columns)
{
    private readonly double[] entries = new double[rows * columns];

    public int Rows => rows;

    public int Columns => columns;

    public Span<double> Entries => entries;

    public ref double this[int row, int column] => ref entries[row * columns + column];

    public static Matrix Create(int rows, int columns, Func<int, int, double> entry)
    {
        var matrix = new Matrix(rows, columns);
        for (int i = 0; i < rows; i++)
        {
            for (int j = 0; j < columns; j++)
            {
                matrix[i, j] = entry(i, j);
            }
        }

        return matrix;
    }

    public static Matrix Identity(int size) => Create(size, size, (i, j) => i == j ? 1 : 0);

    public static Matrix Outer(double[] column, double[] row) => Create(column.Length, row.Length, (i, j) => column[i] * row[j]);

    public static double[] Ones(int size) => [.. Enumerable.Repeat(1.0, size)];

    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    /// <summary>target += factor × source.</summary>
    public static void AddMultiple(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        if (factor == 0)
        {
            return;
        }

        // Short rows stay scalar: the vector routine takes longer to compile than they take to run.
        if (source.Length >= 16)
        {
            TensorPrimitives.MultiplyAdd(source, factor, target, target);
            return;
        }

        for (int j = 0; j < source.Length; j++)
        {
            target[j] += factor * source[j];
        }
    }

    public static Matrix operator +(Matrix a, Matrix b) => a.Plus(1, b);

    public static Matrix operator -(Matrix a, Matrix b) => a.Plus(-1, b);

    public static Matrix operator -(Matrix a) => -1 * a;

    public static Matrix operator *(double factor, Matrix a) => new Matrix(a.Rows, a.Columns).Plus(factor, a);

    public static Matrix operator *(Matrix a, Matrix b)
    {
        var product = new Matrix(a.Rows, b.Columns);
        for (int i = 0; i < a.Rows; i++)
        {
            for (int k = 0; k < a.Columns; k++)
            {
                AddMultiple(product.Row(i), a[i, k], b.Row(k));
            }
        }

        return product;
    }

    public static double[] operator *(double[] row, Matrix a)
    {
        double[] product = new double[a.Columns];
        for (int k = 0; k < a.Rows; k++)
        {
            AddMultiple(product, row[k], a.Row(k));
        }

        return product;
    }

    public static double[] operator *(Matrix a, double[] column)
    {
        double[] product = new double[a.Rows];
        for (int i = 0; i < a.Rows; i++)
        {
            product[i] = Dot(a.Row(i), column);
        }

        return product;
    }

    public Span<double> Row(int row) => entries.AsSpan(row * columns, columns);

    public Matrix Copy()
    {
        var copy = new Matrix(rows, columns);
        entries.CopyTo(copy.entries, 0);
        return copy;
    }

    public Matrix Transposed() => Create(columns, rows, (i, j) => this[j, i]);

    public double[] RowSums() => this * Ones(columns);

    /// <summary>The largest sum of absolute values in a row.</summary>
    public double Norm()
    {
        double norm = 0;
        for (int i = 0; i < rows; i++)
        {
            double sum = 0;
            foreach (double entry in Row(i))
            {
                sum += Math.Abs(entry);
            }

            norm = Math.Max(norm, sum);
        }

        return norm;
    }

    private Matrix Plus(double factor, Matrix other)
    {
        var sum = Copy();
        AddMultiple(sum.entries, factor, other.entries);
        return sum;
    }
}

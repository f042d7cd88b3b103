namespace Sojourn.Numerics;

/// <summary>Ways to assemble and take apart the matrices of structured Markov chains.</summary>
internal static class MatrixBlocks
{
    public static Matrix Block(this Matrix matrix, int firstRow, int rows, int firstColumn, int columns) =>
        Matrix.Create(rows, columns, (i, j) => matrix[firstRow + i, firstColumn + j]);

    /// <summary>The two side by side.</summary>
    public static Matrix Beside(this Matrix left, Matrix right) =>
        Matrix.Create(left.Rows, left.Columns + right.Columns, (i, j) => j < left.Columns ? left[i, j] : right[i, j - left.Columns]);

    /// <summary>The first on top of the second.</summary>
    public static Matrix Above(this Matrix top, Matrix bottom) =>
        Matrix.Create(top.Rows + bottom.Rows, top.Columns, (i, j) => i < top.Rows ? top[i, j] : bottom[i - top.Rows, j]);

    /// <summary>The Kronecker product.</summary>
    public static Matrix Kronecker(this Matrix outer, Matrix inner)
    {
        var product = new Matrix(outer.Rows * inner.Rows, outer.Columns * inner.Columns);
        for (int row = 0; row < product.Rows; row++)
        {
            for (int j = 0; j < outer.Columns; j++)
            {
                Matrix.AddMultiple(product.Row(row).Slice(j * inner.Columns, inner.Columns), outer[row / inner.Rows, j], inner.Row(row % inner.Rows));
            }
        }

        return product;
    }

    /// <summary>The Kronecker sum: the rates of two chains that run side by side.</summary>
    public static Matrix KroneckerSum(this Matrix outer, Matrix inner) =>
        outer.Kronecker(Matrix.Identity(inner.Rows)) + Matrix.Identity(outer.Rows).Kronecker(inner);

    /// <summary>
    /// The stochastic matrix I + Q ÷ rate, for a rate that is <paramref name="headroom"/> times the largest in the generator Q.
    /// The diagonal of Q is ignored.
    /// </summary>
    public static Matrix Uniformised(this Matrix generator, double headroom, out double rate)
    {
        var moves = Matrix.Create(generator.Rows, generator.Rows, (i, j) => i == j ? 0 : generator[i, j]);
        rate = headroom * moves.Norm();
        moves.Entries.DivideBy(rate);
        for (int i = 0; i < moves.Rows; i++)
        {
            moves[i, i] = 1 - Elementary.Sum(moves.Row(i));
        }

        return moves;
    }
}

using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace StealthReach.Numerics.Kernels;

/// <summary>
/// The matrix product, on a register tile of six rows by two vectors. A deep tile skips the zeros at either end, which
/// halves the work on the block triangular matrices of a loop.
/// </summary>
[SkipLocalsInit]
internal static unsafe class Gemm
{
    public const int TileRows = 6;

    // A packed panel of B (Depth by two vectors) stays in the first-level cache, and a slab of A in the second.
    private const int Depth = 192;
    private const int SlabRows = 240;

    // Below these sizes a short cut costs more than it saves.
    private const int TrimmedDepth = 48;
    private const int ManyEntries = 4096;
    private const int Strip = 48;

    // The multiply-adds from which a product can be cancelled.
    private const int LongWork = 4_000_000;

    /// <summary>C += α A B. The rows of C must be contiguous, and C must not overlap A or B.</summary>
    // Apart from its callers, which can then be compiled ahead of time.
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public static void Add(double alpha, in View a, in View b, in View c)
    {
        if (Vector512.IsHardwareAccelerated)
        {
            Add<Lanes512, Vector512<double>>(alpha, a, b, c);
        }
        else if (Vector256.IsHardwareAccelerated)
        {
            Add<Lanes256, Vector256<double>>(alpha, a, b, c);
        }
        else
        {
            Add<Lanes128, Vector128<double>>(alpha, a, b, c);
        }
    }

    /// <summary>C += A B, where both C and A B are symmetric. The result is exactly symmetric.</summary>
    public static void AddSymmetric(in View a, in View b, in View c)
    {
        for (int j = 0; j < c.Rows; j += Strip)
        {
            (int rows, int columns) = (c.Rows - j, Math.Min(Strip, c.Rows - j));
            Add(1, a.Block(j, 0, rows, a.Columns), b.Block(0, j, b.Rows, columns), c.Block(j, j, rows, columns));
        }

        Transposition.MirrorLower(c);
    }

    /// <summary>The same product at a chosen vector width.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add<TLanes, T>(double alpha, in View a, in View b, in View c)
        where TLanes : struct, ILanes<T>
        where T : unmanaged
    {
        if (a.Columns != b.Rows || a.Rows != c.Rows || b.Columns != c.Columns || c.ColumnStride != 1)
        {
            throw Mismatch(a, b, c);
        }

        if (c.Rows == 0 || c.Columns == 0 || a.Columns == 0)
        {
            return;
        }

        if (!a.Fits || !b.Fits || !c.Fits)
        {
            throw Mismatch(a, b, c);
        }

        if (
            c.Rows == 1
            && (long)b.Rows * b.Columns >= ManyEntries
            && a.ColumnStride == 1
            && (b.RowStride == 1 || b.ColumnStride == 1)
        )
        {
            RowProduct.Add(alpha, a.Row(0), b, c.Row(0));
            return;
        }

        CancellationToken cancellation = (long)c.Rows * c.Columns * a.Columns < LongWork ? default : Cancellable.Token;
        bool trims = a.Columns >= TrimmedDepth;
        Stretch* ofTiles = stackalloc Stretch[SlabRows / TileRows];
        int width = 2 * TLanes.Count;
        double* storage = stackalloc double[(Math.Min(Depth, a.Columns) * width) + 8];
        double* panel = (double*)(((nuint)storage + 63) & ~(nuint)63);

        fixed (
            double* pa = &a.Data[a.Offset],
                pb = &b.Data[b.Offset],
                pc = &c.Data[c.Offset]
        )
        {
            for (int k = 0; k < a.Columns; k += Depth)
            {
                int depth = Math.Min(Depth, a.Columns - k);
                for (int slab = 0; slab < c.Rows; slab += SlabRows)
                {
                    cancellation.ThrowIfCancellationRequested();
                    int slabEnd = Math.Min(c.Rows, slab + SlabRows);
                    for (int i = slab, tile = 0; i < slabEnd; i += TileRows)
                    {
                        double* left = pa + ((nint)i * a.RowStride) + ((nint)k * a.ColumnStride);
                        ofTiles[tile++] = trims
                            ? Nonzero(left, a.ColumnStride, depth, a.RowStride, Math.Min(TileRows, slabEnd - i))
                            : new Stretch(0, depth);
                    }

                    for (int j = 0; j < c.Columns; j += width)
                    {
                        int columns = Math.Min(width, c.Columns - j);
                        double* source = pb + ((nint)k * b.RowStride) + ((nint)j * b.ColumnStride);
                        Pack<TLanes, T>(source, b.RowStride, b.ColumnStride, depth, columns, panel);
                        Stretch ofPanel = trims ? Nonzero(panel, width, depth, 1, columns) : new Stretch(0, depth);
                        for (int i = slab, tile = 0; i < slabEnd; i += TileRows, tile++)
                        {
                            int from = Math.Max(ofPanel.From, ofTiles[tile].From);
                            int to = Math.Min(ofPanel.To, ofTiles[tile].To);
                            if (from >= to)
                            {
                                continue;
                            }

                            double* left = pa + ((nint)i * a.RowStride) + ((nint)(k + from) * a.ColumnStride);
                            double* target = pc + ((nint)i * c.RowStride) + j;
                            int rows = Math.Min(TileRows, slabEnd - i);
                            Tile<TLanes, T>(
                                alpha,
                                left,
                                a.RowStride,
                                a.ColumnStride,
                                panel + (from * width),
                                to - from,
                                target,
                                c.RowStride,
                                rows,
                                columns
                            );
                        }
                    }
                }
            }
        }
    }

    // The steps from the first to the last at which some line is not zero.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static Stretch Nonzero(double* first, nint step, int depth, nint across, int lines)
    {
        (int from, int to) = (0, depth);
        while (from < to && IsZero(first + (from * step), across, lines))
        {
            from++;
        }

        while (from < to && IsZero(first + ((to - 1) * step), across, lines))
        {
            to--;
        }

        return new Stretch(from, to);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsZero(double* first, nint across, int lines)
    {
        long bits = 0;
        for (int i = 0; i < lines; i++, first += across)
        {
            bits |= *(long*)first;
        }

        return bits << 1 == 0;
    }

    private static ArgumentException Mismatch(in View a, in View b, in View c) =>
        new($"Cannot multiply {a.Rows} × {a.Columns} by {b.Rows} × {b.Columns} into {c.Rows} × {c.Columns}.");

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Pack<TLanes, T>(
        double* b,
        nint rowStride,
        nint columnStride,
        int depth,
        int columns,
        double* panel
    )
        where TLanes : struct, ILanes<T>
        where T : unmanaged
    {
        int lanes = TLanes.Count;
        if (columnStride == 1)
        {
            bool whole = columns == 2 * lanes;
            for (int k = 0; k < depth; k++, b += rowStride, panel += 2 * lanes)
            {
                TLanes.Store(whole ? TLanes.Load(b) : TLanes.LoadFirst(b, columns), panel);
                TLanes.Store(
                    whole ? TLanes.Load(b + lanes) : TLanes.LoadFirst(b + lanes, columns - lanes),
                    panel + lanes
                );
            }

            return;
        }

        for (int at = 0; at < 2 * lanes * depth && columns < 2 * lanes; at += lanes)
        {
            TLanes.Store(default, panel + at);
        }

        if (rowStride == 1)
        {
            Transposition.Copy(b, columnStride, panel, 2 * lanes, columns, depth);
            return;
        }

        for (int k = 0; k < depth; k++)
        {
            for (int j = 0; j < columns; j++)
            {
                panel[(2 * lanes * k) + j] = b[(k * rowStride) + (j * columnStride)];
            }
        }
    }

    /// <summary>C += α A P on one tile, where the panel P holds two vectors for each step of the depth.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Tile<TLanes, T>(
        double alpha,
        double* a,
        nint rowStride,
        nint step,
        double* panel,
        int depth,
        double* c,
        nint cStride,
        int rows,
        int columns
    )
        where TLanes : struct, ILanes<T>
        where T : unmanaged
    {
        // Rows past the edge repeat the last one, and their sums are not stored.
        nint r1 = Math.Min(1, rows - 1) * rowStride;
        nint r2 = Math.Min(2, rows - 1) * rowStride;
        nint r3 = Math.Min(3, rows - 1) * rowStride;
        nint r4 = Math.Min(4, rows - 1) * rowStride;
        nint r5 = Math.Min(5, rows - 1) * rowStride;
        T c00 = default,
            c01 = default,
            c10 = default,
            c11 = default,
            c20 = default,
            c21 = default;
        T c30 = default,
            c31 = default,
            c40 = default,
            c41 = default,
            c50 = default,
            c51 = default;
        int lanes = TLanes.Count;

        for (int k = 0; k < depth; k++, a += step, panel += 2 * lanes)
        {
            T b0 = TLanes.Load(panel);
            T b1 = TLanes.Load(panel + lanes);
            T x = TLanes.Broadcast(*a);
            c00 = TLanes.MultiplyAdd(x, b0, c00);
            c01 = TLanes.MultiplyAdd(x, b1, c01);
            x = TLanes.Broadcast(a[r1]);
            c10 = TLanes.MultiplyAdd(x, b0, c10);
            c11 = TLanes.MultiplyAdd(x, b1, c11);
            x = TLanes.Broadcast(a[r2]);
            c20 = TLanes.MultiplyAdd(x, b0, c20);
            c21 = TLanes.MultiplyAdd(x, b1, c21);
            x = TLanes.Broadcast(a[r3]);
            c30 = TLanes.MultiplyAdd(x, b0, c30);
            c31 = TLanes.MultiplyAdd(x, b1, c31);
            x = TLanes.Broadcast(a[r4]);
            c40 = TLanes.MultiplyAdd(x, b0, c40);
            c41 = TLanes.MultiplyAdd(x, b1, c41);
            x = TLanes.Broadcast(a[r5]);
            c50 = TLanes.MultiplyAdd(x, b0, c50);
            c51 = TLanes.MultiplyAdd(x, b1, c51);
        }

        T scale = TLanes.Broadcast(alpha);
        Update<TLanes, T>(scale, c00, c01, c, columns);
        Update<TLanes, T>(scale, c10, c11, c + cStride, rows > 1 ? columns : 0);
        Update<TLanes, T>(scale, c20, c21, c + (2 * cStride), rows > 2 ? columns : 0);
        Update<TLanes, T>(scale, c30, c31, c + (3 * cStride), rows > 3 ? columns : 0);
        Update<TLanes, T>(scale, c40, c41, c + (4 * cStride), rows > 4 ? columns : 0);
        Update<TLanes, T>(scale, c50, c51, c + (5 * cStride), rows > 5 ? columns : 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Update<TLanes, T>(T scale, T first, T second, double* c, int columns)
        where TLanes : struct, ILanes<T>
        where T : unmanaged
    {
        int lanes = TLanes.Count;
        if (columns >= lanes)
        {
            TLanes.Store(TLanes.MultiplyAdd(scale, first, TLanes.Load(c)), c);
            first = second;
            c += lanes;
            columns -= lanes;
        }

        if (columns == lanes)
        {
            TLanes.Store(TLanes.MultiplyAdd(scale, first, TLanes.Load(c)), c);
        }
        else if (columns > 0)
        {
            TLanes.StoreFirst(TLanes.MultiplyAdd(scale, first, TLanes.LoadFirst(c, columns)), c, columns);
        }
    }

    private readonly record struct Stretch(int From, int To);
}

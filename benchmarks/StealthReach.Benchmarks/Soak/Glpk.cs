using System.Runtime.InteropServices;

namespace StealthReach.Benchmarks.Soak;

/// <summary>The GNU Linear Programming Kit, as Debian's libglpk40 has it. Its arrays count from 1.</summary>
internal static partial class Glpk
{
    private const string Library = "libglpk.so.40";
    private const int Maximise = 2;
    private const int Free = 1;
    private const int BoundedBelow = 2;
    private const int Fixed = 5;
    private const int Binary = 3;
    private const int Optimal = 5;

    // Places in glp_iocp, and room for it.
    private const int IntegerToleranceAt = 16;
    private const int TimeLimitAt = 32;
    private const int ParametersSize = 1024;

    private const double IntegerTolerance = 1e-9;
    private const int TimeLimitMilliseconds = 20_000;

    // Smaller coefficients are what rounding has left of a zero.
    private const double Dust = 1e-13;

    public static bool IsInstalled => OperatingSystem.IsLinux() && NativeLibrary.TryLoad(Library, out _);

    /// <summary>
    /// The largest value of a signal while some others are at least zero. Entry 0 of each is its constant. The binary
    /// variables are fixed in the end, so that their tolerance cannot add to the value. Null when it is not found.
    /// </summary>
    public static double? Largest(double[] signal, List<double[]> slacks, List<int> binaries)
    {
        _ = glp_term_out(0);
        nint problem = glp_create_prob();
        try
        {
            Load(problem, signal, slacks);
            binaries.ForEach(column => glp_set_col_kind(problem, column, Binary));
            byte[] parameters = new byte[ParametersSize];
            glp_init_iocp(parameters);
            BitConverter.TryWriteBytes(parameters.AsSpan(IntegerToleranceAt), IntegerTolerance);
            BitConverter.TryWriteBytes(parameters.AsSpan(TimeLimitAt), TimeLimitMilliseconds);
            if (!Relax(problem) || glp_intopt(problem, parameters) != 0 || glp_mip_status(problem) != Optimal)
            {
                return null;
            }

            foreach (int column in binaries)
            {
                double chosen = Math.Round(glp_mip_col_val(problem, column));
                glp_set_col_bnds(problem, column, Fixed, chosen, chosen);
            }

            return Relax(problem) ? glp_get_obj_val(problem) : null;
        }
        finally
        {
            glp_delete_prob(problem);
        }
    }

    private static bool Relax(nint problem) => glp_simplex(problem, 0) == 0 && glp_get_status(problem) == Optimal;

    private static void Load(nint problem, double[] signal, List<double[]> slacks)
    {
        int[] columns = [.. Enumerable.Range(1, signal.Length - 1)];
        glp_set_obj_dir(problem, Maximise);
        _ = glp_add_cols(problem, columns.Length);
        foreach (int column in columns)
        {
            glp_set_col_bnds(problem, column, Free, 0, 0);
            glp_set_obj_coef(problem, column, signal[column]);
        }

        foreach (double[] slack in slacks)
        {
            int row = glp_add_rows(problem, 1);
            int[] used = Array.FindAll(columns, column => Math.Abs(slack[column]) > Dust);
            glp_set_row_bnds(problem, row, BoundedBelow, -slack[0], 0);
            glp_set_mat_row(problem, row, used.Length, [0, .. used], [0, .. used.Select(column => slack[column])]);
        }
    }

    [LibraryImport(Library)]
    private static partial int glp_term_out(int flag);

    [LibraryImport(Library)]
    private static partial nint glp_create_prob();

    [LibraryImport(Library)]
    private static partial void glp_delete_prob(nint problem);

    [LibraryImport(Library)]
    private static partial void glp_set_obj_dir(nint problem, int direction);

    [LibraryImport(Library)]
    private static partial int glp_add_cols(nint problem, int count);

    [LibraryImport(Library)]
    private static partial int glp_add_rows(nint problem, int count);

    [LibraryImport(Library)]
    private static partial void glp_set_col_bnds(nint problem, int column, int kind, double low, double high);

    [LibraryImport(Library)]
    private static partial void glp_set_row_bnds(nint problem, int row, int kind, double low, double high);

    [LibraryImport(Library)]
    private static partial void glp_set_col_kind(nint problem, int column, int kind);

    [LibraryImport(Library)]
    private static partial void glp_set_obj_coef(nint problem, int column, double coefficient);

    [LibraryImport(Library)]
    private static partial void glp_set_mat_row(nint problem, int row, int count, int[] columns, double[] values);

    [LibraryImport(Library)]
    private static partial int glp_simplex(nint problem, nint parameters);

    [LibraryImport(Library)]
    private static partial int glp_get_status(nint problem);

    [LibraryImport(Library)]
    private static partial double glp_get_obj_val(nint problem);

    [LibraryImport(Library)]
    private static partial void glp_init_iocp([Out] byte[] parameters);

    [LibraryImport(Library)]
    private static partial int glp_intopt(nint problem, byte[] parameters);

    [LibraryImport(Library)]
    private static partial int glp_mip_status(nint problem);

    [LibraryImport(Library)]
    private static partial double glp_mip_col_val(nint problem, int column);
}

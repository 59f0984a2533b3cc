namespace StealthReach.Systems.Large;

/// <summary>
/// The small loop that stands for a large one. The plant and its observer are both x⁺ = A x + G w, with G = [B L E], so
/// one <see cref="ReductionCheck"/> serves both. Each becomes (z, d), where d is all model error. A verdict trusts this
/// as it does the wiring.
/// </summary>
internal sealed class ReducedNumbers
{
    private readonly Reduction by;
    private readonly double[][] gains;

    /// <exception cref="CertificateException">The reduction does not fit the loop, or proves nothing.</exception>
    public ReducedNumbers(LoopNumbers loop, Reduction reduction, CancellationToken cancellation)
    {
        by = reduction;
        int known = loop.Plant.B.Columns + loop.Plant.C.Rows;
        var check = new ReductionCheck(SparseColumns.Of(loop.Plant.A), Entries(loop), known, reduction);
        gains = [.. Enumerable.Range(0, by.Rows.Rows).Select(output => check.Gains(output, cancellation))];
    }

    /// <summary>G.</summary>
    public static SparseColumns Entries(LoopNumbers loop) =>
        SparseColumns.Of(loop.Plant.B, loop.Observer ?? new Matrix(loop.Plant.A.Rows, loop.Plant.C.Rows), loop.Plant.E);

    /// <summary>The small loop for one with that plant and observer. Noise, monitors and limits may differ.</summary>
    public LoopNumbers Of(LoopNumbers loop)
    {
        Checks.Require(
            loop.Error is null && !loop.IsRandom && (by.Mix is null || loop.Process.Radius is not null),
            "a reduction does not cover this noise, or a model's error"
        );
        int k = by.A.Rows;
        int l = loop.Plant.B.Columns;
        int m = loop.Plant.C.Rows;
        int n = k + gains.Length;
        int q = by.Inputs.Columns - l - m;
        Matrix OnZ(int first, int count) => Matrix.Of(n, count, (i, j) => i < k ? by.Inputs[i, first + j] : 0);
        Matrix OnD(int first, int count) => Matrix.Of(n, count, (i, j) => i < k ? 0 : gains[i - k][first + j]);

        // In a ball, every entry of v and of Q v has the same bound, so the first can stand for all.
        Matrix ofNoise = by.Mix is null
            ? OnD(l + m, q)
            : Matrix.Of(n, q, (i, j) => i < k || j > 0 ? 0 : Checks.Ample * gains[i - k].Skip(l + m).Sum());
        return loop with
        {
            Plant = loop.Plant with
            {
                A = Matrix.Of(n, n, (i, j) => i < k && j < k ? by.A[i, j] : 0),
                B = OnZ(0, l),
                C = Rows(loop.Plant.C),
                E = OnZ(l + m, q),
            },
            Process = by.Mix is null ? loop.Process : Noise.Ball(q, loop.Process.Radius!.Value),
            Law = loop.Law with { K = loop.Law.K is { } gain ? Rows(gain) : null },
            Observer = loop.Observer is null ? null : OnZ(l, m),
            Limits =
            [
                .. loop.Limits.Select(limit => limit with { C = Rows(new Matrix(1, limit.C.Length, limit.C)).Data }),
            ],
            Error = new PlantNumbers(new(n, n), OnD(0, l), new(m, n), new(m, l), ofNoise, new(m, 0)),
            ObserverError = OnD(l, m),
        };
    }

    /// <summary>Rows on (z, d) for rows on x: ±Hᵢ x = ±(Ĥᵢ z + dᵢ).</summary>
    public Matrix Rows(Matrix onState)
    {
        var rows = new Matrix(onState.Rows, by.A.Rows + gains.Length);
        foreach (int i in Enumerable.Range(0, rows.Rows).Where(i => onState.Row(i).ContainsAnyExcept(0.0, -0.0)))
        {
            bool Is(int own, int sign) =>
                Enumerable.Range(0, onState.Columns).All(j => onState[i, j] == sign * by.Rows[own, j]);
            int place = Enumerable.Range(0, gains.Length).FirstOrDefault(own => Is(own, 1) || Is(own, -1), -1);
            Checks.Require(place >= 0, "the reduction lacks a signal that is needed");
            int sign = Is(place, 1) ? 1 : -1;
            (sign * by.Outputs).Row(place).CopyTo(rows.Row(i));
            rows[i, by.A.Rows + place] = sign;
        }

        return rows;
    }
}

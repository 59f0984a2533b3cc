namespace StealthReach.Systems.Large;

/// <summary>A large plant and its observer, with a small stand-in whose error the checker has bounded.</summary>
internal sealed class ReducedPlant
{
    /// <summary>Checks a reduction against the model.</summary>
    /// <exception cref="CertificateException">It does not fit the model, or proves nothing.</exception>
    public ReducedPlant(LoopModel model, Reduction reduction, CancellationToken cancellation)
    {
        Reduction = reduction;
        var whole = LoopNumbers.Of(model);
        Small = new ReducedNumbers(whole, reduction, cancellation);
        Numbers = Small.Of(whole);
    }

    public Reduction Reduction { get; }

    /// <summary>Gives the small loop for any with this plant and observer.</summary>
    public ReducedNumbers Small { get; }

    /// <summary>The small loop of the model that was reduced.</summary>
    public LoopNumbers Numbers { get; }

    /// <summary>
    /// The reduction of a model with more than so many states. Null for one that is to be analysed as it is.
    /// </summary>
    /// <param name="model">The model.</param>
    /// <param name="states">The states of an ellipsoid.</param>
    /// <param name="obstacle">Why the question at hand cannot be answered on a reduction. Null if it can.</param>
    /// <param name="above">The most states that are left as they are.</param>
    /// <param name="cancellation">Ends the search.</param>
    /// <exception cref="ModelException">The plant can be neither reduced nor analysed as it is.</exception>
    public static ReducedPlant? For(
        LoopModel model,
        IReadOnlyList<int> states,
        string? obstacle,
        int above,
        CancellationToken cancellation
    )
    {
        if (model.Plant.StateCount <= above)
        {
            return null;
        }

        obstacle ??= Obstacle(model, states);
        if (obstacle is null && TryFind(model, states, out obstacle, cancellation) is { } found)
        {
            return found;
        }

        if (model.Plant.StateCount > Capacity.DenseStates)
        {
            throw new ModelException(
                "plant",
                $"The plant has {model.Plant.StateCount} states. Above {Capacity.DenseStates} it must be reduced, "
                    + $"but {obstacle}."
            );
        }

        Capacity.RequireMemory(model, Capacity.Memory);
        return null;
    }

    /// <summary>Rows on the small state, for rows on the plant's that the reduction has.</summary>
    public Dense Rows(Dense onState) => Small.Rows(onState.ToProof()).ToDense();

    /// <summary>The small plant's v, by rows, as the large plant's.</summary>
    public Dense ProcessNoise(Dense small) => Reduction.Mix is { } mix ? small * mix.ToDense() : small;

    private static string? Obstacle(LoopModel model, IReadOnlyList<int> states) =>
        model.Plant.Uncertainty is not null ? "a reduction does not cover plant.uncertainty. Leave that out"
        : model.IsRandom ? "a reduction does not cover a risk. Give the Gaussian noise a confidence instead"
        : states.Count > Capacity.EllipsoidStates
            ? $"its ellipsoid can then have at most {Capacity.EllipsoidStates} states. Choose fewer"
        : null;

    private static ReducedPlant? TryFind(
        LoopModel model,
        IReadOnlyList<int> states,
        out string obstacle,
        CancellationToken cancellation
    )
    {
        if (DecayingMatrix.TryOf(model.Plant.Matrices.A, cancellation) is not { } a)
        {
            obstacle =
                "that needs a plant that is stable even with every entry of A made positive, as models of heat and "
                + "flow are. This one is not, or settles too slowly. Reduce the model first, or sample it more slowly";
            return null;
        }

        obstacle = "no small model follows all its sensors and limits. Analyse fewer limits at a time";
        var loop = LoopNumbers.Of(model);
        Dense[] signals =
        [
            loop.Plant.C.ToDense(),
            .. loop.Law.K is { } k ? [k.ToDense()] : Array.Empty<Dense>(),
            .. loop.Limits.Select(limit => Dense.RowVector(limit.C)),
            model.Plant.ShownRows(states),
        ];
        try
        {
            return PlantReducer.TryFind(loop, a, Distinct(Dense.Stack(signals)), cancellation) is { } reduction
                ? new ReducedPlant(model, reduction, cancellation)
                : null;
        }
        catch (CertificateException)
        {
            return null;
        }
    }

    // The rows that are not zero, and differ in more than their sign.
    private static Dense Distinct(Dense rows)
    {
        bool Same(int i, int other, int sign) =>
            Enumerable.Range(0, rows.Columns).All(j => rows[i, j] == sign * rows[other, j]);
        bool IsNew(int i) => !Same(i, i, 0) && !Enumerable.Range(0, i).Any(j => Same(i, j, 1) || Same(i, j, -1));
        return rows.SelectRows([.. Enumerable.Range(0, rows.Rows).Where(IsNew)]);
    }
}

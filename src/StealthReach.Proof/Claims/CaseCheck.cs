namespace StealthReach.Proof.Claims;

/// <summary>
/// Checks a certificate that has <see cref="Certificate.Cases"/>. Every run is in one part of each split, so it is in
/// one leaf, whose check may take the commands on the way to be on their pieces. Pieces are not convex, so they cannot
/// serve the induction that proves a premise.
/// </summary>
internal static class CaseCheck
{
    /// <param name="loop">A loop whose equations are split.</param>
    /// <param name="goal">One of its goals.</param>
    /// <param name="certificate">The certificate.</param>
    /// <param name="cancellation">Ends the check.</param>
    public static Reach Reach(AssumedLoop loop, Goal goal, Certificate certificate, CancellationToken cancellation)
    {
        LoopEquations equations = loop.Equations;
        Require(goal.Row is not null, "a signal that nothing watches moves what is being bounded");
        Require(!equations.Loop.IsRandom, "cases cannot be told apart under Gaussian noise");
        IEnumerable<ReachCase> Leaves(Case node, Dictionary<(int, int), Interval> ranges)
        {
            if (node is not Split(var age, var input, var parts))
            {
                var leaf = (Leaf)node;
                Certificate own = certificate with
                {
                    Multipliers = leaf.Multipliers,
                    GroupMultipliers = leaf.GroupMultipliers,
                };
                return SupportCheck.Support(loop.Built.System, goal.Row, own, null, ranges, cancellation).Cases;
            }

            SplitInput? split = loop.Built.Splits.FirstOrDefault(each => each.Input == input);
            Require(split is not null && parts.Count == Clipping.Pieces.Count, "a split does not fit the model");
            var clipping = new Clipping(equations.Loop.Ranges[input], equations.Premise.Commands[input]);
            return Clipping.Pieces.Zip(parts)
                .SelectMany(pair =>
                {
                    Interval[] piece = clipping.On(pair.First, split);
                    return Leaves(
                        pair.Second,
                        new(ranges) { [(age, split.Columns[0])] = piece[0], [(age, split.Columns[1])] = piece[1] }
                    );
                });
        }

        return goal.Open.After(new Reach([.. Leaves(certificate.Cases!, [])]));
    }
}

namespace StealthReach.Proof.Claims;

/// <summary>
/// Checks a certificate that has <see cref="Certificate.Cases"/>. Every run is in one part of each split, so it is in
/// one leaf, whose check may take the clips on the way to be on their pieces. Pieces are not convex, so they cannot
/// serve the induction that proves a premise.
/// </summary>
internal static class CaseCheck
{
    /// <summary>Bounds the row of a goal of a network whose clips are split.</summary>
    public static Reach Reach(AssumedNetwork split, Goal goal, Certificate certificate, CancellationToken cancellation)
    {
        Require(goal.Row is not null, "a signal that nothing watches moves what is being bounded");
        Require(!split.Network.IsRandom, "cases cannot be told apart under Gaussian noise");
        IEnumerable<ReachCase> Leaves(Case node, Dictionary<(int, int), Interval> ranges)
        {
            if (node is not Split(var age, var argument, var parts))
            {
                var leaf = (Leaf)node;
                Certificate own = certificate with
                {
                    Multipliers = leaf.Multipliers,
                    GroupMultipliers = leaf.GroupMultipliers,
                };
                return SupportCheck.Support(split.Enclosed.System, goal.Row, own, null, ranges, cancellation).Cases;
            }

            SplitInput? input = split.Enclosed.Splits.FirstOrDefault(each =>
                split.Boxes.Of(each.Clip).Argument == argument
            );
            Require(input is not null && parts.Count == Clipping.Pieces.Count, "a split does not fit the model");
            return Clipping.Pieces.Zip(parts)
                .SelectMany(pair =>
                {
                    Interval[] piece = split.Boxes.Of(input.Clip).On(pair.First, input);
                    return Leaves(
                        pair.Second,
                        new(ranges) { [(age, input.Columns[0])] = piece[0], [(age, input.Columns[1])] = piece[1] }
                    );
                });
        }

        return new Reach([.. Leaves(certificate.Cases!, [])]);
    }
}

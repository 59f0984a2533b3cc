using System.Reflection;
using StealthReach.Analysis;
using StealthReach.Defence;
using StealthReach.Formats.JobFiles;
using StealthReach.Formats.Results;
using StealthReach.Sets;
using StealthReach.Systems;
using StealthReach.Tests.Support;

namespace StealthReach.Tests.Formats.JobFiles;

public class PieceJsonTests
{
    [Theory]
    [InlineData(double.NegativeInfinity)]
    [InlineData(double.PositiveInfinity)]
    [InlineData(-0.0)]
    [InlineData(double.Epsilon)]
    [InlineData(0.1 + 0.2)]
    public void Numbers_come_back_to_the_last_bit(double value)
    {
        LoopModel model = PaperLoop.Model with { Limits = [new Limit("é \"x\"", [1, 0, 0], 1)] };
        var result = new AttackSetResult(
            new AttackSet(2),
            BoundStatus.NoBound,
            new Ellipsoid(Matrices.Rows([1e-300, -0.0], [-0.0, 1.0 / 3])),
            [new LimitResult(model.Limits[0], 1, value, value, 7) { RestsOnCancellation = true }],
            []
        );

        string text = JsonOutput.Document(json => PieceJson.WriteFields(json, result));
        AttackSetResult read = PieceJson.Read<AttackSetResult>(JsonInput.Parse(text, "piece.json"), model);

        static IEnumerable<long> Bits(AttackSetResult of) =>
            of.Set!.Shape.Enumerate()
                .Concat([of.Limits[0].Distance, of.Limits[0].AttainedDistance!.Value])
                .Select(BitConverter.DoubleToInt64Bits);
        Assert.Equal(Bits(result), Bits(read));
        Assert.Equal((7, true), (read.Limits[0].StepsToCross, read.Limits[0].RestsOnCancellation));
    }

    // Whoever adds a field to one of these types must have PieceJson save it, or a merge would lose it.
    [Theory]
    [InlineData(typeof(AttackSetResult), 12)]
    [InlineData(typeof(LimitResult), 14)]
    [InlineData(typeof(HiddenMode), 2)]
    [InlineData(typeof(Ellipsoid), 2)]
    [InlineData(typeof(MonitorCheck), 5)]
    [InlineData(typeof(StealthReach.Analysis.Monitoring.MonitorStatus), 4)]
    [InlineData(typeof(TargetedDesign), 6)]
    public void A_piece_has_no_field_that_PieceJson_does_not_know(Type type, int fields) =>
        Assert.Equal(fields, type.GetFields(BindingFlags.Instance | BindingFlags.NonPublic).Length);
}

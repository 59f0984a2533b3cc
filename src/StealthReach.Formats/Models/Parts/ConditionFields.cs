using MathNet.Numerics.LinearAlgebra;
using StealthReach.Formats.Models.Tree;
using StealthReach.Systems;
using StealthReach.Systems.Conditions;
using Entries = (string Key, object? Value)[];

namespace StealthReach.Formats.Models.Parts;

/// <summary>Reads and lays out the risk, the response and the plant's uncertainty.</summary>
internal static class ConditionFields
{
    public static Risk ReadRisk(Field field, LoopModel model)
    {
        Section risk = field.Section(ModelKeys.Risk);
        double probability = risk.Required("probability", "the chance of a crossing that you accept, such as 1e-6")
            .Number();
        if (!model.IsRandom)
        {
            field.Warn(
                "risk has no effect, because every noise is bounded. It applies to Gaussian noise (std or covariance) "
                    + "that has no confidence."
            );
        }

        return field.Checked(() =>
            (risk["steps"] ?? risk["duration"]) is null ? new Risk(probability)
            : risk.Form(["steps"], ["duration"]) == "steps" ? new Risk(probability, Steps(risk["steps"]!))
            : Risk.Over(probability, risk["duration"]!.Number(), model.Plant)
        );
    }

    public static Response ReadResponse(Field field, Plant plant)
    {
        Section response = field.Section(ModelKeys.Response);
        return field.Checked(() =>
            response.Form(["steps"], ["duration"]) == "steps"
                ? new Response(Steps(response["steps"]!))
                : Response.Over(response["duration"]!.Number(), plant)
        );
    }

    public static Plant WithUncertainty(Field field, Plant plant)
    {
        Section section = field.Section(ModelKeys.Uncertainty);
        ErrorBound? Bound(string key, int rows, int columns)
        {
            if (section[key]?.Section(ModelKeys.ErrorBound) is not { } bound)
            {
                return null;
            }

            _ = bound["absolute"] ?? bound.Required("relative", "a share such as 0.02, or give absolute");
            Matrix<double>? Part(string name) =>
                bound[name] is not { } part ? null
                : part.Node is ScalarNode { Text: { } text } && NumberText.TryParse(text, out _)
                    ? Dense.RowVector([part.Number()]).ToMatrix()
                : part.Matrix(rows, columns).ToMatrix();
            return bound.Owner.Checked(() => new ErrorBound(Part("relative"), Part("absolute")));
        }

        int n = plant.GivenStateCount;
        int m = plant.SensorCount;
        int l = plant.InputCount;
        Plant uncertain = field.Checked(() =>
            plant with
            {
                Uncertainty = new Uncertainty(Bound("A", n, n), Bound("B", n, l), Bound("C", m, n)),
            }
        );
        if (uncertain.Uncertainty is null)
        {
            field.Warn("plant.uncertainty lets no entry be off, so the plant is taken as exact.");
        }

        return uncertain;
    }

    public static Entries? Layout(Risk? risk) =>
        risk is null ? null : [("probability", risk.Probability), Length(risk.Duration, risk.Steps)];

    public static Entries? Layout(Response? response) =>
        response is null ? null : [Length(response.Duration, response.Steps)];

    public static Entries? Layout(Uncertainty? uncertainty) =>
        uncertainty is null
            ? null
            : [("A", Layout(uncertainty.A)), ("B", Layout(uncertainty.B)), ("C", Layout(uncertainty.C))];

    private static Entries? Layout(ErrorBound? bound)
    {
        static object? Part(Matrix<double>? part) =>
            part is null ? null
            : part is { RowCount: 1, ColumnCount: 1 } ? part[0, 0]
            : (Dense)part;
        return bound is null ? null : [("relative", Part(bound.Relative)), ("absolute", Part(bound.Absolute))];
    }

    private static (string, object?) Length(double? duration, double steps) =>
        duration is null ? ("steps", steps) : ("duration", duration);

    private static long Steps(Field field) =>
        field.Number() is >= 0 and <= 1e18 and var steps && double.IsInteger(steps)
            ? (long)steps
            : throw field.Wrong("a whole number of steps");
}

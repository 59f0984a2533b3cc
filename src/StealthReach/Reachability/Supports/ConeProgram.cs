using StealthReach.Numerics.Kernels;

namespace StealthReach.Reachability.Supports;

/// <summary>
/// A <see cref="SupportProblem"/> in the variables of a <see cref="ConeStep"/>. One vector holds the bounded inputs by
/// age, then those of the oldest state, then all Gaussian inputs by age, which together are the last cone. An input
/// with a box is its centre plus its half-width times a variable between −1 and 1.
/// </summary>
internal sealed class ConeProgram
{
    private readonly SupportProblem problem;
    private readonly ConeStep step;
    private readonly double[] chosen;

    // By age, for the system's inputs. Empty without boxes.
    private readonly double[] centres = [];
    private readonly double[] halfWidths = [];

    public ConeProgram(SupportProblem problem)
    {
        this.problem = problem;
        step = new ConeStep(problem.System, problem.StepRanges?.Columns ?? []);
        if (problem.StepRanges is var (columns, low, high))
        {
            centres = new double[Steps * System.Width];
            halfWidths = new double[Steps * System.Width];
            Array.Fill(halfWidths, 1);
            foreach ((int i, int input) in columns.Index())
            {
                for (
                    int age = 0, place = step.Expansion.Row(input).IndexOf(1);
                    age < Steps;
                    age++, place += System.Width
                )
                {
                    centres[place] = (high[age, i] + low[age, i]) / 2;
                    halfWidths[place] = (high[age, i] - low[age, i]) / 2;
                }
            }
        }

        int states = System.Order - step.Memories.Count;
        Dense given = states == 0 ? new Dense(0, 0) : problem.Start;
        Start = Dense.Blocks([given, null], [null, Dense.Diagonal([.. step.Memories.Select(memory => memory.Size)])]);
        StartIndex = Steps * step.Bounded;
        GaussianIndex = StartIndex + Start.Columns;
        Length = GaussianIndex + (Steps * (System.Width - step.Bounded));
        StartCones =
        [
            .. given.Columns == 0 ? [] : new[] { new Cone(StartIndex, given.Columns) },
            .. step.Memories.Select((memory, i) => new Cone(StartIndex + given.Columns + i, 1, memory.Tilt)),
        ];
        Cones = new Cone[(Steps * StepCones.Count) + StartCones.Length + (Length > GaussianIndex ? 1 : 0)];
        for (int j = 0; j < Steps * StepCones.Count; j++)
        {
            Cone cone = StepCones[j % StepCones.Count];
            Cones[j] = cone with { Start = (j / StepCones.Count * step.Bounded) + cone.Start };
        }

        StartCones.CopyTo(Cones, Steps * StepCones.Count);
        if (Length > GaussianIndex)
        {
            Cones[^1] = new Cone(GaussianIndex, Length - GaussianIndex);
        }

        Objective = new double[Length];
        double onCentres = Gather(
            (new Dense(Steps, problem.System.Width, problem.Objective) * step.Expansion).Data,
            Objective
        );
        chosen = step.Solved.Contains(false) ? problem.Unconstrained(group => !step.Solved[group]).Inputs : [];
        Offset = onCentres + Vectors.Dot(chosen, problem.Objective.AsSpan(0, chosen.Length));
    }

    public DrivenSystem System => step.System;

    public int Steps => problem.Steps;

    public int Length { get; }

    public double[] Objective { get; }

    /// <summary>What the groups outside the program, and the boxes' centres, add to the objective.</summary>
    public double Offset { get; }

    public Cone[] Cones { get; }

    /// <summary>The cones of one step, by their columns in the system.</summary>
    public IReadOnlyList<Cone> StepCones => step.Cones;

    public Cone[] StartCones { get; }

    /// <summary>The oldest state, as a matrix on its inputs.</summary>
    public Dense Start { get; }

    public int StartIndex { get; }

    public int GaussianIndex { get; }

    /// <summary>The multiply-adds of one age of one iteration. Zero when there is nothing to solve.</summary>
    public static double StepCost(DrivenSystem watched) => Smoother.StepCost(new ConeStep(watched).System);

    /// <summary>Whether the vector of zeros keeps the constraint.</summary>
    public bool HoldsRest => centres is [];

    /// <summary>The factor from a variable of one age to its input.</summary>
    public double HalfWidth(int age, int column) => halfWidths is [] ? 1 : halfWidths[(age * System.Width) + column];

    /// <summary>
    /// Turns terms on the system's inputs by age, which are used up, into terms on a vector of the program. Returns
    /// their value at the boxes' centres.
    /// </summary>
    public double Gather(double[] byAge, double[] vector)
    {
        Span<double> boxed = byAge.AsSpan(0, centres.Length);
        double onCentres = Vectors.Dot(centres, boxed);
        Vectors.Multiply(1, halfWidths, boxed, boxed);
        Copy(byAge, vector, toVector: true);
        return onCentres;
    }

    /// <summary>Turns a point of the program, or a difference of points, into the system's inputs by age.</summary>
    public void Scatter(double[] vector, double[] byAge, bool isPoint = true)
    {
        Copy(byAge, vector, toVector: false);
        Span<double> boxed = byAge.AsSpan(0, centres.Length);
        Vectors.Multiply(1, halfWidths, boxed, boxed);
        Vectors.AddScaled(isPoint ? 1 : 0, centres, boxed);
    }

    /// <summary>
    /// Multipliers at which every cone has a finite support, and the terms that they give. That needs those of the
    /// memories to be positive. They begin at the size of their group's terms.
    /// </summary>
    public (double[] Multipliers, double[] Terms) FirstDual()
    {
        int n = System.Order;
        int h = System.Constraints;
        int given = problem.System.Constraints;
        double[] y = new double[Steps * h];
        if (h == given)
        {
            return (y, [.. Objective]);
        }

        double least = 1e-3 * Vectors.MaxAbs(problem.Objective) / Steps;
        foreach ((int i, int owner) in step.Owners.Index())
        {
            InputPart part = problem.System.Inputs[owner];
            double[] sizes =
            [
                .. Enumerable
                    .Range(0, Steps)
                    .Select(age =>
                        Vectors.Norm(problem.Objective.AsSpan((age * problem.System.Width) + part.Start, part.Size))
                    ),
            ];
            double floor = sizes.Average() + least;
            for (int age = 0; age < Steps; age++)
            {
                y[(age * h) + given + i] = sizes[age] + floor;
            }
        }

        var backward = new RightFactor(System.Matrix);
        var (row, next, byAge) = (new Dense(1, n + h), new Dense(1, n + System.Width), new Dense(Steps, System.Width));
        for (int age = 0; age < Steps; age++)
        {
            y.AsSpan(age * h, h).CopyTo(row.Row(0)[n..]);
            backward.Multiply(row.View, next.View);
            next.Row(0)[..n].CopyTo(row.Row(0));
            next.Row(0)[n..].CopyTo(byAge.Row(age));
        }

        double[] terms = new double[Length];
        Gather(byAge.Data, terms);
        (row.Block(0, 0, 1, n) * Start).Data.CopyTo(terms, StartIndex);
        Vectors.AddScaled(1, Objective, terms);
        return (y, terms);
    }

    /// <summary>A point of the program and one of its dual, in the variables of the problem.</summary>
    public SupportSolution Solution(double[] point, double[] y, double oldShare)
    {
        var byAge = new Dense(Steps, System.Width);
        Scatter(point, byAge.Data);
        double[] inputs = byAge.TimesTransposed(step.Expansion).Data;
        Vectors.AddScaled(1, chosen.AsSpan(0, Math.Min(chosen.Length, inputs.Length)), inputs);

        var multipliers = new Dense(Steps, System.Constraints, y);
        int given = problem.System.Constraints;
        double[] Own(int group) =>
            Array.ConvertAll(
                multipliers
                    .SelectColumns([
                        .. Enumerable.Range(given, step.Owners.Count).Where(row => step.Owners[row - given] == group),
                    ])
                    .Data,
                value => Math.Max(0, value)
            );

        return new SupportSolution(
            inputs,
            multipliers.Block(0, 0, Steps, given).Data,
            Vectors.Dot(Objective, point) + Offset,
            oldShare
        )
        {
            GroupMultipliers = step.Owners.Count == 0 ? [] : [.. Enumerable.Range(0, step.Solved.Length).Select(Own)],
        };
    }

    private void Copy(double[] byAge, double[] vector, bool toVector)
    {
        void Move(int age, int place, int count)
        {
            Span<double> left = byAge.AsSpan(age, count);
            Span<double> right = vector.AsSpan(place, count);
            (toVector ? left : right).CopyTo(toVector ? right : left);
        }

        int gaussian = System.Width - step.Bounded;
        if (gaussian == 0)
        {
            Move(0, 0, StartIndex);
            return;
        }

        for (int age = 0; age < Steps; age++)
        {
            Move(age * System.Width, age * step.Bounded, step.Bounded);
            Move((age * System.Width) + step.Bounded, GaussianIndex + (age * gaussian), gaussian);
        }
    }
}

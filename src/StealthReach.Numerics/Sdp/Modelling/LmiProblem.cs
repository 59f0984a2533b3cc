using StealthReach.Numerics.LinearAlgebra;

namespace StealthReach.Numerics.Sdp.Modelling;

/// <summary>
/// Builds an SDP from matrix variables and linear matrix inequalities. The Schur complement is quickest when the
/// large variables are declared first.
/// </summary>
internal sealed class LmiProblem
{
    private readonly List<LmiBlock> blocks = [];
    private readonly List<MatrixVariable> variables = [];
    private int variableCount;

    public Affine Symmetric(int order) => Declare(order, order, isSymmetric: true);

    public Affine Matrix(int rows, int columns) => Declare(rows, columns, isSymmetric: false);

    public Affine Scalar() => Matrix(1, 1);

    /// <summary>Requires F ⪰ margin · I of a symmetric F.</summary>
    public void Require(Affine f, double margin = 0)
    {
        if (f.Rows > 0)
        {
            blocks.Add(new LmiBlock(f - (margin * Dense.Identity(f.Rows))));
        }
    }

    /// <summary>The SDP that minimises trace F. The constant part of F is not counted.</summary>
    public SdpProblem MinimizeTrace(Affine f)
    {
        double[] objective = new double[variableCount];
        foreach (Affine.Summand term in f.Terms)
        {
            Dense weights = term.Factor * (term.Right * term.Left);
            term.Variable.AddGradient(term.IsTransposed ? weights : weights.Transposed(), objective);
        }

        MatrixVariable[] unknowns = [.. variables.Where(variable => variable.Count > 0)];
        LmiBlock[] inequalities = [.. blocks];
        return new SdpProblem(
            objective,
            Array.ConvertAll(inequalities, block => block.Order),
            EntryLister.List(inequalities),
            () => new StructuredMap(unknowns, inequalities)
        );
    }

    private Affine Declare(int rows, int columns, bool isSymmetric)
    {
        var variable = new MatrixVariable(variableCount, rows, columns, isSymmetric);
        variables.Add(variable);
        variableCount += variable.Count;
        return new Affine(variable);
    }
}

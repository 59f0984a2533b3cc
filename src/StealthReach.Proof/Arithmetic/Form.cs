namespace StealthReach.Proof.Arithmetic;

/// <summary>Σ cᵢ vᵢ: a signal as a linear function of numbered variables. Exact zeros are left out.</summary>
internal sealed class Form
{
    private Form(int[] variables, Enclosure[] coefficients)
    {
        Variables = variables;
        Coefficients = coefficients;
    }

    public static Form Zero { get; } = new([], []);

    /// <summary>The variables' numbers, rising.</summary>
    public int[] Variables { get; }

    public Enclosure[] Coefficients { get; }

    public Enclosure this[int variable] =>
        Array.BinarySearch(Variables, variable) is >= 0 and var place ? Coefficients[place] : 0;

    public static Form operator +(Form a, Form b) => Merge(a, 1, b);

    public static Form operator -(Form a, Form b) => Merge(a, -1, b);

    public static Form operator *(Enclosure factor, Form a) =>
        factor.IsZero || a == Zero ? Zero : new(a.Variables, Array.ConvertAll(a.Coefficients, own => factor * own));

    public static Form Variable(int number) => new([number], [1]);

    /// <summary>The variables 0 to count − 1.</summary>
    public static Form[] Identity(int count) => [.. Enumerable.Range(0, count).Select(Variable)];

    public static Form[] Zeros(int count) => [.. Enumerable.Repeat(Zero, count)];

    /// <summary>Σ rowⱼ · variablesⱼ, for rising variables.</summary>
    public static Form Row(ReadOnlySpan<double> row, int[] variables)
    {
        List<int> used = [];
        List<Enclosure> coefficients = [];
        for (int j = SparseMatrix.NextEntry(row, 0); j < row.Length; j = SparseMatrix.NextEntry(row, j + 1))
        {
            Require(used is [] || used[^1] < variables[j], "the variables of a form must rise");
            used.Add(variables[j]);
            coefficients.Add(row[j]);
        }

        return used is [] ? Zero : new Form([.. used], [.. coefficients]);
    }

    /// <summary>Σ factorsᵢ · formsᵢ.</summary>
    public static Form Sum(ReadOnlySpan<Enclosure> factors, ReadOnlySpan<Form> forms)
    {
        int first = int.MaxValue;
        int end = 0;
        for (int i = 0; i < forms.Length; i++)
        {
            if (!factors[i].IsZero && forms[i].Variables is [var low, ..] and [.., var high])
            {
                first = Math.Min(first, low);
                end = Math.Max(end, high + 1);
            }
        }

        var sum = new Enclosure[Math.Max(0, end - first)];
        for (int i = 0; i < forms.Length; i++)
        {
            for (int j = 0; j < forms[i].Variables.Length && !factors[i].IsZero; j++)
            {
                sum[forms[i].Variables[j] - first] += factors[i] * forms[i].Coefficients[j];
            }
        }

        int[] used = new int[sum.Length];
        int count = 0;
        for (int k = 0; k < sum.Length; k++)
        {
            used[count] = first + k;
            sum[count] = sum[k];
            count += sum[k].IsZero ? 0 : 1;
        }

        return count == 0 ? Zero : new Form(used[..count], sum[..count]);
    }

    /// <summary>The form with each variable i replaced by valuesᵢ.</summary>
    public Form Of(Form[] values) => Sum(Coefficients, Array.ConvertAll(Variables, variable => values[variable]));

    /// <summary>The value in plain floating point.</summary>
    public double At(double[] values)
    {
        double sum = 0;
        for (int j = 0; j < Variables.Length; j++)
        {
            sum += Coefficients[j].Value * values[Variables[j]];
        }

        return sum;
    }

    /// <summary>At least ‖c‖.</summary>
    public double Length() =>
        (1 + ((Variables.Length + 8) * Unit)) * Math.Sqrt(Coefficients.Sum(c => Math.Pow(c.Magnitude + Floor, 2)));

    /// <summary>The terms on some of its variables, which are given in order.</summary>
    public Form Part(IEnumerable<int> variables)
    {
        int[] kept = [.. variables];
        return kept is [] ? Zero : new Form(kept, Array.ConvertAll(kept, variable => this[variable]));
    }

    /// <summary>The form with one variable replaced.</summary>
    public Form With(int variable, Form value)
    {
        int j = Array.BinarySearch(Variables, variable);
        if (j < 0)
        {
            return this;
        }

        Enclosure[] rest = [.. Coefficients];
        rest[j] = 0;
        return Sum([1, Coefficients[j]], [new Form(Variables, rest), value]);
    }

    // a + sign · b, in a time that does not depend on how far apart their variables are.
    private static Form Merge(Form a, int sign, Form b)
    {
        int[] variables = new int[a.Variables.Length + b.Variables.Length];
        var sums = new Enclosure[variables.Length];
        int count = 0;
        for (int i = 0, j = 0; i < a.Variables.Length || j < b.Variables.Length;)
        {
            int ofA = i < a.Variables.Length ? a.Variables[i] : int.MaxValue;
            int ofB = j < b.Variables.Length ? b.Variables[j] : int.MaxValue;
            Enclosure first = ofA <= ofB ? a.Coefficients[i++] : 0;
            Enclosure second = ofB <= ofA ? b.Coefficients[j++] : 0;
            variables[count] = Math.Min(ofA, ofB);
            sums[count] = sign > 0 ? first + second : first - second;
            count += sums[count].IsZero ? 0 : 1;
        }

        return count == 0 ? Zero : new Form(variables[..count], sums[..count]);
    }
}

/// <summary>Vectors of signals, so that equations read as they are printed.</summary>
internal static class Forms
{
    extension(Form[])
    {
        public static Form[] operator +(Form[] a, Form[] b) => [.. a.Select((form, i) => form + b[i])];

        public static Form[] operator -(Form[] a, Form[] b) => [.. a.Select((form, i) => form - b[i])];

        public static Form[] operator *(Enclosure factor, Form[] a) => Array.ConvertAll(a, form => factor * form);

        public static Form[] operator *(Matrix matrix, Form[] a)
        {
            var result = new Form[matrix.Rows];
            var factors = new Enclosure[matrix.Columns];
            for (int i = 0; i < result.Length; i++)
            {
                for (int j = 0; j < factors.Length; j++)
                {
                    factors[j] = matrix[i, j];
                }

                result[i] = Form.Sum(factors, a);
            }

            return result;
        }
    }
}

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

    public static Form operator +(Form a, Form b) => Sum([1, 1], [a, b]);

    public static Form operator -(Form a, Form b) => Sum([1, -1], [a, b]);

    public static Form operator *(Enclosure factor, Form a) =>
        factor.IsZero ? Zero : new(a.Variables, Array.ConvertAll(a.Coefficients, own => factor * own));

    public static Form Variable(int number) => new([number], [1]);

    /// <summary>The variables 0 to count − 1.</summary>
    public static Form[] Identity(int count) => [.. Enumerable.Range(0, count).Select(Variable)];

    public static Form[] Zeros(int count) => [.. Enumerable.Repeat(Zero, count)];

    /// <summary>Σ factorsᵢ · formsᵢ.</summary>
    public static Form Sum(ReadOnlySpan<Enclosure> factors, ReadOnlySpan<Form> forms)
    {
        (int first, int end) = (int.MaxValue, 0);
        for (int i = 0; i < forms.Length; i++)
        {
            if (!factors[i].IsZero && forms[i].Variables is [var low, ..] and [.., var high])
            {
                (first, end) = (Math.Min(first, low), Math.Max(end, high + 1));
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

        (int[] used, int count) = (new int[sum.Length], 0);
        for (int k = 0; k < sum.Length; k++)
        {
            (used[count], sum[count]) = (first + k, sum[k]);
            count += sum[k].IsZero ? 0 : 1;
        }

        return count == 0 ? Zero : new Form(used[..count], sum[..count]);
    }

    /// <summary>The form with each variable i replaced by valuesᵢ.</summary>
    public Form Of(Form[] values) => Sum(Coefficients, Array.ConvertAll(Variables, variable => values[variable]));

    /// <summary>The terms on so many variables from a first one, which are numbered anew from 0.</summary>
    public Form Part(int first, int count)
    {
        int Place(int variable) => Array.BinarySearch(Variables, variable) is var place && place >= 0 ? place : ~place;
        Range terms = Place(first)..Place(first + count);
        return new Form(Array.ConvertAll(Variables[terms], variable => variable - first), Coefficients[terms]);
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
}

/// <summary>Vectors of signals, so that the loop's equations read as they are printed.</summary>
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

namespace StealthReach.Wiring;

/// <summary>What the searches read off a network's linear system. No bound rests on it.</summary>
internal static class SystemRows
{
    extension(EnclosedNetwork enclosed)
    {
        /// <summary>Rows on [ζ; u] for any forms of the signals.</summary>
        public Matrix Whole(Form[] signals) =>
            EnclosedMatrix
                .Of([.. signals.Select(form => form.Of(enclosed.Built.Signals))], enclosed.Built.Columns)
                .Value;

        /// <summary>The place in u of a source that has a range.</summary>
        public int Column(Wire source) =>
            Array.IndexOf(enclosed.Built.Columns, enclosed.Values[source.Id].Variables[0]) - enclosed.System.Order;
    }
}

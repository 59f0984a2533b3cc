namespace StealthReach.Synthesis.Requests;

/// <summary>Lets a search pass over a proposal that makes no loop, or one that cannot be bounded.</summary>
internal static class Attempt
{
    public static T? OrNull<T>(Func<T?> make)
        where T : class
    {
        try
        {
            return make();
        }
        catch (Exception error) when (error is ModelException or NoAnswerException)
        {
            return null;
        }
    }
}

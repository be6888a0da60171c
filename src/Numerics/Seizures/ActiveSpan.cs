namespace Polyad.Numerics.Seizures;

/// <summary>The times First to Last of a box fitted to a time course.</summary>
internal readonly record struct ActiveSpan(int First, int Last)
{
    public int Length => Last - First + 1;

    public Range Times => First..(Last + 1);

    public bool Holds(ActiveSpan other) => First <= other.First && Last >= other.Last;
}

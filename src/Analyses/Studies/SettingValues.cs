namespace Polyad.Analyses.Studies;

/// <summary><c>[from, to]</c>, with from below to.</summary>
internal readonly record struct Interval(double From, double To);

/// <summary>One number, a list of numbers, or <c>"auto"</c>, which has no values.</summary>
internal sealed record AutoOr<T>(T[] Values) where T : struct
{
    public bool IsAuto() => Values.Length == 0;
}

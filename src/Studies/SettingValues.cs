namespace Polyad.Studies;

internal interface ISettingValue
{
    /// <summary>The value in any type that a setting may have, such that binding it gives this again.</summary>
    object Unbind();
}

/// <summary>A setting's type that reads itself, as one with several forms must.</summary>
internal interface ISettingValue<TSelf> : ISettingValue
    where TSelf : ISettingValue<TSelf>
{
    /// <summary>What may be written, such as "a number or a list of names".</summary>
    static abstract string Expected { get; }

    static abstract TSelf Bind(SettingInput input);
}

/// <summary><c>[from, to]</c>, with from below to.</summary>
internal readonly record struct Interval(double From, double To) : ISettingValue<Interval>
{
    public static string Expected => "two numbers, [from, to]";

    public static Interval Bind(SettingInput input)
    {
        if (!input.Is<double[]>(out var ends) || ends.Length < 2)
        {
            throw input.Error($"must be {Expected}");
        }

        if (ends.Length > 2)
        {
            throw input.Error($"must be {Expected}. Write decimals with a point");
        }

        if (ends[0] >= ends[1])
        {
            throw input.Error("must start below its end. Write it as [from, to]");
        }

        return new Interval(ends[0], ends[1]);
    }

    public object Unbind() => new[] { From, To };
}

/// <summary>One number, a list of numbers, or <c>"auto"</c>, which has no values.</summary>
internal sealed record AutoOr<T>(T[] Values) : ISettingValue<AutoOr<T>>
    where T : struct
{
    static string ISettingValue<AutoOr<T>>.Expected => Forms;

    private static string Forms =>
        $"\"auto\", {(typeof(T) == typeof(double) ? "a number" : "a whole number")} or a list of them";

    public bool IsAuto() => Values.Length == 0;

    public object Unbind() =>
        Values switch
        {
            [] => "auto",
            [var only] => only,
            _ => Values,
        };

    static AutoOr<T> ISettingValue<AutoOr<T>>.Bind(SettingInput input)
    {
        if (input.Is<string>(out var word) && Spelling.Same(word, "auto"))
        {
            return new([]);
        }

        return input.Is<T[]>(out var values) && values.Length > 0 ? new(values) : throw input.Error($"must be {Forms}");
    }
}

using System.Text.Json;
using System.Text.Json.Serialization;
using Polyad.Studies;

namespace Polyad.Inputs.Settings;

/// <summary>How power's fall with frequency is undone: by an exponent, or by the data's own spectrum.</summary>
[JsonConverter(typeof(Converter))]
internal readonly record struct Flattening(double Exponent, bool IsAuto = false) : ISettingValue<Flattening>
{
    private const string AutoWord = "auto";

    public static Flattening Auto { get; } = new(0, IsAuto: true);

    public static string Expected => "\"auto\" or a number";

    public static implicit operator Flattening(double exponent) => new(exponent);

    public static Flattening Bind(SettingInput input)
    {
        if (input.Is<double>(out var exponent))
        {
            return exponent;
        }

        var isAuto = input.Is<string>(out var word) && Spelling.Same(word, AutoWord);
        return isAuto ? Auto : throw input.Error($"must be {Expected}");
    }

    /// <summary>What each frequency's power is multiplied by.</summary>
    /// <param name="background">As measured, for "auto".</param>
    public double[] Gains(double[] frequencies, double[] background)
    {
        var exponent = Exponent;
        return IsAuto
            ? [.. background.Select(power => 1 / power)]
            : [.. frequencies.Select(frequency => Math.Pow(frequency, exponent))];
    }

    public object Unbind() => IsAuto ? AutoWord : Exponent;

    /// <summary>An exponent is stored as a bare number, as in format 1, so that its records keep their names.</summary>
    internal sealed class Converter : JsonConverter<Flattening>
    {
        public override Flattening Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.TokenType == JsonTokenType.String && reader.ValueTextEquals(AutoWord) ? Auto : reader.GetDouble();

        public override void Write(Utf8JsonWriter writer, Flattening value, JsonSerializerOptions options) =>
            JsonSerializer.Serialize(writer, value.Unbind(), options);
    }
}

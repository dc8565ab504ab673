using System.Globalization;
using System.Text.RegularExpressions;
using Qapi.Compiler.Model;
using Qapi.Compiler.Syntax.Json;

namespace Qapi.Compiler.Examples;

/// <summary>Says how to write a scalar that is of the wrong kind, but only if the result would fit.</summary>
internal static class ScalarAdvice
{
    private const string Suffixes = "BKMGTPE";

    private static readonly Regex Decimal = new(@"^-?(0|[1-9][0-9]{0,19})(\.[0-9]{1,8})?$");
    private static readonly Regex Hexadecimal = new("^0[xX]([0-9a-fA-F]{1,16})$");
    private static readonly Regex Size = new(@"^([0-9]{1,9}(?:\.[0-9]{1,8})?) ?([bBkKmMgGtTpPeE])(?:i?B)?$");

    public static string? For(JsonValue value, SchemaType? type) =>
        (value.Form, type) switch
        {
            (JsonForm.String, BuiltinType { JsonKind: JsonKind.Boolean }) => ForBoolean(value.Text),
            (JsonForm.String, BuiltinType { JsonKind: JsonKind.Integer or JsonKind.Number } number) => ForNumber(
                value.Text,
                number
            ),
            (JsonForm.Number or JsonForm.Boolean, BuiltinType { JsonKind: JsonKind.String }) => "put it in quotes",
            (JsonForm.Number or JsonForm.Boolean, EnumType values)
                when values.Values.Any(known => known.Name == value.Text) => "put it in quotes",
            _ => null,
        };

    private static string? ForBoolean(string text) =>
        text switch
        {
            "true" or "false" => "write it without quotes",
            "on" or "yes" => "write true",
            "off" or "no" => "write false",
            _ => null,
        };

    private static string? ForNumber(string text, BuiltinType type)
    {
        var culture = CultureInfo.InvariantCulture;
        if (Decimal.IsMatch(text))
        {
            var isWhole = type.JsonKind == JsonKind.Number || !text.Contains('.');
            return isWhole && Fits(decimal.Parse(text, culture)) ? "write it without quotes" : null;
        }

        if (Hexadecimal.Match(text) is { Success: true } hexadecimal)
        {
            var number = ulong.Parse(hexadecimal.Groups[1].Value, NumberStyles.AllowHexSpecifier, culture);
            return Fits(number) ? $"write {number.ToString(culture)}, in decimal and without quotes" : null;
        }

        if (Size.Match(text) is { Success: true } size)
        {
            var unit = 1L << (10 * Suffixes.IndexOf(char.ToUpperInvariant(size.Groups[2].Value[0])));
            var bytes = decimal.Floor(decimal.Parse(size.Groups[1].Value, culture) * unit);
            return "JSON has no suffixes" + (Fits(bytes) ? $", so write the bytes: {bytes.ToString(culture)}" : "");
        }

        return null;

        bool Fits(decimal number) => number >= type.Range.Least && number <= type.Range.Greatest;
    }
}

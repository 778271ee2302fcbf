using System.Collections;
using System.Runtime.CompilerServices;
using System.Text.Json;

/// <summary>The text in which calls and outcomes are stored. ../notation.ts describes it and is its twin.</summary>
static class Notation
{
    const int LongestResult = 400;

    public static object Parse(string token) =>
        Read(JsonDocument.Parse(token.Replace('\'', '"').Replace("NaN", "\"NaN\"")).RootElement);

    static object Read(JsonElement json) => json.ValueKind switch
    {
        JsonValueKind.Null => null,
        JsonValueKind.True or JsonValueKind.False => json.GetBoolean(),
        JsonValueKind.String => json.GetString() == "NaN" ? double.NaN : json.GetString(),
        JsonValueKind.Number => json.GetRawText().Contains('.') ? json.GetDouble() : (object)json.GetInt32(),
        _ => json.EnumerateArray().Select(Read).ToArray(),
    };

    public static string Print(object value) => value switch
    {
        null => "null",
        bool flag => flag ? "true" : "false",
        string text => $"'{text}'",
        Row row => Print(row.Parts),
        ITuple tuple => Print(Enumerable.Range(0, tuple.Length).Select(i => tuple[i])),
        KeyValuePair<object, object> pair => Print((pair.Key, pair.Value)),
        IGrouping<object, object> group => Print((group.Key, group.ToArray())),
        LinkedListNode<object> node => Print((node.Previous?.Value, node.Value, node.Next?.Value)),
        IEnumerable items => $"[{string.Join(',', items.Cast<object>().Select(Print))}]",
        int or long or double => value.ToString(),
        _ => throw new RecorderException($"Cannot print a {value.GetType()}"),
    };

    /// <summary>A long result is stored as its length and FNV-1a hash.</summary>
    public static string Result(object value)
    {
        var text = Print(value);
        if (text.Length <= LongestResult) return text;
        return $"#{text.Length}:{text.Aggregate(2166136261u, (hash, unit) => (hash ^ unit) * 16777619u)}";
    }

    /// <summary>.NET has no class for a duplicate key, so that ArgumentException is told by its message.</summary>
    public static string Failure(Exception error) =>
        error is ArgumentException && error.Message.Contains("same key")
            ? "!DuplicateKey"
            : $"!{error.GetType().Name.Replace("Exception", "")}";
}

/// <summary>A fault in the recorder itself, which must never be stored as an outcome.</summary>
sealed class RecorderException(string message) : Exception(message);

/// <summary>A tuple of any length: what an array is to hashlinq.</summary>
sealed record Row(params object[] Parts)
{
    public static object Of(object first, object second) => new Row(first, second);

    public bool Equals(Row other) => other is not null && Parts.SequenceEqual(other.Parts);

    public override int GetHashCode() => Parts.Aggregate(0, HashCode.Combine);
}

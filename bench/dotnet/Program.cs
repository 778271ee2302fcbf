// Times one LINQ query on the rows given on standard input, and prints the samples and a checksum as JSON.
// Arguments: job, key form, key type, number of inner rows. Input: a line "key \t part \t value" per row, inner first.
using System.Diagnostics;
using System.Text;
using System.Text.Json;

var (job, form, type, innerCount) = (args[0], args[1], args[2], int.Parse(args[3]));

switch (form, type)
{
    case ("plain", "int"):
        Run(ReadRows(int.Parse, int.Parse), row => row.Key);
        break;
    case ("plain", "float"):
        Run(ReadRows(double.Parse, int.Parse), row => row.Key);
        break;
    case ("plain" or "nocase", "string"):
        // The default string comparer hashes fastest and is ordinal for equality, but sorts by culture.
        StringComparer comparer = form == "nocase" ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal;
        Run(ReadRows(key => key, _ => 0), row => row.Key, form == "nocase" ? comparer : null, comparer);
        break;
    case ("tuple", "int"):
        Run(ReadRows(int.Parse, int.Parse), row => (row.Key, row.Part));
        break;
    case ("tuple", "string"):
        Run(ReadRows(key => key, part => part), row => (row.Key, row.Part));
        break;
    default:
        throw new ArgumentException($"No query for {form} keys of type {type}.");
}

static Row<TKey, TPart>[] ReadRows<TKey, TPart>(Func<string, TKey> parseKey, Func<string, TPart> parsePart)
{
    using var reader = new StreamReader(Console.OpenStandardInput(), Encoding.UTF8, bufferSize: 1 << 16);
    var rows = new List<Row<TKey, TPart>>();
    while (reader.ReadLine()?.Split('\t') is [var key, var part, var value])
    {
        rows.Add(new(parseKey(key), parsePart(part), int.Parse(value)));
    }
    return [.. rows];
}

void Run<TRow, TKey>(
    TRow[] rows, Func<TRow, TKey> keyOf, IEqualityComparer<TKey>? equality = null, IComparer<TKey>? order = null)
    where TRow : Row
    where TKey : notnull
{
    switch (job)
    {
        case "join":
            Time((inner, outer) => outer.Join(inner, keyOf, keyOf, (o, i) => o.Value + i.Value, equality), sum => sum);
            break;
        case "distinctBy":
            Time((_, outer) => outer.DistinctBy(keyOf, equality), row => row.Value);
            break;
        case "countBy":
            Time((_, outer) => outer.CountBy(keyOf, equality), pair => pair.Value);
            break;
        case "groupBy":
            Time((_, outer) => outer.GroupBy(keyOf, equality).Select(group => group.Sum(row => row.Value)), sum => sum);
            break;
        case "sort":
            Time((_, outer) => outer.OrderBy(keyOf, order), row => row.Value);
            break;
        default:
            throw new ArgumentException($"No query for the job {job}.");
    }

    void Time<TResult>(Func<TRow[], TRow[], IEnumerable<TResult>> query, Func<TResult, int> read)
    {
        TRow[] inner = rows[..innerCount], outer = rows[innerCount..];
        TRow[] few = [.. outer.Take(500)];
        for (var warmUp = Stopwatch.StartNew(); warmUp.ElapsedMilliseconds < 200;) _ = query(few, few).ToArray();

        var samples = new List<double>();
        TResult[] results = [];
        while (samples.Count < 3 || (samples.Count < 9 && samples.Sum() < 300))
        {
            results = [];
            GC.Collect();
            var watch = Stopwatch.StartNew();
            results = query(inner, outer).ToArray();
            samples.Add(watch.Elapsed.TotalMilliseconds);
        }
        var checksum = Checksum.Of(results.Select(read));
        Console.WriteLine(JsonSerializer.Serialize(new { samples, checksum }, JsonSerializerOptions.Web));
    }
}

abstract record Row(int Value);

sealed record Row<TKey, TPart>(TKey Key, TPart Part, int Value) : Row(Value);

/// <summary>The checksum of bench/harness/checksum.ts.</summary>
readonly record struct Checksum(int Count, int Unordered, int Ordered)
{
    public static Checksum Of(IEnumerable<int> values) => values.Select(Scramble).Aggregate(
        new Checksum(), (sum, hash) => new(sum.Count + 1, sum.Unordered + hash, sum.Ordered * 31 + hash));

    static int Scramble(int value)
    {
        uint x = (uint)value;
        x = (x ^ (x >> 16)) * 0x7feb352d;
        x = (x ^ (x >> 15)) * 0x846ca68b;
        return (int)(x ^ (x >> 16));
    }
}

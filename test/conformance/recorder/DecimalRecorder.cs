using System.Globalization;

/// <summary>Lists of decimals, each with its sum. They are short enough that no sum is rounded.</summary>
static class DecimalRecorder
{
    public static IEnumerable<object[]> Sums()
    {
        var random = new Random(21);
        decimal Next()
        {
            var units = random.NextInt64((long)Math.Pow(10, random.Next(1, 19)));
            return new decimal((int)units, (int)(units >> 32), 0, random.Next(3) == 0, (byte)random.Next(8));
        }
        static string Text(decimal value) => value.ToString(CultureInfo.InvariantCulture);

        for (var i = 0; i < 200; i++)
        {
            var values = Enumerable.Range(0, random.Next(7)).Select(_ => Next()).ToArray();
            yield return [values.Select(Text), Text(values.Sum())];
        }
    }
}

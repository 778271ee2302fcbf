/// <summary>What a <c>$name</c> stands for. ../vocabulary.ts is its twin.</summary>
sealed class Vocabulary
{
    /// <summary>How often the callbacks handed out so far have run. Comparers are not counted.</summary>
    public int Calls { get; private set; }

    public object Argument(string token) => token switch
    {
        "$even" => Test(x => Size(x) % 2 == 0),
        "$small" => Test(x => Size(x) < 4),
        "$isFour" => Test(x => Size(x) == 4),
        "$never" => Test(_ => false),
        "$testFails" => Test(x => Size(FailAtFour(x)) < 9),
        "$early" => new IndexedTest((_, index) => Counted(index < 2)),
        "$aboveIndex" => new IndexedTest((x, index) => Counted(Size(x) > index)),
        "$self" => Map(x => x),
        "$size" => Map(x => Size(x)),
        "$mod3" => Map(x => Size(x) % 3),
        "$mod700" => Map(x => Size(x) % 700),
        "$flip" => Map(x => Math.Abs(9 - Size(x))),
        "$oddOrNull" => Map(x => Size(x) % 2 == 1 ? Size(x) : null),
        "$tuple" => Map(x => Row.Of(Size(x) % 2, Size(x) < 4 ? null : "big")),
        "$word" => Map(x => Words[Size(x) % Words.Length]),
        "$copies" => Map(x => Enumerable.Repeat(x, Size(x) % 3).ToArray()),
        "$mapFails" => Map(FailAtFour),
        "$withIndex" => new IndexedMap((x, index) => Counted(Row.Of(x, index))),
        "$andIndex" => new IndexedMap((x, index) => Counted(new[] { x, index })),
        "$pair" => new Combine((a, b) => Counted(Row.Of(a, b))),
        "$fold" => new Combine((a, b) => Counted((Size(a) * 7 + Size(b)) % 1009)),
        "$group" => new Combine((key, items) => Counted(Row.Of(key, new Row([.. (Items)items])))),
        "$byMod3" => new KeyComparer(x => x is null ? -1 : Size(x) % 3),
        "$byFlip" => new KeyComparer(x => -Size(x)),
        "$ordinal" => new TextComparer(StringComparer.Ordinal),
        "$ignoreCase" => new TextComparer(StringComparer.OrdinalIgnoreCase),
        "$long" => Enumerable.Range(0, 2600).Select(i => i % 97 == 96 ? null : (object)(i * i % 1499)).ToArray(),
        ['^', .. var position] => Index.FromEnd(int.Parse(position)),
        _ => Notation.Parse(token),
    };

    static readonly string[] Words = ["a", "B", "é", "A", "_", "É", "b"];

    /// <summary>A whole number for any value, so that every callback can follow every operator.</summary>
    static int Size(object value) => value switch
    {
        null => 0,
        string text => text.Length,
        Row row => row.Parts.Sum(Size),
        IGrouping<object, object> group => Size(group.Key),
        _ => (int)Math.Abs(Convert.ToDouble(value)),
    };

    static object FailAtFour(object value) => Size(value) == 4 ? throw new CallbackException() : value;

    Test Test(Test test) => x => test(Counted(x));

    Map Map(Map map) => x => map(Counted(x));

    T Counted<T>(T value)
    {
        Calls++;
        return value;
    }
}

sealed class CallbackException : Exception;

interface IFullComparer : IEqualityComparer<object>, IComparer<object>;

sealed class KeyComparer(Func<object, int> key) : IFullComparer
{
    public int Compare(object a, object b) => key(a) - key(b);

    public new bool Equals(object a, object b) => key(a) == key(b);

    public int GetHashCode(object value) => key(value);
}

sealed class TextComparer(StringComparer comparer) : IFullComparer
{
    public int Compare(object a, object b) => comparer.Compare((string)a, (string)b);

    public new bool Equals(object a, object b) => comparer.Equals((string)a, (string)b);

    public int GetHashCode(object value) => comparer.GetHashCode((string)value);
}

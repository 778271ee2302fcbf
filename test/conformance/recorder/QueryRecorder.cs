using System.Collections;

/// <summary>Runs a query over streams, over arrays and over linked lists, and notes what happened.</summary>
static class QueryRecorder
{
    public static object[] Record(string query)
    {
        var streams = new List<WatchedStream>();
        var (outcome, calls) = Run(query, items =>
        {
            streams.Add(new WatchedStream(items));
            return streams[^1];
        });
        object Brief((string Outcome, int Calls) run) => run.Outcome == outcome ? run.Calls : new object[] { run.Calls, run.Outcome };
        var overArrays = Run(query, items => items);
        var overLinkedLists = Run(query, items => new LinkedList<object>(items));
        return [query, outcome, string.Join(' ', streams), calls, Brief(overArrays), Brief(overLinkedLists)];
    }

    static (string Outcome, int Calls) Run(string query, Func<object[], Items> makeSource)
    {
        var vocabulary = new Vocabulary();
        object Argument(string token) => vocabulary.Argument(token) is var value && value is object[] items
            ? makeSource(items)
            : value;

        var steps = query.Split(" > ").Select(step => step.Split(' ')).ToArray();
        var arguments = steps.Select(step => step[1..].Select(Argument).ToArray()).ToArray();
        var position = 0;
        try
        {
            object value = null;
            for (; position < steps.Length; position++)
                value = Operators.Apply((Items)value, steps[position][0], arguments[position]);
            return (Notation.Result(value), vocabulary.Calls);
        }
        catch (Exception error) when (error is not RecorderException)
        {
            return ($"{Notation.Failure(error)}@{position}", vocabulary.Calls);
        }
    }
}

/// <summary>A sequence with no shortcuts, which tells how far it was read and how it was left.</summary>
sealed class WatchedStream(object[] items) : Items, IEnumerator<object>
{
    int given;
    bool opened, started, ended, disposed;

    public object Current => items[given - 1];

    public IEnumerator<object> GetEnumerator()
    {
        if (opened) throw new RecorderException("A source was enumerated twice");
        opened = true;
        return this;
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public bool MoveNext()
    {
        started = true;
        ended = given == items.Length;
        if (!ended) given++;
        return !ended;
    }

    public void Dispose() => disposed = true;

    public void Reset() => throw new NotSupportedException();

    public override string ToString() => !started ? "-" : $"{given}{(ended ? 'e' : disposed ? 'd' : 'o')}";
}

/// <summary>Makes the System.Linq call that a step names. A suffix such as <c>:int</c> picks the element type.</summary>
static class Operators
{
    public static object Apply(Items source, string name, object[] arguments)
    {
        var comparer = arguments.LastOrDefault() as IFullComparer;
        if (comparer is not null) arguments = arguments[..^1];
        return Start(name, arguments)
            ?? Partition(source, name, arguments)
            ?? Project(source, name, arguments)
            ?? ByKey(source, name, arguments, comparer)
            ?? Finish(source, name, arguments, comparer);
    }

    static Items Start(string name, object[] arguments) => (name, arguments) switch
    {
        ("from", [Items items]) => items,
        ("empty", []) => Enumerable.Empty<object>(),
        ("range", [int start, int count]) => Enumerable.Range(start, count).Cast<object>(),
        ("repeat", [var item, int count]) => Enumerable.Repeat(item, count),
        ("sequence", [int start, int end, int step]) => Enumerable.Sequence(start, end, step).Cast<object>(),
        ("sequence", [double start, double end, double step]) => Enumerable.Sequence(start, end, step).Cast<object>(),
        ("infiniteSequence", [int start, int step]) => Enumerable.InfiniteSequence(start, step).Cast<object>(),
        _ => null,
    };

    static Items Partition(Items source, string name, object[] arguments) => (name, arguments) switch
    {
        ("where", [Test test]) => source.Where(test),
        ("where", [IndexedTest test]) => source.Where(test),
        ("ofType", ["number"]) => source.OfType<int>().Cast<object>(),
        ("ofType", ["string"]) => source.OfType<string>(),
        ("take", [int count]) => source.Take(count),
        ("take", [var start, var end]) => source.Take(Position(start)..Position(end)),
        ("takeLast", [int count]) => source.TakeLast(count),
        ("takeWhile", [Test test]) => source.TakeWhile(test),
        ("takeWhile", [IndexedTest test]) => source.TakeWhile(test),
        ("skip", [int count]) => source.Skip(count),
        ("skipLast", [int count]) => source.SkipLast(count),
        ("skipWhile", [Test test]) => source.SkipWhile(test),
        ("skipWhile", [IndexedTest test]) => source.SkipWhile(test),
        ("chunk", [int size]) => source.Chunk(size).Select(chunk => new Row(chunk)),
        _ => null,
    };

    static Items Project(Items source, string name, object[] arguments) => (name, arguments) switch
    {
        ("asEnumerable", []) => source.AsEnumerable(),
        ("cast", ["number"]) => source.Cast<int>().Cast<object>(),
        ("cast", ["string"]) => source.Cast<string>(),
        ("select", [Map map]) => source.Select(map),
        ("select", [IndexedMap map]) => source.Select(map),
        ("selectMany", [Map map]) => source.SelectMany(x => (Items)map(x)),
        ("selectMany", [IndexedMap map]) => source.SelectMany((x, i) => (Items)map(x, i)),
        ("selectMany", [Map map, Combine result]) => source.SelectMany(x => (Items)map(x), result),
        ("selectMany", [IndexedMap map, Combine result]) => source.SelectMany((x, i) => (Items)map(x, i), result),
        ("index", []) => source.Index().Select(pair => Row.Of(pair.Index, pair.Item)),
        ("append", [var item]) => source.Append(item),
        ("prepend", [var item]) => source.Prepend(item),
        ("concat", [Items second]) => source.Concat(second),
        ("defaultIfEmpty", []) => source.DefaultIfEmpty(),
        ("defaultIfEmpty", [var item]) => source.DefaultIfEmpty(item),
        ("reverse", []) => source.Reverse(),
        ("shuffle", []) => source.Shuffle(),
        ("zip", [Items second]) => source.Zip(second).Select(pair => Row.Of(pair.First, pair.Second)),
        ("zip", [Items second, Combine result]) => source.Zip(second, result),
        ("zip", [Items second, Items third]) => source.Zip(second, third).Select(t => new Row(t.First, t.Second, t.Third)),
        _ => null,
    };

    static Items ByKey(Items source, string name, object[] arguments, IFullComparer comparer) => (name, arguments) switch
    {
        ("distinct", []) => source.Distinct(comparer),
        ("distinctBy", [Map key]) => source.DistinctBy(key, comparer),
        ("union", [Items second]) => source.Union(second, comparer),
        ("unionBy", [Items second, Map key]) => source.UnionBy(second, key, comparer),
        ("intersect", [Items second]) => source.Intersect(second, comparer),
        ("intersectBy", [Items keys, Map key]) => source.IntersectBy(keys, key, comparer),
        ("except", [Items second]) => source.Except(second, comparer),
        ("exceptBy", [Items keys, Map key]) => source.ExceptBy(keys, key, comparer),
        ("join", [Items inner, Map a, Map b, Combine result]) => source.Join(inner, a, b, result, comparer),
        ("leftJoin", [Items inner, Map a, Map b, Combine result]) => source.LeftJoin(inner, a, b, result, comparer),
        ("rightJoin", [Items inner, Map a, Map b, Combine result]) => source.RightJoin(inner, a, b, result, comparer),
        ("groupJoin", [Items inner, Map a, Map b, Combine result]) => source.GroupJoin(inner, a, b, result, comparer),
        ("groupBy", [Map key]) => source.GroupBy(key, comparer),
        ("groupBy", [Map key, Map element]) => source.GroupBy(key, element, comparer),
        ("groupBy", [Map key, Map element, Combine result]) => source.GroupBy(key, element, result, comparer),
        ("groupBy:result", [Map key, Combine result]) => source.GroupBy<object, object, object>(key, result, comparer),
        ("countBy", [Map key]) => source.CountBy(key, comparer).Select(pair => Row.Of(pair.Key, pair.Value)),
        ("aggregateBy", [Map key, Map seed, Combine fold]) => Rows(source.AggregateBy(key, seed, fold, comparer)),
        ("aggregateBy", [Map key, var seed, Combine fold]) => Rows(source.AggregateBy(key, seed, fold, comparer)),
        ("order", []) => source.Order(comparer),
        ("orderDescending", []) => source.OrderDescending(comparer),
        ("orderBy", [Map key]) => source.OrderBy(key, comparer),
        ("orderByDescending", [Map key]) => source.OrderByDescending(key, comparer),
        ("thenBy", [Map key]) => ((IOrderedEnumerable<object>)source).ThenBy(key, comparer),
        ("thenByDescending", [Map key]) => ((IOrderedEnumerable<object>)source).ThenByDescending(key, comparer),
        _ => null,
    };

    static object Finish(Items source, string name, object[] arguments, IFullComparer comparer) => (name, arguments) switch
    {
        ("loop", []) => Loop(source, int.MaxValue),
        ("loop", [int limit]) => Loop(source, limit),
        ("toArray", []) => source.ToArray(),
        ("toList", []) => source.ToList(),
        ("toHashSet", []) => source.ToHashSet(comparer),
        ("toDictionary", []) => source.Cast<Row>().Select(row => (row.Parts[0], row.Parts[1])).ToDictionary(comparer),
        ("toDictionary", [Map key]) => source.ToDictionary(key, comparer),
        ("toDictionary", [Map key, Map value]) => source.ToDictionary(key, value, comparer),
        ("toLookup", [Map key]) => source.ToLookup(key, comparer),
        ("toLookup", [Map key, Map element]) => source.ToLookup(key, element, comparer),
        ("any", []) => source.Any(),
        ("any", [Test test]) => source.Any(test),
        ("all", [Test test]) => source.All(test),
        ("contains", [var item]) => comparer is null ? source.Contains(item) : source.Contains(item, comparer),
        ("sequenceEqual", [Items second]) => source.SequenceEqual(second, comparer),
        ("count", []) => source.Count(),
        ("count", [Test test]) => source.Count(test),
        ("longCount", []) => source.LongCount(),
        ("longCount", [Test test]) => source.LongCount(test),
        ("tryGetNonEnumeratedCount", []) => source.TryGetNonEnumeratedCount(out var count) ? count : null,
        ("first", []) => source.First(),
        ("first", [Test test]) => source.First(test),
        ("firstOrDefault", []) => source.FirstOrDefault(),
        ("firstOrDefault", [Test test]) => source.FirstOrDefault(test),
        ("firstOrDefault", [int fallback]) => source.FirstOrDefault(fallback),
        ("firstOrDefault", [Test test, var fallback]) => source.FirstOrDefault(test, fallback),
        ("last", []) => source.Last(),
        ("last", [Test test]) => source.Last(test),
        ("lastOrDefault", []) => source.LastOrDefault(),
        ("lastOrDefault", [Test test]) => source.LastOrDefault(test),
        ("lastOrDefault", [int fallback]) => source.LastOrDefault(fallback),
        ("lastOrDefault", [Test test, var fallback]) => source.LastOrDefault(test, fallback),
        ("single", []) => source.Single(),
        ("single", [Test test]) => source.Single(test),
        ("singleOrDefault", []) => source.SingleOrDefault(),
        ("singleOrDefault", [Test test]) => source.SingleOrDefault(test),
        ("singleOrDefault", [int fallback]) => source.SingleOrDefault(fallback),
        ("singleOrDefault", [Test test, var fallback]) => source.SingleOrDefault(test, fallback),
        ("elementAt", [int index]) => source.ElementAt(index),
        ("elementAt", [Index index]) => source.ElementAt(index),
        ("elementAtOrDefault", [int index]) => source.ElementAtOrDefault(index),
        ("elementAtOrDefault", [Index index]) => source.ElementAtOrDefault(index),
        ("aggregate", [Combine fold]) => source.Aggregate(fold),
        ("aggregate", [var seed, Combine fold]) => source.Aggregate(seed, fold),
        ("aggregate", [var seed, Combine fold, Map result]) => source.Aggregate(seed, fold, result),
        ("sum", []) => source.Cast<int?>().Sum(),
        ("sum", [Map map]) => source.Sum(x => (int?)map(x)),
        ("sum:double", []) => source.Cast<double?>().Sum(),
        ("average", []) => source.Cast<int?>().Average(),
        ("average", [Map map]) => source.Average(x => (int?)map(x)),
        ("average:int", [Map map]) => source.Average(x => (int)map(x)),
        ("average:double", []) => source.Cast<double?>().Average(),
        ("min", []) => source.Min(comparer),
        ("min", [Map map]) => source.Min(map),
        ("min:int", [Map map]) => source.Min(x => (int)map(x)),
        ("min:double", []) => source.Cast<double?>().Min(),
        ("max", []) => source.Max(comparer),
        ("max", [Map map]) => source.Max(map),
        ("max:int", [Map map]) => source.Max(x => (int)map(x)),
        ("max:double", []) => source.Cast<double?>().Max(),
        ("minBy", [Map key]) => source.MinBy(key, comparer),
        ("minBy:int", [Map key]) => source.Cast<int>().MinBy(x => key(x), comparer),
        ("maxBy", [Map key]) => source.MaxBy(key, comparer),
        ("maxBy:int", [Map key]) => source.Cast<int>().MaxBy(x => key(x), comparer),
        _ => throw new RecorderException($"No overload of {name} takes these {arguments.Length} arguments"),
    };

    static Index Position(object value) => value is int index ? index : (Index)value;

    static Items Rows(IEnumerable<KeyValuePair<object, object>> pairs) => pairs.Select(pair => Row.Of(pair.Key, pair.Value));

    static List<object> Loop(Items source, int limit)
    {
        var seen = new List<object>();
        foreach (var item in source)
        {
            seen.Add(item);
            if (seen.Count == limit) break;
        }
        return seen;
    }
}

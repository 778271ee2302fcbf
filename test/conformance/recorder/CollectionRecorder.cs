using System.Collections;
using System.Collections.ObjectModel;
using System.Collections.Specialized;
using System.Reflection;

/// <summary>
/// Runs a script on one collection. A step names a .NET member, which is found by reflection, or is one of the
/// few words in lower case that <see cref="Run"/> knows.
/// </summary>
sealed class CollectionRecorder
{
    readonly Vocabulary vocabulary = new();
    readonly List<string> events = [];
    readonly Stack<NotifyCollectionChangedEventHandler> listeners = [];
    object collection;
    object view;

    public static string[] Record(string[] script) => [.. script.Select(new CollectionRecorder().Step)];

    string Step(string step)
    {
        events.Clear();
        string outcome;
        try
        {
            outcome = Run(collection, step.Split(' '));
        }
        catch (Exception error) when (error is not RecorderException)
        {
            outcome = Notation.Failure(error);
        }
        return string.Join(" & ", events.Prepend(outcome is null ? step : $"{step} = {outcome}"));
    }

    /// <summary>What the step gave, or null if it gives nothing.</summary>
    string Run(object target, string[] words)
    {
        switch (words)
        {
            case ["new", var type, .. var tokens]:
                collection = Create(type, [.. tokens.Select(Argument)]);
                return null;
            case ["view", .. var step]:
                return Run(view, step);
            case ["items"]:
                return Notation.Result(target);
            case ["iterating", .. var step]:
                return Notation.Print(WhileIterating((IEnumerable)target, step));
            case ["listen", var reaction]:
                listeners.Push(Listener(listeners.Count, reaction));
                ((INotifyCollectionChanged)target).CollectionChanged += listeners.Peek();
                return null;
            case ["unlisten"]:
                if (listeners.TryPop(out var listener)) ((INotifyCollectionChanged)target).CollectionChanged -= listener;
                return null;
            default:
                return Invoke(target, words[0], [.. words[1..].Select(Argument)]);
        }
    }

    string WhileIterating(IEnumerable target, string[] step)
    {
        var before = Notation.Print(target);
        var iterator = target.GetEnumerator();
        if (!iterator.MoveNext()) return "empty";
        Run(target, step);
        var effect = Notation.Print(target) == before ? "same" : "changed";
        try
        {
            iterator.MoveNext();
            return $"{effect},continues";
        }
        catch (InvalidOperationException)
        {
            return $"{effect},throws";
        }
    }

    object Argument(string token) => token switch
    {
        "@foreign" => new LinkedList<object>([1]).First,
        "@loose" => new LinkedListNode<object>(9),
        ['@', .. var item] => ((LinkedList<object>)collection).Find(Notation.Parse(item)),
        _ => vocabulary.Argument(token) is var value && value is Test test ? new Predicate<object>(test) : value,
    };

    static object Create(string type, object[] arguments)
    {
        var items = (object[])arguments[0];
        var comparer = (IFullComparer)arguments.ElementAtOrDefault(1);
        var pairs = items.Cast<object[]>().Select(pair => KeyValuePair.Create(pair[0], pair[1]));
        return type switch
        {
            "List" => new List<object>(items),
            "LinkedList" => new LinkedList<object>(items),
            "Stack" => new Stack<object>(items),
            "Queue" => new Queue<object>(items),
            "ObservableCollection" => new ObservableCollection<object>(items),
            "HashSet" => new HashSet<object>(items, comparer),
            "SortedSet" => new SortedSet<object>(items, comparer),
            "Dictionary" => new Dictionary<object, object>(pairs, comparer),
            "OrderedDictionary" => new OrderedDictionary<object, object>(pairs, comparer),
            "SortedDictionary" => new SortedDictionary<object, object>(pairs.ToDictionary(), comparer),
            "SortedList" => new SortedList<object, object>(pairs.ToDictionary(), comparer),
            "PriorityQueue" => new PriorityQueue<object, object>(pairs.Select(pair => (pair.Key, pair.Value)), comparer),
            _ => throw new RecorderException($"Unknown collection {type}"),
        };
    }

    string Invoke(object target, string name, object[] arguments)
    {
        var method = Find(target.GetType(), name, arguments);
        var parameters = method.GetParameters();
        object[] slots = [.. arguments, .. new object[parameters.Length - arguments.Length]];
        var result = method.Invoke(target, BindingFlags.DoNotWrapExceptions, null, slots, null);
        if (name == "GetViewBetween") view = result;
        if (method.ReturnType == typeof(void)) return null;
        // A Try… method gives its first out parameter, or nothing, as its twin in hashlinq does.
        if (name.StartsWith("Try") && parameters.Any(parameter => parameter.IsOut))
            result = (bool)result ? slots[arguments.Length] : null;
        return Notation.Result(result);
    }

    static MethodInfo Find(Type type, string name, object[] arguments)
    {
        bool Accepts(MethodInfo method)
        {
            var required = method.GetParameters().Where(parameter => !parameter.IsOut && !parameter.IsOptional).ToArray();
            return required.Length == arguments.Length && required.Zip(arguments).All(pair =>
                pair.First.ParameterType.IsInstanceOfType(pair.Second) || (pair.Second is null && !pair.First.ParameterType.IsValueType));
        }

        // Of overloads that fit, the plainest, and then the one that takes a node and not just any object.
        return type.GetMethods()
            .Where(method => (method.Name == name || method.Name == $"get_{name}") && Accepts(method))
            .OrderBy(method => method.GetParameters().Length)
            .ThenBy(method => method.GetParameters().Count(parameter => parameter.ParameterType == typeof(object)))
            .FirstOrDefault() ?? throw new RecorderException($"{type.Name} has no {name} for {Notation.Print(arguments)}");
    }

    /// <summary>Notes each event with the count that it finds; then it may add an item, once for each outside change, or throw.</summary>
    NotifyCollectionChangedEventHandler Listener(int id, string reaction)
    {
        var observed = (ObservableCollection<object>)collection;
        var reacting = false;
        return (_, change) =>
        {
            var action = change.Action.ToString().ToLowerInvariant();
            events.Add(Notation.Print((id, action, change.NewItems ?? Array.Empty<object>(), change.NewStartingIndex,
                change.OldItems ?? Array.Empty<object>(), change.OldStartingIndex, observed.Count)));
            if (reaction == "throws") throw new CallbackException();
            if (reaction != "adds" || reacting) return;
            reacting = true;
            try
            {
                observed.Add(0);
            }
            finally
            {
                reacting = false;
            }
        };
    }
}

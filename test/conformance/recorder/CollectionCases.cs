/// <summary>The scripts to record: for each way to start, random steps drawn from <see cref="Template"/>s.</summary>
static class CollectionCases
{
    const int StepsPerScript = 150;
    const int StepsBetweenListings = 5;

    static readonly Dictionary<string, string> Macros = new()
    {
        ["N"] = "1|2|3|4|5|6|7|8|9",
        ["ITEM"] = "1|2|3|4|5|6|7|8|9|null",
        ["WORD"] = "'a'|'A'|'b'|'B'|'é'|'É'|'ß'|'SS'|''|'_'|null",
        ["AT"] = "-1|0|0|1|1|2|3|4|6|9",
        ["SOME"] = "[]|[4]|[2,2,7]|[null,5,8]|[3,4,5,6]|[9,1,6,1]|[1,2,3,4,5,6,7,8,9,null]",
        ["PAIRS"] = "[]|[[5,1],[1,2],[3,null]]",
        ["TEST"] = "$even|$small|$isFour|$never",
        ["NODE"] = "@1|@2|@3|@4|@5|@6|@foreign",
        // .NET leaves the order of equal priorities open, so equal priorities carry equal elements.
        ["JOB"] = "'a'+1|'b'+2|'c'+3|'d'+4|'e'+5|'f'+6|'g'+7|'z'+null",
    };

    const string Set = """
        Add ITEM
        Add ITEM
        Add ITEM
        Remove|Contains|TryGetValue ITEM
        UnionWith|UnionWith|IntersectWith|ExceptWith|SymmetricExceptWith SOME
        IsSubsetOf|IsProperSubsetOf|IsSupersetOf|IsProperSupersetOf|Overlaps|SetEquals SOME
        IsSubsetOf|IsProperSubsetOf|IsSupersetOf|IsProperSupersetOf|Overlaps|SetEquals SOME
        Count|Count|Count|Clear|RemoveWhere+$even|RemoveWhere+$isFour
        iterating Add|Remove|Contains N
        """;

    const string Map = """
        Add|TryAdd|set_Item ITEM N
        Add|TryAdd|set_Item ITEM ITEM
        Remove|ContainsKey|TryGetValue|Item ITEM
        Remove|ContainsValue ITEM
        Count|Keys|Keys|Values|Values|Clear
        iterating Add+9+1|set_Item+1+7|set_Item+5+7|Remove+3|Remove+9|ContainsKey+1
        """;

    const string Indexed = """
        Add ITEM
        Insert|Insert|set_Item AT ITEM
        Item|RemoveAt AT
        Remove|Contains|IndexOf ITEM
        Count|Count|Count|Count|Count|Clear
        iterating Add+1|Remove+2|set_Item+0+3|RemoveAt+0|Contains+4
        """;

    static readonly (string Starts, string Steps)[] Families =
    [
        ("new HashSet []|[3,1,4,1,null] ~|~|$byMod3", Set),
        ("new HashSet ['b','B'] ~|$ignoreCase", "Add|Add|Remove|Contains|TryGetValue WORD"),
        ("new Dictionary PAIRS ~|~|$byMod3", Map),
        ("new Dictionary [['b',1]] ~|$ignoreCase", "Add|TryAdd|set_Item WORD N\nRemove|Item|TryGetValue WORD"),
        ("new List []|[3,1,4,1,null,5]|[9,8,7,6,5,4,3,2,1]", $"""
            {Indexed}
            AddRange SOME
            InsertRange AT SOME
            RemoveRange|GetRange|Reverse AT AT
            IndexOf|LastIndexOf ITEM ~|0|2|5|-1|20|2+2|4+9|1+-1
            Find|FindLast|FindAll|FindIndex|FindLastIndex|Exists|TrueForAll|RemoveAll TEST
            FindIndex|FindLastIndex AT ~|~|0|2|9 TEST
            Reverse|ToArray|Sort|Sort+$byFlip
            Sort AT AT $byFlip
            Sort > BinarySearch ITEM
            Sort $byFlip > BinarySearch ~|1+3|0+20 ITEM $byFlip
            """),
        ("new LinkedList []|[3,1,4,1,5]|[1,2,3,4,5,6]", """
            AddFirst|AddLast N
            AddBefore|AddAfter NODE N
            AddFirst|AddLast|AddAfter+@1|AddBefore+@2 @loose|@foreign
            Find|FindLast|Contains|Remove N
            Remove NODE
            First|Last|RemoveFirst|RemoveLast
            Count|Count|Count|Clear
            iterating AddLast+1|RemoveLast|Remove+9|Find+1
            """),
        ("new Stack []|[3,1,null,4]", """
            Push ITEM
            Pop|TryPop
            Peek|TryPeek|Count|ToArray|Contains+4|Contains+null|Clear
            iterating Push+1|Pop|Peek
            """),
        ("new Queue []|[3,1,null,4]", """
            Enqueue ITEM
            Dequeue|TryDequeue
            Peek|TryPeek|Count|ToArray|Contains+4|Contains+null|Clear
            iterating Enqueue+1|Dequeue|Peek
            """),
        ("new PriorityQueue []|[['e',5],['a',1],['g',7],['c',3],['a',1]] ~|$byFlip", """
            Enqueue JOB
            Enqueue|EnqueueDequeue|DequeueEnqueue JOB
            Dequeue|TryDequeue|Remove+'c'|Remove+'g'
            Peek|TryPeek|Peek|TryPeek|Count|Count|Clear
            """),
        ("new SortedSet []|[3,1,4,1,null] ~|$byFlip", $"{Set}\nMin|Max|Reverse"),
        ("new SortedSet []|[3,1,null] $byMod3", Set.Replace("|IntersectWith", "")),
        ("new SortedSet ['b','_'] $ordinal|$ignoreCase", "Add|Add|Remove|Contains|TryGetValue WORD"),
        // Count brings a view's own count up to date, which ExceptWith would otherwise trust: see Partings.
        ("new SortedSet []|[1,3,4,7,9] > GetViewBetween 1|3 6|9", $"""
            {Set}
            view Add|Add|Remove|Contains|TryGetValue ITEM
            view Count > view UnionWith|IntersectWith|ExceptWith SOME
            GetViewBetween 2 7 > view SymmetricExceptWith []|[4]|[2,2,7]|[3,4,5,6]
            view IsSubsetOf|IsProperSubsetOf|IsSupersetOf|IsProperSupersetOf|Overlaps|SetEquals SOME
            view Count|Clear|RemoveWhere+$even
            view iterating Add|Remove|Contains N
            view Min|Max|Reverse|items
            view items
            GetViewBetween|view+GetViewBetween N N
            """),
        ("new SortedDictionary PAIRS ~|$byFlip|$byMod3", Map.Replace("|TryAdd", "")),
        ("new SortedList PAIRS ~|$byFlip|$byMod3", $"""
            {Map.Replace("|TryAdd", "")}
            GetKeyAtIndex|GetValueAtIndex|RemoveAt AT
            SetValueAtIndex AT N
            IndexOfKey|IndexOfValue ITEM
            """),
        ("new OrderedDictionary PAIRS ~|~|$byMod3", $"""
            {Map}
            GetAt|RemoveAt AT
            SetAt AT N
            Insert|SetAt AT ITEM N
            IndexOf ITEM
            """),
        ("new ObservableCollection [3,1,4] > listen notes|adds ~|>+listen+notes|>+listen+adds", $"""
            {Indexed}
            Move AT 0
            """),
        ("new ObservableCollection [3,1,4]", $"""
            {Indexed}
            Add 5 > Add 6 > Move 0|1 0|1
            listen+notes|listen+adds|listen+throws|unlisten|unlisten|unlisten|unlisten
            """),
    ];

    // After these calls hashlinq holds other items than .NET on purpose, so a random script could not go on.
    static readonly string[] Partings =
    [
        "new SortedSet [3,4] $byMod3 > IntersectWith [7] > items",
        "new SortedSet [] > GetViewBetween 1 6 > Add 4 > view ExceptWith [4] > items",
        "new SortedSet [3] > GetViewBetween 2 5 > view SymmetricExceptWith [3,4,6] > items",
        "new ObservableCollection [3,1,4] > Move 0 3 > items",
        "new List [4,1,0] > Sort $byMod3 > items",
        "new PriorityQueue [['a',1],['b',1],['c',1]] > Dequeue > Dequeue",
    ];

    public static IEnumerable<string[]> Scripts() => RandomScripts().Concat(Partings.Select(script => script.Split(" > ")));

    static IEnumerable<string[]> RandomScripts() => Families.SelectMany((family, number) =>
    {
        var dice = new Dice((ulong)number);
        var templates = Template.Lines(family.Steps, Macros);
        return new Template(family.Starts, Macros).All().Select(start =>
        {
            // A priority queue has no order to list.
            var listing = start.StartsWith("new PriorityQueue") ? "Count" : "items";
            var steps = Enumerable.Range(0, StepsPerScript).Select(_ => dice.Pick(templates).Any(dice))
                .Chunk(StepsBetweenListings)
                .SelectMany(chunk => chunk.Append(listing));
            return steps.Prepend(start).SelectMany(step => step.Split(" > ")).ToArray();
        });
    });
}

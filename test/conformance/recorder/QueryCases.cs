/// <summary>The queries to record, in the language of <see cref="Template"/>.</summary>
static class QueryCases
{
    const string Duplicates = "[3,1,4,1,5,3]";

    static readonly string[] Sources = ["[]", "[3]", "[null]", Duplicates, "[2,null,1,null,2,7]"];

    // Endings that need not see every element, and for which many operators have a way of their own.
    static readonly string[] Shortcuts = ["loop 2", "first", "last", "count", "contains 1"];

    static readonly Dictionary<string, string> Macros = new()
    {
        ["SECOND"] = "[]|[1,5,1,8]|[null,3,2,null]",
        ["COUNT"] = "-1|0|1|2|5|6|7|2147483647",
        ["POSITION"] = "0|2|7|^1|^4|^7",
        ["TEST"] = "$even|$small|$isFour|$never",
        ["INDEXED"] = "$even|$small|$never|$early|$aboveIndex",
        ["KEY"] = "$self|$mod3|$oddOrNull|$tuple",
        ["RANK"] = "$size|$mod3|$oddOrNull|$word",
        ["EQUAL"] = "~|~|$byMod3",
        ["ORDER"] = "~|~|$byMod3|$byFlip",
        ["CASE"] = "~|$ordinal|$ignoreCase",
        ["WORDS"] = "['b','_','a',null,'B','É','','ab','A','é','ß','SS','a']",
        ["DOUBLES"] = "[2.5,NaN,-0.0,0.0,NaN,-1.0]|[0.1,null,0.2,0.3]|[NaN]|[0.0,-0.0]|[null,NaN,1.0]",
        ["JOIN"] = "join|leftJoin|rightJoin",
        ["SORT"] = "orderBy|orderByDescending",
        ["THEN"] = "thenBy|thenByDescending",
    };

    // Whatever these are given, their elements are of the same kind or are numbers.
    static readonly Template[] Keeping = Lines("""
        where INDEXED
        select $flip|$oddOrNull
        selectMany $copies|$andIndex
        take|skip COUNT
        take POSITION POSITION
        takeLast|skipLast COUNT
        takeWhile|skipWhile INDEXED
        append|prepend 4|null
        concat SECOND
        defaultIfEmpty 4
        reverse
        asEnumerable
        distinct EQUAL
        distinctBy KEY EQUAL
        union|intersect|except SECOND EQUAL
        unionBy|intersectBy|exceptBy SECOND $mod3|$oddOrNull EQUAL
        SORT RANK ORDER
        SORT $mod3 > THEN $flip|$oddOrNull ORDER
        """);

    // These need elements of one kind, so no chain puts them after a reshaping step.
    static readonly Template[] Comparing = Lines("order|orderDescending ORDER");

    static readonly Template[] Reshaping = Lines("""
        select $withIndex|$tuple
        selectMany $copies|$andIndex $pair
        index
        chunk 1|2|6|7
        zip SECOND ~|$pair|[7,8,9]
        JOIN SECOND $self $self $pair EQUAL
        JOIN SECOND $oddOrNull|$mod3 $mod3 $pair
        groupJoin SECOND $self|$mod3 $self $group EQUAL
        groupBy KEY ~|$flip EQUAL
        groupBy $mod3|$oddOrNull $flip $group EQUAL
        groupBy:result $mod3|$oddOrNull $group EQUAL
        countBy $size|$mod3|$tuple EQUAL
        aggregateBy $size|$tuple 1|$flip $fold EQUAL
        """);

    static readonly Template[] Terminals = Lines("""
        toArray|toList
        toHashSet EQUAL
        toDictionary $self|$size ~|$flip EQUAL
        toLookup $self|$tuple ~|$flip EQUAL
        any|count|longCount ~|$even|$never
        all TEST
        contains 1|9|null EQUAL
        sequenceEqual []|[3]|[3,1,4,1,5,3]|[3,1,7,1,5,0] EQUAL
        first|last|single ~|$even|$isFour|$never
        firstOrDefault|lastOrDefault|singleOrDefault ~|$even|$never ~|9
        elementAt|elementAtOrDefault 0|1|5|6|^1|^2|^6|^7
        aggregate ~|1 $fold
        sum $size|$oddOrNull
        min:int|max:int|average:int $size|$flip
        """);

    // Run over every source, but too particular about their input to be chained.
    static readonly Template[] Unchained = Lines("""
        defaultIfEmpty > loop
        chunk -1|0 > loop
        shuffle > order > toArray
        shuffle > count
        ofType|cast 'number'|'string' > loop
        JOIN [7,1,4,6] $tuple $tuple $pair > loop
        countBy $self > loop
        aggregateBy $self 1 $fold > loop
        select $withIndex > toDictionary EQUAL
        aggregate 1 $fold $tuple
        elementAt|elementAtOrDefault -1|^0
        take 0|2|^2|^0 ^0 > loop
        take ^0 2 > loop
        sum|average
        min|max ORDER
        min|max|average $oddOrNull
        minBy|maxBy RANK ORDER
        tryGetNonEnumeratedCount
        select $flip > tryGetNonEnumeratedCount
        reverse|order|distinct|shuffle|defaultIfEmpty > tryGetNonEnumeratedCount
        skip|take|append|prepend 2 > tryGetNonEnumeratedCount
        concat [1,2] > tryGetNonEnumeratedCount
        """);

    static readonly Template[] Whole = Lines("""
        empty > loop|count|first
        range -2|0|5 -1|0|1|4 > loop|count|last
        range 2147483646 2|3 > loop
        repeat 'a'|null -1|0|1|3 > loop|count|last
        sequence 0|5 0|5|6 -2|0|1|5 > loop
        sequence 0.0|1.0 1.0|-0.5|NaN 0.1|-0.25|NaN > loop
        infiniteSequence 0|7 -3|0|2 > loop 4
        from []|[3,1,4,1,5,3] > minBy:int|maxBy:int $mod3|$oddOrNull
        from [3,1,4,1] > reverse|append+5 > elementAt ^1
        from [2147483647,1] > sum|average
        from [1,'a',null,true,'b',2] > ofType|cast 'number'|'string' > loop
        from [1,'1',true,null,1,'1',true] > distinct > loop
        from [1,'a',2] > order > loop
        from [1,'a',2] > min|max
        from DOUBLES > distinct|order|orderDescending > loop
        from DOUBLES > groupBy $self > loop
        from DOUBLES > JOIN [NaN,0.0] $self $self $pair > loop
        from DOUBLES > contains NaN|0.0
        from DOUBLES > sum:double|average:double|min:double|max:double
        from DOUBLES > minBy|maxBy $self
        from WORDS > distinct|order|orderDescending CASE > loop
        from WORDS > union|intersect|except ['A','é',null,'ss'] CASE > loop
        from WORDS > distinctBy|groupBy|orderBy|orderByDescending $self CASE > loop
        from WORDS > JOIN ['A','é',null,'ss','a'] $self $self $pair CASE > loop
        from WORDS > groupJoin ['A','é',null,'ss','a'] $self $self $group CASE > loop
        from WORDS > SORT $size > THEN $self CASE > loop
        from WORDS > min|max|toHashSet CASE
        from WORDS > contains 'AB' CASE
        from ['a','B','A'] > toDictionary|toLookup $self CASE
        from ['a','B'] > sequenceEqual ['A','b'] CASE
        from [3,1,4,1] > where|takeWhile|skipWhile $testFails > loop
        from [3,1,4,1] > all|count|last|single $testFails
        from [3,1,4,1] > select|distinctBy|groupBy|countBy|orderBy $mapFails > loop
        from [3,1,4,1] > sum|min|maxBy|toDictionary|toLookup $mapFails
        from [3,1,4,1] > select $mapFails > zip|concat|union|intersect|except [1,2,3,5] > loop
        from [3,1,4,1] > JOIN [1,3]|[1,4,3] $mapFails $mapFails $pair > loop
        from $long > distinct|order|orderDescending|reverse|index > loop
        from $long > distinctBy|groupBy $self|$mod700|$tuple|$word > loop
        from $long > countBy|groupBy|distinctBy|orderBy $word $ignoreCase > loop
        from $long > aggregateBy $mod700 1 $fold > loop
        from $long > where $even > union|intersect|except $long > loop
        from $long > select $flip > JOIN $long $self $oddOrNull|$mod700 $pair > loop
        from $long > groupJoin $long $mod700 $self $group > loop
        from $long > SORT $word|$mod3 > THEN $mod700 > take 10|1025|2600 > loop
        from $long > skip|take|takeLast|skipLast|chunk 1023|1024|1025 > distinct > loop
        from $long > toLookup $mod700
        from $long > toHashSet|sum|average|min|max
        """);

    public static IEnumerable<string> Operators()
    {
        var deferred = All([.. Keeping, .. Comparing, .. Reshaping]).ToList();
        var endings = deferred.Select(step => $"{step} > loop").Concat(All([.. Terminals, .. Unchained]));
        return endings.SelectMany(ending => Sources.Select(source => $"from {source} > {ending}"))
            .Concat(deferred.SelectMany(step => Shortcuts.Select(ending => $"from {Duplicates} > {step} > {ending}")))
            .Concat(All(Whole));
    }

    /// <summary>Two to four operators in a row, of which the last may be a terminal.</summary>
    public static IEnumerable<string> Chains()
    {
        var dice = new Dice(1);
        for (var made = 0; made < 3500; made++)
        {
            var items = Enumerable.Range(0, dice.Below(12)).Select(_ => dice.Below(9) == 0 ? null : (object)dice.Below(8));
            var steps = new List<string> { $"from {Notation.Print(items)}" };
            var endsInTerminal = dice.Below(2) == 0;
            var reshaped = false;
            for (var left = 2 + dice.Below(3) - (endsInTerminal ? 1 : 0); left > 0; left--)
            {
                var template = dice.Pick<Template>([.. Keeping, .. Reshaping, .. reshaped ? [] : Comparing]);
                reshaped |= Reshaping.Contains(template);
                steps.Add(template.Any(dice));
            }
            steps.Add(endsInTerminal ? dice.Pick(Terminals).Any(dice) : dice.Pick(["loop", "loop", "loop 1", "loop 3"]));
            yield return string.Join(" > ", steps);
        }
    }

    static Template[] Lines(string text) => Template.Lines(text, Macros);

    static IEnumerable<string> All(Template[] templates) => templates.SelectMany(template => template.All()).Distinct();
}

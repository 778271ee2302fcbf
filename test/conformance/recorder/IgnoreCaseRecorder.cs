/// <summary>Lists texts in the order of OrdinalIgnoreCase, with those that it finds equal side by side.</summary>
static class IgnoreCaseRecorder
{
    static readonly StringComparer Comparer = StringComparer.OrdinalIgnoreCase;

    /// <summary>In hexadecimal: <c>41=61</c> is a class of equals, <c>0..40</c> a run of code points that each stand alone.</summary>
    public static IEnumerable<string> CodePoints()
    {
        static string Text(int point) => point < 0x10000 ? $"{(char)point}" : char.ConvertFromUtf32(point);

        var classes = Classes(Enumerable.Range(0, 0x110000), Text);
        for (var i = 0; i < classes.Length; i++)
        {
            var first = classes[i];
            while (classes[i] is [var point] && classes.ElementAtOrDefault(i + 1) is [var next] && next == point + 1) i++;
            yield return first.Length == 1
                ? $"{first[0]:x}..{classes[i][0]:x}"
                : string.Join('=', first.Select(point => $"{point:x}"));
        }
    }

    /// <summary>A class of equal strings to an entry, each as its code units in hexadecimal, since JSON loses lone surrogates.</summary>
    public static IEnumerable<string[]> Strings()
    {
        // Spellings that are equal, or that other ways of ignoring case take for equal.
        string[][] pieces =
        [
            ["a", "A"], ["_"], ["\0"], ["é", "É"], ["ß", "ẞ", "ss", "SS"], ["σ", "ς", "Σ"], ["i", "I", "ı", "İ"],
            ["k", "K", "\u212a"], ["s", "ſ"], ["ÿ", "Ÿ"], ["µ", "Μ"], ["\ud7ff"], ["\ue000"], ["\uff41", "\uff21"], ["\uffff"],
            ["\ud801"], ["\ud83d"], ["\udc00", "\udc28"], ["\udfff"], ["\U00010400", "\U00010428"],
            ["\U0001e900", "\U0001e922"], ["\U0001f600"], ["\U0010ffff"],
        ];
        // The longer ones push the pieces across the edges of SIMD lanes.
        string[][] prefixes = [[""], [""], [""], ["abcdefg", "ABCdefG"], ["abcdefghijklmno", "ABCDEFGHIJKLMNO"], ["ééé", "ÉéÉ"]];

        var dice = new Dice(2);
        var texts = new List<string> { "" };
        for (var made = 0; made < 600; made++)
        {
            string[][] shape = [dice.Pick(prefixes), .. Enumerable.Range(0, 1 + dice.Below(4)).Select(_ => dice.Pick(pieces))];
            for (var spelling = 0; spelling < 3; spelling++) texts.Add(string.Concat(shape.Select(dice.Pick)));
        }

        var classes = Classes(texts.Distinct(), text => text);
        var ranked = classes.SelectMany((equals, rank) => equals.Select(text => (text, rank))).ToArray();
        if (ranked.Any(a => ranked.Any(b => Math.Sign(Comparer.Compare(a.text, b.text)) != a.rank.CompareTo(b.rank))))
            throw new RecorderException("OrdinalIgnoreCase is not a total order, so a list cannot describe it");
        return classes.Select(equals => equals.Select(text => string.Join(' ', text.Select(unit => $"{(int)unit:x}"))).ToArray());
    }

    static T[][] Classes<T>(IEnumerable<T> items, Func<T, string> text)
    {
        var groups = items.GroupBy(text, Comparer).OrderBy(group => group.Key, Comparer).ToArray();
        if (groups.Zip(groups.Skip(1)).Any(pair => Comparer.Compare(pair.First.Key, pair.Second.Key) >= 0))
            throw new RecorderException("The equality and the order of OrdinalIgnoreCase disagree");
        return [.. groups.Select(group => group.ToArray())];
    }
}

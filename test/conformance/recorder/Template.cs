/// <summary>
/// A call with choices in it: <c>take 1|2</c> stands for <c>take 1</c> and <c>take 2</c>. <c>~</c> leaves the
/// argument out, <c>+</c> is a space within one choice, and a word in capitals stands for its entry in <c>macros</c>.
/// </summary>
sealed class Template(string line, Dictionary<string, string> macros)
{
    readonly string[][] words = [.. line.Split(' ').Select(word => macros.GetValueOrDefault(word, word).Split('|'))];

    public static Template[] Lines(string text, Dictionary<string, string> macros) =>
        [.. text.Split('\n', StringSplitOptions.TrimEntries).Select(line => new Template(line, macros))];

    public IEnumerable<string> All() => words
        .Aggregate<string[], IEnumerable<string[]>>([[]], (starts, choices) =>
            starts.SelectMany(start => choices.Select(choice => start.Append(choice).ToArray())))
        .Select(Join);

    public string Any(Dice dice) => Join(words.Select(dice.Pick));

    static string Join(IEnumerable<string> chosen) => string.Join(' ', chosen.Where(word => word != "~")).Replace('+', ' ');
}

/// <summary>Random numbers that no release of .NET can change.</summary>
sealed class Dice(ulong state)
{
    public int Below(int limit)
    {
        state = state * 6364136223846793005 + 1442695040888963407;
        return (int)((state >> 33) % (ulong)limit);
    }

    public T Pick<T>(T[] choices) => choices[Below(choices.Length)];
}

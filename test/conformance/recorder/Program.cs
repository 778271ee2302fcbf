using System.Text.Encodings.Web;
using System.Text.Json;

var folder = args is [var path] ? path : throw new ArgumentException("Give the folder to write the fixtures to.");
var options = new JsonSerializerOptions { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

Write("operator-names", typeof(Enumerable).GetMethods()
    .Where(method => method.IsStatic)
    .Select(method => JsonNamingPolicy.CamelCase.ConvertName(method.Name))
    .Distinct()
    .Order(StringComparer.Ordinal));
Write("operators", QueryCases.Operators().Select(QueryRecorder.Record));
Write("chains", QueryCases.Chains().Select(QueryRecorder.Record));
Write("collections", CollectionCases.Scripts().Select(CollectionRecorder.Record));
Write("ignore-case-code-points", IgnoreCaseRecorder.CodePoints());
Write("ignore-case-strings", IgnoreCaseRecorder.Strings());
Write("decimals", DecimalRecorder.Sums());

// One entry to a line, so that a new recording gives a readable diff.
void Write(string name, Items entries)
{
    var lines = entries.Select(entry => JsonSerializer.Serialize(entry, options)).ToList();
    File.WriteAllText(Path.Combine(folder, $"{name}.json"), $"[\n{string.Join(",\n", lines)}\n]\n");
    Console.WriteLine($"{name}.json: {lines.Count} entries");
}

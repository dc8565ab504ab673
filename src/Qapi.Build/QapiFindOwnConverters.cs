using System.Text.RegularExpressions;
using Microsoft.Build.Framework;
using Qapi.Build.Sharing;
using Qapi.Compiler.Sharing.UserCode;

namespace Qapi.Build;

/// <summary>
/// Finds the events to which a project's own code gives a JsonConverter. Generated events had none up to 0.2.0, and C#
/// allows a type only one, so the generated attribute gives way to a symbol.
/// </summary>
[MSBuildMultiThreadableTask]
public sealed class QapiFindOwnConverters : QapiTask
{
    private const string Declaration =
        @"(?<!Newtonsoft\.Json\.)\bJsonConverter(Attribute)?\s*\([^{};]*?\bpartial\s+record\s+(class\s+)?(?<name>\w+)";

    /// <summary>The project's C# files, without those that it generates.</summary>
    public ITaskItem[] Code { get; set; } = [];

    /// <summary>The symbols to define.</summary>
    [Output]
    public string[] Symbols { get; private set; } = [];

    /// <inheritdoc/>
    public override bool Execute()
    {
        Symbols =
        [
            .. Code.Select(item => ProjectCode.Read(item.GetMetadata("FullPath")))
                .Where(text => !ProjectCode.IsGenerated(text))
                .Where(text => text.Contains("JsonConverter") && !text.Contains("using Newtonsoft.Json;"))
                .SelectMany(text => Regex.Matches(CodeOf(text), Declaration).Cast<Match>())
                .Select(match => "QAPI_OWN_CONVERTER_" + match.Groups["name"].Value)
                .Distinct(),
        ];
        return true;
    }

    private static string CodeOf(string text) =>
        string.Join(" ", CSharpLexer.Read(text).Where(token => !token.IsInString).Select(token => token.Text));
}

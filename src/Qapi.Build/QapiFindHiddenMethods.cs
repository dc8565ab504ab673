using System.Text.RegularExpressions;
using Microsoft.Build.Framework;
using Qapi.Build.Sharing;
using Qapi.Compiler.Diagnostics;

namespace Qapi.Build;

/// <summary>
/// Warns of a project's extension methods that connections have had as their own since 0.2.0.
/// C# prefers those, in silence.
/// </summary>
[MSBuildMultiThreadableTask]
public sealed class QapiFindHiddenMethods : QapiTask
{
    private const string Receiver = @"\s*\(\s*this\s+([\w.:]+\.)?(Qapi|Qmp|GuestAgent)Connection\??\s+\w+\s*";
    private const string RestIsOptional = @"(\)|,[^,()=]*=)";

    // Only with parameters such that a call fits the library's method too.
    private const string Declaration =
        $@"\b(?<name>WithTimeout){Receiver},\s*(System\.)?TimeSpan\??\s+\w+\s*{RestIsOptional}"
        + $@"|\b(?<name>WithFiles){Receiver},\s*(params\s+)?[\w.]*Handle\b"
        + $@"|\b(?<name>Subscribe)(<\w+>)?{Receiver}({RestIsOptional}|,\s*(params\s+)?string(\[\])?\s+\w+\s*{RestIsOptional})";

    /// <summary>The C# files that the project has compiled.</summary>
    public ITaskItem[] Code { get; set; } = [];

    /// <inheritdoc/>
    public override bool Execute()
    {
        foreach (var file in Code.Select(item => item.GetMetadata("FullPath")))
        {
            var text = ProjectCode.Read(file);
            if (text.Contains("WithTimeout") || text.Contains("WithFiles") || text.Contains("Subscribe"))
            {
                Report(file, text);
            }
        }

        return !Log.HasLoggedErrors;
    }

    private void Report(string file, string text)
    {
        foreach (var name in Regex.Matches(text, Declaration).Cast<Match>().Select(match => match.Groups["name"]))
        {
            var line = 1 + text.Take(name.Index).Count(c => c == '\n');
            var warning = LogLine.Of(Errors.MethodIsHidden(name.Value), file) with { Position = [line, 0, 0, 0] };
            warning.Log(this, asError: false);
        }
    }
}

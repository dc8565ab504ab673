using Qapi.Compiler.Text;

namespace Qapi.Compiler.Emit.C.Linking;

/// <summary>Finds what a header of the runtime declares. It knows only as much C as those are written in.</summary>
internal sealed class HeaderScanner
{
    private readonly string _text;
    private int _at;

    public HeaderScanner(string text)
    {
        _text = text.Replace("\\\n", " ");
        ReadDeclarations(ReadCode());
    }

    /// <summary>Every word, wherever it stands, except in comments.</summary>
    public HashSet<string> Words { get; } = [];

    /// <summary>The macros, and the words at file scope.</summary>
    public HashSet<string> Names { get; } = [];

    /// <summary>The functions and variables that are marked with q_api.</summary>
    public List<string> Symbols { get; } = [];

    /// <summary>The macros that stand for one word.</summary>
    public Dictionary<string, string> Synonyms { get; } = [];

    private static bool IsName(string token) => Ascii.IsWord(token[0]) && !Ascii.IsDigit(token[0]);

    /// <summary>Notes the macros, and returns the tokens outside directives.</summary>
    private List<string> ReadCode()
    {
        var code = new List<string>();
        while (_at < _text.Length)
        {
            var line = ReadLine();
            if (line.Count == 0 || line[0] != "#")
            {
                code.AddRange(line);
            }
            else if (line.Count > 2 && line[1] == "define")
            {
                Names.Add(line[2]);
                if (line.Count == 4)
                {
                    Synonyms[line[2]] = line[3];
                }
            }
        }

        return code;
    }

    private List<string> ReadLine()
    {
        var tokens = new List<string>();
        while (_at < _text.Length && _text[_at++] is var c && c != '\n')
        {
            var start = _at - 1;
            if (_text.HasAt(start, "/*"))
            {
                _at = _text.IndexOf("*/", _at, StringComparison.Ordinal) + 2;
            }
            else if (c == '"')
            {
                while (_text[_at++] is var inner && inner != '"')
                {
                    _at += inner == '\\' ? 1 : 0;
                }
            }
            else if (c != ' ')
            {
                while (Ascii.IsWord(c) && Ascii.IsWord(_text[_at]))
                {
                    _at++;
                }

                tokens.Add(_text.Substring(start, _at - start));
            }
        }

        Words.UnionWith(tokens);
        return tokens;
    }

    private void ReadDeclarations(List<string> code)
    {
        var (depth, isInEnum, isMarked) = (0, false, false);
        for (var i = 0; i < code.Count; i++)
        {
            var token = code[i];
            if (isMarked && token is "(" or "[" or ";" && IsName(code[i - 1]))
            {
                Symbols.Add(code[i - 1]);
                isMarked = false;
            }

            isMarked |= token == "q_api";
            isInEnum = token == "enum" || (isInEnum && token is not ("}" or ";"));
            depth +=
                token is "(" or "{" or "[" ? 1
                : token is ")" or "}" or "]" ? -1
                : 0;

            // The name of a pointer to a function stands in parentheses.
            if (IsName(token) && (depth == 0 || isInEnum || (depth == 1 && code[i - 1] == "*" && code[i - 2] == "(")))
            {
                Names.Add(token);
            }
        }
    }
}

using Qapi.Compiler.Text;

namespace Qapi.Compiler.Sharing.UserCode;

/// <summary>
/// Finds a C# file's scopes, and its declarations and uses of watched names. It does not parse, as Roslyn cannot be
/// loaded into MSBuild, and it reads every branch of an #if.
/// </summary>
internal sealed class FileScanner
{
    private const int DeepestScope = 100;
    private const int LongestParameterList = 200;

    private static readonly HashSet<string> TypeKeywords = Ascii.Words("class enum interface record struct");

    // The words after which a name is not being declared.
    private static readonly HashSet<string> Keywords = Ascii.Words(
        """
        abstract and as async await case const delegate do else event explicit extern fixed from implicit in internal
        is join lock new not on operator or out override params partial private protected public readonly ref required
        return scoped sealed select stackalloc static this throw unsafe using virtual volatile when where yield
        """
    );

    private readonly OwnCode _code;
    private readonly string _file;
    private readonly List<CSharpToken> _tokens;
    private readonly Stack<CodeScope> _outer = [];
    private readonly List<(NameUse Use, bool IsSurelyType)> _uses = [];
    private readonly HashSet<string> _members = [];
    private CodeScope _scope = new("", null);
    private CodeScope? _next;

    public FileScanner(OwnCode code, string file, List<CSharpToken> tokens)
    {
        (_code, _file, _tokens) = (code, file, tokens.FindAll(token => !token.IsInString));

        // A string may hold a type's full name, so it counts, which errs towards a copy.
        tokens.ForEach(token => code.NoteQualified(token.Text, file));
    }

    public void Scan()
    {
        for (var i = 0; i < _tokens.Count; i++)
        {
            var text = At(i);
            if (text is "{" or "}" or ";")
            {
                Punctuate(text);
            }
            else if (text == "using")
            {
                i = ReadUsing(i);
            }
            else if (text == "namespace" && IsName(i + 1))
            {
                i = ReadNamespace(i + 1);
            }
            else if (TypeKeywords.Contains(text) && IsName(i + 1) && DeclaresType(i))
            {
                ReadType(++i);
            }
            else if (IsName(i) || text[0] == '.')
            {
                ReadName(i);
            }
        }

        // A property or a variable may have the name of a type.
        foreach (var (use, _) in _uses.Where(each => each.IsSurelyType || !_members.Contains(each.Use.Name)))
        {
            _code.Note(use);
        }
    }

    private string At(int i) => i >= 0 && i < _tokens.Count ? _tokens[i].Text : "";

    private bool IsName(int i) => i >= 0 && i < _tokens.Count && _tokens[i].IsName;

    private bool IsPlainName(int i) => IsName(i) && !Keywords.Contains(At(i));

    private bool EndsType(int i) => IsPlainName(i) || At(i) is "]" || (At(i) is ">" or "?" && At(i - 1) != "=");

    private void Punctuate(string text)
    {
        if (text == "{")
        {
            _outer.Push(_scope);
            _scope = _next ?? _scope;
        }
        else if (text == "}" && _outer.Count > 0)
        {
            _scope = _outer.Pop();
        }

        _next = null;
    }

    /// <summary>Returns the last token that needs no more reading.</summary>
    private int ReadUsing(int at)
    {
        var scope = At(at - 1) == "global" ? _code.Everywhere : _scope;
        var name = at + (At(at + 1) == "static" ? 2 : 1);
        name += At(name) == "global" && At(name + 1) == ":" ? 3 : 0;
        if (IsName(name) && At(name + 1) == ";")
        {
            scope.Imports.Add(At(name));
            if (At(at + 1) == "static")
            {
                _code.Note("static " + WatchedNames.LastPart(At(name)), _file);
                ReadName(name);
            }

            return name;
        }

        if (IsName(name) && At(name + 1) == "=")
        {
            scope.Aliases.Add(At(name));
            _code.Note("using " + At(name), _file);
            return name;
        }

        return at;
    }

    private int ReadNamespace(int at)
    {
        var inner = _scope;
        foreach (var part in At(at).Split('.').Take(DeepestScope - _scope.Outwards.Count()))
        {
            inner = new CodeScope(CodeScope.Join(inner.Container, part), inner);
            _code.Declared.Namespaces.UnionWith(_code.Watched.Contains(part) ? [inner.Container] : []);
        }

        (_scope, _next) = At(at + 1) == ";" ? (inner, null) : (_scope, inner);
        return at;
    }

    /// <summary>A constraint has 'class' and 'struct' too, and 'record' may be a variable.</summary>
    private bool DeclaresType(int keyword) =>
        !TypeKeywords.Contains(At(keyword + 1)) && At(keyword - 1) != ":" && !Keywords.Contains(At(keyword + 1));

    private void ReadType(int at)
    {
        var name = At(at);
        var fullName = CodeScope.Join(_scope.Container, name);
        _next = _scope.Outwards.Count() < DeepestScope ? new CodeScope(fullName, _scope, isType: true) : null;
        if (At(at - 2) == "partial" || (At(at - 2) == "record" && At(at - 3) == "partial"))
        {
            _code.Note("partial " + name, _file);
        }

        _code.Declared.Importable.UnionWith(_code.Watched.Contains(name) && At(at + 1) != "<" ? [fullName] : []);
    }

    private void ReadName(int at)
    {
        var text = At(at);
        var isDeclared = EndsType(at - 1) && At(at + 1) is "{" or ";" or "=" or "," or ")" or "(" or "in";
        if (At(at + 1) == "(" && _scope.IsType && (isDeclared || text == WatchedNames.LastPart(_scope.Container)))
        {
            ReadSignature(at);
        }

        var first = text.Split('.')[0];
        var last = WatchedNames.LastPart(text);
        if (last != text && WatchedNames.IsMethod(last) && _code.Watched.Contains(last))
        {
            _uses.Add((new(last, _scope, _file), true));
        }

        if (!_code.Watched.Contains(first) || At(at - 1).HasSuffix(".") || (At(at - 1) == ":" && At(at - 2) == ":"))
        {
            return;
        }

        if (isDeclared && first == text)
        {
            ReadDeclaration(at);
        }
        else if (first != text || MayBeType(at))
        {
            _uses.Add((new(first, _scope, _file), first == text && IsSurelyType(at)));
        }
    }

    private void ReadDeclaration(int at)
    {
        var name = At(at);
        if (
            At(at + 1) == "("
            && At(at + 2) == "this"
            && At(at + 3).HasSuffix("Connection")
            && _scope.Outer is { } space
        )
        {
            _code.Declared.AddMethod(space.Container, WatchedNames.LastPart(_scope.Container), name);
        }
        else if (
            At(at + 1) == "("
            && Enumerable
                .Range(2, 8)
                .TakeWhile(back => At(at - back) is not (";" or "{" or "}"))
                .Any(back => At(at - back) == "delegate")
        )
        {
            _code.Declared.Importable.Add(CodeScope.Join(_scope.Container, name));
        }
        else
        {
            _members.Add(name);
        }
    }

    /// <summary>Rules out an assignment, a named argument, a call and a generic type.</summary>
    private bool MayBeType(int at) =>
        At(at + 1) switch
        {
            "=" => At(at + 2) == ">",
            ":" => At(at - 1) is not ("(" or "," or "{"),
            "(" => At(at - 1) is "new" or "is" or "case" or ":" or "operator",
            var next => next != "<" && !WatchedNames.IsMethod(At(at)),
        };

    private bool IsSurelyType(int at) =>
        At(at - 1) is "new" or "is" or "as" or "<"
        || (At(at - 1) == "(" && At(at - 2) is "typeof" or "default")
        || IsPlainName(at + 1)
        || (At(at + 1) is "?" or ">" && IsPlainName(at + 2))
        || (At(at + 1) == "[" && At(at + 2) == "]");

    private void ReadSignature(int at)
    {
        var types = new List<string>();
        for (var i = at + 2; At(i) is not (")" or "(" or "") && i < at + LongestParameterList; i++)
        {
            var isParameter = IsName(i) && EndsType(i - 1) && At(i + 1) is "," or ")" or "=";
            types.AddRange(isParameter || At(i) is "global" or ":" ? [] : [At(i)]);
        }

        if (types.Exists(type => _code.Watched.Contains(WatchedNames.LastPart(type))))
        {
            _code.NoteSignature(CodeScope.Join(_scope.Container, At(at)), types, _file);
        }
    }
}

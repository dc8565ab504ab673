namespace Qapi.Compiler.Text;

/// <summary>A name in which each '*' stands for any characters.</summary>
internal sealed class Wildcard(string pattern)
{
    private readonly string[] _pieces = pattern.Split('*');

    private string First => _pieces[0];

    private string Last => _pieces[_pieces.Length - 1];

    public bool Matches(string name)
    {
        if (_pieces.Length == 1)
        {
            return name == pattern;
        }

        var (at, end) = (First.Length, name.Length - Last.Length);
        if (at > end || !name.HasPrefix(First) || !name.HasSuffix(Last))
        {
            return false;
        }

        for (var i = 1; i < _pieces.Length - 1; i++)
        {
            at = name.IndexOf(_pieces[i], at, end - at, StringComparison.Ordinal);
            if (at < 0)
            {
                return false;
            }

            at += _pieces[i].Length;
        }

        return true;
    }

    /// <summary>A pattern of about this one's shape that matches the name, to offer if this one is misspelt.</summary>
    public string BentTowards(string name) =>
        _pieces.Length == 1 || name.Length < First.Length + Last.Length
            ? name
            : $"{name.Substring(0, First.Length)}*{name.Substring(name.Length - Last.Length)}";
}

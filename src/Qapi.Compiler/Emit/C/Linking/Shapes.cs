using System.Text;
using Qapi.Compiler.Model;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Emit.C.Linking;

/// <summary>
/// Hashes each type with all the types that it reaches. Nothing else in the schema, and no comment, has a part in it.
/// </summary>
internal sealed class Shapes
{
    private readonly Dictionary<SchemaType, Node> _nodes = [];
    private readonly Stack<Node> _open = new();

    public Shapes(IEnumerable<SchemaType> types)
    {
        foreach (var type in types.Where(type => !_nodes.ContainsKey(type)))
        {
            Search(type);
        }
    }

    /// <summary>The last step keeps sums of similar texts' hashes apart.</summary>
    public static ulong Hash(string text) => Mix(Fnv.Hash(text));

    public static ulong Mix(ulong hash)
    {
        hash = (hash ^ (hash >> 32)) * 0x9E3779B97F4A7C15;
        return hash ^ (hash >> 29);
    }

    public ulong Of(SchemaType type) => _nodes[type].Sum;

    private static string Outline(SchemaType type)
    {
        var text = new StringBuilder(type.Name).Append(type is AlternateType ? '|' : ' ');
        var (own, values) = (type as ObjectType, type as EnumType);
        text.Append(own?.BaseType?.Name).Append(' ').Append(own?.Variants?.TagName).Append(values is null ? ' ' : '=');
        foreach (var part in ((IEnumerable<Named>?)own?.OwnMembers ?? values?.Values ?? []).Concat(type.Branches))
        {
            text.Append(part is Member { IsOptional: true } ? "\n*" : "\n").Append(part.Name);
            text.Append(':').Append((part as TypedPart)?.Type.Name);
            text.Append('?').Append(part.Condition is null ? "" : Guards.Text(part.Condition));
            foreach (var feature in part.Features)
            {
                text.Append('+').Append(feature.Name);
            }
        }

        return text.ToString();
    }

    /// <summary>Tarjan's search for circles, with no recursion, as a chain of uses may be very long.</summary>
    private void Search(SchemaType root)
    {
        for (var path = new Stack<Node>([Enter(root)]); path.Count > 0;)
        {
            var node = path.Peek();
            if (node.Next == node.Uses.Count)
            {
                Leave(path.Pop());
            }
            else if (_nodes.TryGetValue(node.Uses[node.Next], out var used))
            {
                node.Next++;
                node.Low = used.IsDone ? node.Low : Math.Min(node.Low, used.Low);
                node.Sum += used.IsDone ? Mix(used.Sum) : 0;
            }
            else
            {
                path.Push(Enter(node.Uses[node.Next]));
            }
        }
    }

    private Node Enter(SchemaType type)
    {
        var node = new Node(_nodes.Count) { Sum = Hash(Outline(type)) };
        Uses.Visit(type, (_, reference) => node.Uses.Add(reference.Type));
        node.Uses.AddRange(type is ArrayType array ? [array.Element] : []);
        _nodes.Add(type, node);
        _open.Push(node);
        return node;
    }

    /// <summary>The types of a circle all get one sum, which is the same wherever the search came in.</summary>
    private void Leave(Node node)
    {
        var circle = new List<Node>();
        while (node.Low == node.Number && _open.Count > 0 && _open.Peek().Number >= node.Number)
        {
            circle.Add(_open.Pop());
        }

        var sum = circle.Aggregate(0UL, (total, member) => total + member.Sum);
        circle.ForEach(member => (member.Sum, member.IsDone) = (sum, true));
    }

    private sealed class Node(int number)
    {
        public int Number { get; } = number;

        public List<SchemaType> Uses { get; } = [];

        public int Low { get; set; } = number;

        public int Next { get; set; }

        public ulong Sum { get; set; }

        public bool IsDone { get; set; }
    }
}

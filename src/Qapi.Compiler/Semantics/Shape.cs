using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Syntax;

namespace Qapi.Compiler.Semantics;

/// <summary>Checks the keys of objects and the kinds of values.</summary>
internal sealed class Shape(CheckContext context)
{
    private static readonly string[] NewerKeys = ["if", "features", "allow-oob", "allow-preconfig", "coroutine"];

    /// <summary>How many values have been refused. A change means that something was dropped.</summary>
    public int Faults { get; private set; }

    /// <summary>
    /// Checks an object against <paramref name="keys"/>, of which the first <paramref name="required"/> must be
    /// there. Returns the object with misspelt keys corrected, so that one slip gives one error.
    /// </summary>
    public ObjectNode Keys(ObjectNode node, Subject owner, string[] keys, int required)
    {
        var faults = Faults;
        var corrected = node;
        for (var i = 0; i < node.Properties.Count; i++)
        {
            var key = node.Properties[i].Key;
            if (Array.IndexOf(keys, key.Value) < 0)
            {
                corrected = CorrectKey(corrected, node.Properties[i], owner, keys);
            }
            else if (!context.Rules.NewerSyntax)
            {
                context.Require(!NewerKeys.Contains(key.Value), key.Span, $"the key '{key.Value}'");
            }
        }

        for (var i = 0; i < required; i++)
        {
            if (corrected.Find(keys[i]) is null)
            {
                // An unknown key is probably the missing one under another name.
                if (Faults == faults)
                {
                    context.Report(Errors.MissingKey(node.Span, keys[i], owner));
                }

                Faults++;
            }
        }

        return corrected;
    }

    /// <summary>
    /// The node as a <typeparamref name="T"/>. Null if it is absent or, with an error, anything else.
    /// </summary>
    public T? Expect<T>(Node? node, string what, Subject owner, string expected)
        where T : Node
    {
        if (node is not (null or T))
        {
            Refuse(node, what, owner, expected);
        }

        return node as T;
    }

    public void Refuse(Node node, string what, Subject owner, string expected)
    {
        Faults++;
        if (node is not ErrorNode)
        {
            context.Report(Errors.WrongValue(node.Span, what, owner, expected));
        }
    }

    /// <summary>
    /// Whether a flag is set. Each flag can be written with one value only, the opposite of its default.
    /// </summary>
    public bool Flag(ObjectNode node, string key, Subject owner, bool only)
    {
        switch (node.Find(key)?.Value)
        {
            case null:
                return false;
            case BoolNode flag when flag.Value == only:
            case ErrorNode:
                return true;
            case StringNode { Value: "no" or "yes" or "false" or "true" } text when !only:
                var isSet = text.Value is "no" or "false";
                context.RequireLegacy(text.Span, $"a string for '{key}'", isSet ? "write false" : "leave the key out");
                return isSet;
            case StringNode { Value: "true" } text:
                context.Report(Errors.QuotedFlag(text.Span, key, owner));
                return true;
            case var other:
                context.Report(Errors.WrongFlag(other.Span, key, owner, only));
                return other is not BoolNode;
        }
    }

    private ObjectNode CorrectKey(ObjectNode node, Property unknown, Subject owner, string[] keys)
    {
        var key = unknown.Key;
        var meant = context.Diagnostics.Suggest(key.Value, keys.Where(known => node.Find(known) is null));
        var valid = keys.Where(known => context.Rules.NewerSyntax || !NewerKeys.Contains(known));
        context.Report(Errors.UnknownKey(key.Span, key.Value, owner, meant, valid));
        if (meant is null)
        {
            Faults++;
            return node;
        }

        return new ObjectNode(
            node.Span,
            [.. node.Properties, new Property(new StringNode(key.Span, meant), unknown.Value)]
        );
    }
}

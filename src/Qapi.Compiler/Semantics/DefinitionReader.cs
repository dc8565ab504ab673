using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Model;
using Qapi.Compiler.Syntax;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Semantics;

/// <summary>
/// The shape pass: turns each parsed definition into the model, with its references still unresolved.
/// </summary>
internal sealed class DefinitionReader
{
    private readonly CheckContext _context;
    private readonly DocReader _docs;
    private readonly DocAgreement _agreement;
    private readonly Shape _shape;
    private readonly NameRules _names;
    private readonly ConditionReader _conditions;
    private readonly PartReader _parts;

    public DefinitionReader(CheckContext context, DocReader docs, DocAgreement agreement)
    {
        _context = context;
        _docs = docs;
        _agreement = agreement;
        _shape = new Shape(context);
        _names = new NameRules(context);
        _conditions = new ConditionReader(context);
        _parts = new PartReader(context, _shape, _names, _conditions);
    }

    /// <summary>The definitions in the order of reading, each after the types that it implies.</summary>
    public List<Definition> Definitions { get; } = [];

    public IReadOnlyList<Feature> Features => _parts.AllFeatures;

    private int Faults => _shape.Faults + _names.Faults;

    public void Read(DefinitionSyntax syntax)
    {
        var name = (StringNode)syntax.Head.Value;
        var subject = new Subject(syntax.Kind, name.Value);
        if (KindRules.FindMisfit(syntax, subject) is { } misfit)
        {
            _context.Report(misfit);
            _context.Lose(subject);
            return;
        }

        _names.CheckDefinition(subject, name.Span);

        var faults = Faults;
        var body = CheckKeys(syntax, subject);
        if (syntax.Kind == "union" && LacksDiscriminator(body, name, isReported: Faults > faults))
        {
            _context.Lose(subject);
            return;
        }

        var comment = _docs.Read(syntax.Comments, subject, name.Span);
        var owner = new Owner(
            new Heading(subject, name.Span, syntax.Module)
            {
                Condition = _conditions.Read(body, subject),
                Features = _parts.Features(body, subject),
                Documentation = _docs.ToModel(comment),
            }
        );
        Definition definition = syntax.Kind switch
        {
            "enum" => ReadEnum(body, owner),
            "struct" => ReadStruct(body, owner),
            "union" => ReadUnion(body, owner),
            "alternate" => ReadAlternate(body, owner),
            "command" => ReadCommand(body, owner),
            _ => ReadEvent(body, owner),
        };

        foreach (var read in owner.ImplicitTypes.Append(definition))
        {
            read.IsDamaged = Faults > faults || owner.IsInDoubt;
            Definitions.Add(read);
            syntax.Module.Add(read);
        }

        _agreement.Compare(comment, definition, owner.ImplicitTypes);
    }

    private ObjectNode CheckKeys(DefinitionSyntax syntax, Subject subject)
    {
        var head = syntax.Head.Key.Value;
        string[] keys = syntax.Kind switch
        {
            "enum" => [head, "data", "prefix", "if", "features"],
            "struct" => [head, "data", "base", "if", "features"],
            "union" => [head, "data", "base", "discriminator", "if", "features"],
            "alternate" => [head, "data", "if", "features"],
            "event" => [head, "data", "boxed", "if", "features"],
            _ =>
            [
                head,
                "data",
                "returns",
                "boxed",
                "gen",
                "success-response",
                "allow-oob",
                "allow-preconfig",
                "coroutine",
                "if",
                "features",
            ],
        };
        return _shape.Keys(syntax.Body, subject, keys, required: syntax.Kind is "command" or "event" ? 1 : 2);
    }

    /// <summary>Whether a union lacks a discriminator that the dialect wants. It may be meant as a struct.</summary>
    private bool LacksDiscriminator(ObjectNode body, StringNode name, bool isReported)
    {
        var baseNode = body.Find("base")?.Value;
        var isOptional = baseNode is null ? _context.Rules.OlderTypeRules : _context.Rules.Legacy;
        if (isOptional || body.Find("discriminator") is not null)
        {
            return false;
        }

        // An unknown key is probably the discriminator under another name.
        if (isReported)
        {
            return true;
        }

        if (baseNode is null)
        {
            _context.Require(
                false,
                name.Span,
                "simple unions",
                "add a 'base' and a 'discriminator', or write 'struct'"
            );
        }
        else
        {
            _context.RequireLegacy(
                baseNode.Span,
                "a union with a base but no discriminator",
                "add a 'discriminator', or write 'struct'"
            );
        }

        return true;
    }

    private EnumType ReadEnum(ObjectNode body, Owner owner)
    {
        const string PrefixRule = "a string of letters, digits and '_' that does not start with a digit";
        var prefix = _shape.Expect<StringNode>(body.Find("prefix")?.Value, "'prefix'", owner.Subject, PrefixRule);
        if (prefix is not null && (!Ascii.IsIdentifier(prefix.Value + "_") || prefix.Value.Length > Limits.NameLength))
        {
            _shape.Refuse(prefix, "'prefix'", owner.Subject, PrefixRule);
        }

        var data = _shape.Expect<ArrayNode>(body.Find("data")?.Value, "'data'", owner.Subject, "an array of values");
        return new EnumType(owner.Heading, _parts.Values(data, owner.Subject)) { Prefix = prefix?.Value };
    }

    private ObjectType ReadStruct(ObjectNode body, Owner owner)
    {
        var baseName = _shape.Expect<StringNode>(body.Find("base")?.Value, "'base'", owner.Subject, "a struct's name");
        var members = _parts.Members(Data(body, owner, "an object of members"), owner);
        return new ObjectType(owner.Heading, members)
        {
            Base = baseName is null or { Value: "" } ? null : Named(baseName),
        };
    }

    private SchemaType ReadUnion(ObjectNode body, Owner owner)
    {
        var baseNode = body.Find("base")?.Value;
        switch (body.Find("discriminator")?.Value)
        {
            case null:
                return ReadSimpleUnion(body, owner);
            case ObjectNode { Properties.Count: 0 } empty:
                _context.RequireLegacy(empty.Span, "an empty discriminator", "write 'alternate' for 'union'");
                if (baseNode is not null && _context.Rules.Legacy)
                {
                    _shape.Refuse(baseNode, "'base'", owner.Subject, "left out, as the discriminator is empty");
                }

                // With a base, this was meant as something else, and nothing follows from its branches.
                owner.IsInDoubt = baseNode is not null;
                return owner.IsInDoubt ? new ObjectType(owner.Heading, []) : ReadAlternate(body, owner);
            case var node:
                var tag = _shape.Expect<StringNode>(node, "'discriminator'", owner.Subject, "a member's name");
                var baseType = NamedOrInline(baseNode, "base", owner, "base", keepEmpty: true);
                if (baseNode is null)
                {
                    _context.Report(Errors.MissingKey(body.Span, "base", owner.Subject));
                    owner.IsInDoubt = true;
                }

                var branches = _parts.Branches(
                    Data(body, owner, "an object of branches"),
                    owner.Subject,
                    isFlat: true
                );
                return new ObjectType(owner.Heading, [])
                {
                    Base = baseType,
                    Variants = new Variants(tag?.Value ?? "", node.Span, branches),
                };
        }
    }

    /// <summary>Lowers a simple union to one with a member 'type', whose branches each wrap a member 'data'.</summary>
    private ObjectType ReadSimpleUnion(ObjectNode body, Owner owner)
    {
        var baseType = NamedOrInline(body.Find("base")?.Value, "base", owner, "base", keepEmpty: true);
        var written = _parts.Branches(Data(body, owner, "an object of branches"), owner.Subject, isFlat: false);
        var tag = new Member(owner.Subject.Part("implicit member", "type"), owner.Span, owner.ImplyKindEnum(written));
        return new ObjectType(owner.Heading, [tag])
        {
            Base = baseType,
            Variants = new Variants(tag.Name, owner.Span, [.. written.Select(owner.Wrap)]),
        };
    }

    private AlternateType ReadAlternate(ObjectNode body, Owner owner) =>
        new(
            owner.Heading,
            _parts.Branches(Data(body, owner, "an object of branches"), owner.Subject, isFlat: false)
        );

    private Command ReadCommand(ObjectNode body, Owner owner)
    {
        var subject = owner.Subject;
        var isBoxed = _shape.Flag(body, "boxed", subject, only: true);
        var returns = body.Find("returns")?.Value;
        var command = new Command(owner.Heading)
        {
            IsBoxed = isBoxed,
            Data = ReadMessageData(body, owner, isBoxed),
            Returns = returns is ObjectNode inline
                ? _parts.InlineStruct(inline, owner, "return", subject)
                : _parts.Reference(returns, "'returns'", subject),
            IsGenerated = !_shape.Flag(body, "gen", subject, only: false),
            HasSuccessResponse = !_shape.Flag(body, "success-response", subject, only: false),
            AllowsOob = _shape.Flag(body, "allow-oob", subject, only: true),
            AllowsPreconfig = _shape.Flag(body, "allow-preconfig", subject, only: true),
            IsCoroutine = _shape.Flag(body, "coroutine", subject, only: true),
        };
        if (command.AllowsOob && command.IsCoroutine)
        {
            _context.Report(Errors.OobCoroutine(body.Find("coroutine")!.Key.Span, subject));
        }

        return command;
    }

    private Event ReadEvent(ObjectNode body, Owner owner)
    {
        var isBoxed = _shape.Flag(body, "boxed", owner.Subject, only: true);
        return new Event(owner.Heading) { IsBoxed = isBoxed, Data = ReadMessageData(body, owner, isBoxed) };
    }

    private TypeReference? ReadMessageData(ObjectNode body, Owner owner, bool isBoxed)
    {
        var data = body.Find("data")?.Value;
        if (!isBoxed)
        {
            return NamedOrInline(data, "data", owner, "arg", keepEmpty: false);
        }

        if (data is null)
        {
            _context.Report(Errors.MissingKey(body.Find("boxed")!.Key.Span, "data", owner.Subject));
        }

        return _shape.Expect<StringNode>(data, "'data'", owner.Subject, "a type's name, as it is boxed") is { } name
            ? Named(name)
            : null;
    }

    private TypeReference? NamedOrInline(Node? node, string key, Owner owner, string role, bool keepEmpty) =>
        node switch
        {
            ObjectNode { Properties.Count: 0 } when !keepEmpty => null,
            ObjectNode inline => owner.Imply(role, _parts.Members(inline, owner), inline.Span),
            _ => _shape.Expect<StringNode>(node, $"'{key}'", owner.Subject, "a type's name or an object of members")
                is { } name
                ? Named(name)
                : null,
        };

    private ObjectNode? Data(ObjectNode body, Owner owner, string expected) =>
        _shape.Expect<ObjectNode>(body.Find("data")?.Value, "'data'", owner.Subject, expected);

    private static TypeReference Named(StringNode name) => new(name.Value, name.Span);
}

using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Model;
using Qapi.Compiler.Syntax;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Semantics;

/// <summary>Reads the parts of definitions: members, values, branches, features and uses of types.</summary>
internal sealed class PartReader(CheckContext context, Shape shape, NameRules names, ConditionReader conditions)
{
    private static readonly string[] MemberKeys = ["type", "if", "features"];
    private static readonly string[] BranchKeys = ["type", "if"];
    private static readonly string[] ValueKeys = ["name", "if", "features"];
    private static readonly string[] FeatureKeys = ["name", "if"];

    /// <summary>Every use of a feature, in the order of reading.</summary>
    public List<Feature> AllFeatures { get; } = [];

    /// <param name="data">The object that lists the members.</param>
    /// <param name="owner">The definition in which it stands.</param>
    /// <param name="path">The names of the inline structs around it, each with a '-' after it.</param>
    public List<Member> Members(ObjectNode? data, Owner owner, string path = "")
    {
        var members = new List<Member>(data?.Properties.Count ?? 0);
        foreach (var property in data?.Properties ?? [])
        {
            var key = property.Key;
            var isOptional = key.Value.HasPrefix("*");
            var subject = owner.Subject.Part("member", isOptional ? key.Value.Substring(1) : key.Value);
            names.CheckMember(subject, key.Span, owner.Subject);

            var isInline = property.Value is ObjectNode value && IsInlineStruct(value);
            var longForm = isInline ? null : LongForm(property.Value, subject, MemberKeys);
            var reference = isInline
                ? InlineStruct((ObjectNode)property.Value, owner, path + subject.Name, subject)
                : Reference(longForm is null ? property.Value : longForm.Find("type")?.Value, "the type", subject);
            var condition = conditions.Read(longForm, subject);
            var features = Features(longForm, subject);
            if (reference is not null)
            {
                members.Add(
                    new Member(subject, key.Span, reference)
                    {
                        IsOptional = isOptional,
                        Condition = condition,
                        Features = features,
                    }
                );
            }
        }

        return members;
    }

    public TypeReference? InlineStruct(ObjectNode data, Owner owner, string role, Subject user)
    {
        if (RefuseMap(data, user))
        {
            return null;
        }

        context.RequireLegacy(data.Span, "a struct written inline", "define the struct and write its name");
        owner.IsInDoubt |= !context.Rules.Legacy;
        if (role.Length > Limits.NameLength)
        {
            context.Report(
                Errors.PastLimit(data.Span, "the length of this struct's path", Limits.NameLength, "name it")
            );
            return owner.Imply($"{data.Span.Start}", [], data.Span);
        }

        return owner.Imply(role + "-struct", Members(data, owner, role + "-"), data.Span);
    }

    /// <param name="data">The object that lists the branches.</param>
    /// <param name="owner">The union or alternate.</param>
    /// <param name="isFlat">Whether the branches are named after the values of a discriminator.</param>
    public List<Branch> Branches(ObjectNode? data, Subject owner, bool isFlat)
    {
        var branches = new List<Branch>();
        foreach (var property in data?.Properties ?? [])
        {
            var subject = owner.Part("branch", property.Key.Value);
            if (!isFlat)
            {
                names.CheckPart(subject, property.Key.Span, owner);
            }

            if (property.Value is ObjectNode value && (RefuseMap(value, subject) || RefuseEmpty(value, subject)))
            {
                continue;
            }

            var longForm = LongForm(property.Value, subject, BranchKeys);
            var condition = conditions.Read(longForm, subject);
            var written = longForm is null ? property.Value : longForm.Find("type")?.Value;
            if (Reference(written, "the type", subject) is { } type)
            {
                branches.Add(new Branch(subject, property.Key.Span, type) { Condition = condition });
            }
        }

        return branches;

        bool RefuseEmpty(ObjectNode value, Subject branch)
        {
            var isRefused = isFlat && value.Properties.Count == 0 && context.Rules.NewerTypeRules;
            if (isRefused)
            {
                shape.Refuse(value, "the type", branch, "a struct's name; if it adds no members, leave the branch out");
            }

            return isRefused;
        }
    }

    public List<EnumValue> Values(ArrayNode? data, Subject owner)
    {
        var values = new List<EnumValue>();
        foreach (var item in data?.Items ?? [])
        {
            if (NamedItem(item, owner, "value", ValueKeys, out var longForm) is { } name)
            {
                var subject = owner.Part("value", name.Value);
                names.CheckPart(subject, name.Span, owner);
                values.Add(
                    new EnumValue(subject, name.Span)
                    {
                        Condition = conditions.Read(longForm, subject),
                        Features = Features(longForm, subject),
                    }
                );
            }
        }

        return values;
    }

    public IReadOnlyList<Feature> Features(ObjectNode? node, Subject owner)
    {
        const string Expected = "an array, such as [ 'deprecated' ]";
        if (shape.Expect<ArrayNode>(node?.Find("features")?.Value, "'features'", owner, Expected) is not { } list)
        {
            return [];
        }

        var features = new List<Feature>();
        foreach (var item in list.Items)
        {
            if (NamedItem(item, owner, "feature", FeatureKeys, out var longForm) is { } name)
            {
                var subject = owner.Part("feature", name.Value);
                names.CheckPart(subject, name.Span, definition: null);
                features.Add(new Feature(subject, name.Span) { Condition = conditions.Read(longForm, subject) });
            }
        }

        AllFeatures.AddRange(features);
        return features;
    }

    public TypeReference? Reference(Node? node, string what, Subject user)
    {
        switch (node)
        {
            case StringNode name:
                return new TypeReference(name.Value, name.Span);
            case ArrayNode { Items: [StringNode element] }:
                return new TypeReference(element.Value, element.Span, isArray: true);
            case not null:
                var culprit = node is ArrayNode { Items: [ErrorNode error] } ? error : node;
                shape.Refuse(culprit, what, user, "a type's name, or one name in brackets for an array");
                break;
        }

        return null;
    }

    private bool RefuseMap(ObjectNode type, Subject user)
    {
        var isMap = !context.Rules.Legacy && TypeAdvice.IsMap(type);
        if (isMap)
        {
            shape.Refuse(type, "the type", user, $"a type's name; {TypeAdvice.Map}");
        }

        return isMap;
    }

    /// <summary>Tells old inline structs from the long form of a member, which is also an object.</summary>
    private bool IsInlineStruct(ObjectNode value) =>
        context.Rules.Legacy
            ? value.Find("type") is null || value.Properties.Any(property => !MemberKeys.Contains(property.Key.Value))
            : value.Properties.Count > 0
                && value.Properties.All(property => Spelling.Closest(property.Key.Value, MemberKeys) is null);

    private ObjectNode? LongForm(Node node, Subject subject, string[] keys)
    {
        if (node is not ObjectNode longForm)
        {
            return null;
        }

        context.Require(context.Rules.NewerSyntax, node.Span, $"an object for {subject}", "write a string");
        return shape.Keys(longForm, subject, keys, required: 1);
    }

    private StringNode? NamedItem(Node item, Subject owner, string kind, string[] keys, out ObjectNode? longForm)
    {
        if (item is StringNode plain)
        {
            longForm = null;
            return plain;
        }

        var subject = owner.Part(kind, null);
        longForm = LongForm(item, subject, keys);
        return shape.Expect<StringNode>(
            longForm is null ? item : longForm.Find("name")?.Value,
            "the name",
            subject,
            "a string"
        );
    }
}

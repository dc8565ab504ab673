using Qapi.Compiler.Model;

namespace Qapi.Compiler.Emit.C;

/// <summary>Writes a C enum and its table of names, for a schema's enum or for the list of events.</summary>
internal sealed class EnumWriter(CPlan plan, CodeWriter w, string name, string prefix, IReadOnlyList<EnumValue> values)
{
    public EnumWriter(CPlan plan, CodeWriter w, EnumType type)
        : this(plan, w, plan.Names.Of(type), CNames.ConstantPrefix(type), type.Values) { }

    public IEnumerable<string> Constants => values.Select(Constant);

    /// <summary>In a client, an unknown value is __MAX, whose name must not be NULL.</summary>
    public string NameMacro =>
        plan.HasClient
            ? $"#define {name}_str(val) q_enum_name(&{name}_lookup, (int)(val))"
            : $"#define {name}_str(val) qapi_enum_lookup(&{name}_lookup, (val))";

    public void Declare()
    {
        w.Line($$"""typedef enum {{name}} {""");
        foreach (var value in values)
        {
            using var guard = new IfBlock(w, value.Condition);
            w.Line($"    {Constant(value)},");
        }

        w.Line(
            $$"""
                {{prefix}}__MAX
            } {{name}};

            {{NameMacro}}
            extern {{plan.Api}}const QEnumLookup {{name}}_lookup;
            """
        );
    }

    // Both tables have a spare entry, because C has no empty arrays.
    public void DefineLookup()
    {
        w.Line($$"""static const char *const q_names_{{name}}[] = {""");
        foreach (var value in values)
        {
            using var guard = new IfBlock(w, value.Condition);
            w.Line($"    \"{value.Name}\",");
        }

        w.Line("    NULL,\n};");
        var features = values.Any(value => value.Features.Count > 0) ? DefineFeatures() : "NULL";
        w.Line($$"""const QEnumLookup {{name}}_lookup = { q_names_{{name}}, {{features}}, {{prefix}}__MAX };""");
    }

    private string DefineFeatures()
    {
        w.Line($$"""static const uint64_t q_features_{{name}}[] = {""");
        foreach (var value in values.Where(value => value.Features.Count > 0))
        {
            using var guard = new IfBlock(w, value.Condition);
            w.Line($"    [{Constant(value)}] = {plan.Mask(value.Features)},");
        }

        w.Line($"    [{prefix}__MAX] = 0,\n}};");
        return "q_features_" + name;
    }

    private string Constant(EnumValue value) => CNames.Constant(prefix, value.Name);
}

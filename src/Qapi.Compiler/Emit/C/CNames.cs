using System.Text;
using Qapi.Compiler.Emit.C.Linking;
using Qapi.Compiler.Model;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Emit.C;

/// <summary>QEMU's rules for turning a schema's names into C.</summary>
internal sealed class CNames(CompilerOptions options)
{
    public const string CallerPrefix = "qmp_call_";

    // The keywords of C11 and C++03, and the lower-case macros that compilers and C libraries define.
    private static readonly HashSet<string> Keywords = Ascii.Words(
        """
        _Alignas _Alignof _Atomic _Bool _Complex _Generic _Imaginary _Noreturn _Static_assert _Thread_local
        and and_eq asm auto bitand bitor bool break case catch char class compl const const_cast continue default
        delete do double dynamic_cast else enum errno explicit extern false float for friend goto i386 if inline int
        linux long mips mutable namespace new not not_eq operator or or_eq private protected public register
        reinterpret_cast restrict return short signed sizeof sparc static static_cast struct switch template this
        throw true try typedef typeid typename typeof union unix unsigned using virtual void volatile wchar_t while
        xor xor_eq
        """
    );

    // QEMU leaves the rest as they are, and so must we inside its tree.
    private static readonly HashSet<string> C23Keywords = Ascii.Words(
        "alignas alignof constexpr nullptr static_assert thread_local typeof_unqual"
    );

    private static readonly HashSet<string> NewerCppKeywords = Ascii.Words(
        """
        char16_t char32_t char8_t co_await co_return co_yield concept consteval constinit decltype export noexcept
        requires
        """
    );

    private readonly bool _isPortable = options.Runtime != CRuntime.Qemu;

    /// <summary>The prefix of the symbols that every schema has.</summary>
    public string Prefix { get; } = Ascii.Fold(options.Prefix);

    public string EventEnum => Prefix + "QAPIEvent";

    public static string Constant(string prefix, string value) => $"{prefix}_{Ascii.Fold(value).ToUpperInvariant()}";

    public static string ConstantPrefix(EnumType type) => type.Prefix ?? UpperSnake(type.Name);

    /// <summary>"XYZAbc" gives "XYZ_ABC", and "NetdevL2" gives "NETDEV_L2".</summary>
    public static string UpperSnake(string name)
    {
        var text = new StringBuilder(name.Length + 8);
        for (var i = 0; i < name.Length; i++)
        {
            var previous = i > 0 ? name[i - 1] : '_';
            var startsWord = Ascii.IsUpper(previous)
                ? i > 1 && i + 1 < name.Length && Ascii.IsLower(name[i + 1])
                : Ascii.IsLetterOrDigit(previous);
            text.Append(startsWord && Ascii.IsUpper(name[i]) ? "_" : "").Append(name[i]);
        }

        var snake = Ascii.Fold(text.ToString()).TrimStart('_').ToUpperInvariant();
        return Ascii.IsDigit(snake[0]) ? "Q_" + snake : snake;
    }

    /// <summary>Whether a member of this type shows its absence as NULL, and so needs no has_ flag.</summary>
    public static bool IsNullable(SchemaType type) =>
        type is ObjectType or AlternateType || type is BuiltinType { Name: "str" or "any" or "null" };

    public static bool HasFlag(Member member) => member.IsOptional && !IsNullable(member.Type);

    public string Identifier(string name)
    {
        var folded = Ascii.Fold(name);
        return Ascii.IsDigit(folded[0]) || Keywords.Contains(folded) || (_isPortable && C23Keywords.Contains(folded))
            ? "q_" + folded
            : folded;
    }

    /// <summary>Whether a name is fine in C, but not in the C++ that may include our headers.</summary>
    public bool IsCppKeyword(string identifier) => _isPortable && NewerCppKeywords.Contains(identifier);

    /// <summary>The name that stands for a type in other names, such as visit_type_NAME.</summary>
    public string Of(SchemaType type) =>
        type switch
        {
            BuiltinType => type.Name,
            _ => Identifier(type.Name) is var name && (IsCppKeyword(name) || IsOwnField(name)) ? "q_" + name : name,
        };

    /// <summary>The C type of a variable, ready to have the variable's name put after it.</summary>
    public string Declarator(SchemaType type) =>
        type switch
        {
            EnumType => Unambiguous(type) + " ",
            not BuiltinType => Unambiguous(type) + " *",
            { Name: "str" } => "char *",
            { Name: "any" } => "QObject *",
            { Name: "null" } => "QNull *",
            { Name: "number" } => "double ",
            { Name: "bool" } => "bool ",
            { Name: "int" } => "int64_t ",
            { Name: "size" } => "uint64_t ",
            _ => type.Name + "_t ",
        };

    /// <summary>What a name of the schema stands for, if the runtime has that name too.</summary>
    public static string Reclaimed(string name) => "q_reclaimed_" + name;

    private string Unambiguous(SchemaType type) =>
        Of(type) is var name && _isPortable && type.Span is not null && RuntimeNames.Contains(name)
            ? Reclaimed(name)
            : name;

    /// <summary>In C++, the fields that we add to structs would hide types of their names.</summary>
    private bool IsOwnField(string name) => _isPortable && name is "next" or "type" or "u" or "is_number";

    public string TypeInfo(SchemaType type) => Of(type) + "_type_info";

    public string Handler(Command command) => "qmp_" + Identifier(command.Name);

    public string Marshaller(Command command) => "qmp_marshal_" + Identifier(command.Name);

    public string Caller(Command command) => CallerPrefix + Identifier(command.Name);

    public string Sender(Event @event) => "qapi_event_send_" + Of(@event);

    public string Listener(Event @event) => "qapi_event_on_" + Of(@event);

    public string Waiter(Event @event) => "qapi_event_wait_" + Of(@event);

    /// <summary>A client's name for the type of an event's data, which may have none in the schema.</summary>
    public string DataType(Event @event) => "qapi_event_data_" + Of(@event);

    public string Of(Event @event) => Identifier(@event.Name.ToLowerInvariant());
}

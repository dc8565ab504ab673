namespace Qapi.Compiler.Diagnostics;

/// <summary>
/// What a message is about, such as "member 'cache' of 'Drive'". The text is built only for an error.
/// </summary>
internal sealed class Subject(string kind, string? name = null, string? owner = null)
{
    public string Kind { get; } = kind;

    public string Name { get; } = name ?? "";

    /// <summary>A named part of this subject.</summary>
    public Subject Part(string kind, string? name) => new(kind, name, Name);

    public override string ToString() =>
        (Name.Length == 0 ? $"this {Kind}" : $"{Kind} {Errors.Quote(Name)}")
        + (string.IsNullOrEmpty(owner) ? "" : $" of {Errors.Quote(owner!)}");
}

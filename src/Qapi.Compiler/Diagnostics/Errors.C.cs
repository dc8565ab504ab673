using Qapi.Compiler.Text;

namespace Qapi.Compiler.Diagnostics;

// Names that would collide in the generated C.
internal static partial class Errors
{
    public static Diagnostic CNameClash(SourceSpan span, string name, Subject subject, Subject other, SourceSpan? at) =>
        new Diagnostic(
            601,
            span,
            $"{subject} needs the C name {Quote(name)}, and so does {other}; rename one"
                + (subject.Kind == "value" ? ", or give the enum a 'prefix'" : "")
        ).WithNote(at, $"{other} is here");

    public static Diagnostic CNameReserved(SourceSpan span, string name, Subject subject) =>
        new(
            602,
            span,
            $"{subject} needs the C name {Quote(name)}, which C, the runtime or the generated code "
                + "already uses; rename it"
        );

    public static Diagnostic SymbolPrefixClashes(string prefix, string name) =>
        BadOption("SymbolPrefix", prefix, $"another, as this one turns {Quote(name)} into a name that is taken");

    public static Diagnostic SymbolPrefixInQemu(string prefix) =>
        BadOption("SymbolPrefix", prefix, "none with QEMU's runtime, whose symbols are its own");

    public static Diagnostic SymbolPrefixDiffers(string prefix, string theirs, string other, bool isShared) =>
        BadOption(
            "SymbolPrefix",
            prefix,
            $"{(theirs.Length > 0 ? Quote(theirs) : "none")}, as '{Printable(other)}' does, "
                + (isShared ? "whose C this schema shares, or set Share to false" : "since a project has one runtime")
        );

    public static Diagnostic FileNameClash(SourceSpan span, string module, string other, string file, SourceSpan? at) =>
        new Diagnostic(
            603,
            span,
            $"{Quote(module)} and {Quote(other)} would both generate {Quote(file)}; rename one"
        ).WithNote(at, $"{Quote(other)} is included here");
}

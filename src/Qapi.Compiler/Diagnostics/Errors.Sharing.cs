using Qapi.Compiler.Text;

namespace Qapi.Compiler.Diagnostics;

// Using what another schema has generated.
internal static partial class Errors
{
    public static Diagnostic BadManifest(string path, string reason, bool isWarning = false) =>
        new(20, null, $"cannot use '{Printable(path)}' of a referenced schema: {Printable(reason)}")
        {
            IsWarning = isWarning,
        };

    public static Diagnostic CopyDiffers(SourceSpan include, string file, string owner) =>
        new Diagnostic(
            21,
            include,
            $"this {Quote(file)} differs from the one that {Quote(owner)} was generated from, so its types are "
                + "generated again; include the same file, or set Share to false"
        ).AsWarning();

    public static Diagnostic TwoOwners(SourceSpan span, Subject definition, string first, string second) =>
        new Diagnostic(
            22,
            span,
            $"both {Quote(first)} and {Quote(second)} have generated {definition}, so it is generated again; "
                + "let one of them reference the other, or both a third that generates this file"
        ).AsWarning();

    public static Diagnostic CannotShareC(SourceSpan span, Subject definition, string owner, string reason) =>
        new Diagnostic(
            23,
            span,
            $"the C of {definition} is generated again, and may not link with that of {Quote(owner)}: "
                + $"{Printable(reason)}; make the schemas agree, or set Share to false"
        ).AsWarning();

    public static Diagnostic MethodIsHidden(string name) =>
        new Diagnostic(
            13,
            null,
            $"connections have a method {Quote(name)} of their own, which calls reach in place of this extension; rename yours"
        ).AsWarning();

    public static Diagnostic CopyIsGone(string copy, string place, string borrower) =>
        new Diagnostic(
            24,
            null,
            $"{Quote(copy)} does not exist, as {Quote(borrower)} shares it; use {Quote(place)}, "
                + "or set Share=\"false\" on that schema"
        ).AsWarning();

    public static Diagnostic OutputDirLacksSources(string owner) =>
        new Diagnostic(
            25,
            null,
            $"the C in OutputDir does not link alone, as it uses that of {Quote(owner)}; set Share=\"false\" to have it "
                + "all there, or Share=\"true\" if you compile QapiGeneratedSource or link that reference's C"
        ).AsWarning();

    public static Diagnostic EventGoesElsewhere(string name, string emitter, string ownEmitter) =>
        new Diagnostic(
            26,
            null,
            $"the shared event {Quote(name)} goes to {emitter}(), and not to {ownEmitter}(); "
                + "set Share=\"false\" to have it go to the latter, or Share=\"true\" if that is meant"
        ).AsWarning();

    public static Diagnostic SchemaIsPacked(string files) =>
        new Diagnostic(
            27,
            null,
            $"the package has the schema's source, for its users to include: {Printable(files)}; "
                + "set the property QapiPack to false to leave that out, or to true if it is meant"
        ).AsWarning();
}

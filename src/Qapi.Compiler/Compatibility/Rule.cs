using Qapi.Compiler.Diagnostics;

namespace Qapi.Compiler.Compatibility;

/// <summary>Which way a value travels, as a client sees it.</summary>
internal enum Direction
{
    Sent,
    Received,
}

/// <summary>How much a change matters, from least to most.</summary>
internal enum Verdict
{
    Compatible,

    /// <summary>It would matter, but the part was never promised.</summary>
    Exempt,
    Warning,
    Error,
}

/// <summary>What a change does to clients, for one direction.</summary>
internal sealed record Effect(Verdict Verdict, string Consequence)
{
    /// <summary>The consequence where the value is a file's, and no client's.</summary>
    public string ForFiles { get; private init; } = Consequence;

    public static Effect None { get; } = new(Verdict.Compatible, "");

    public static Effect Error(string consequence, string? forFiles = null) =>
        new(Verdict.Error, consequence) { ForFiles = forFiles ?? consequence };

    public static Effect Warning(string consequence, string? forFiles = null) =>
        new(Verdict.Warning, consequence) { ForFiles = forFiles ?? consequence };
}

/// <summary>A kind of change. Users keep its phrases in their files of accepted breaks, so these must stay.</summary>
/// <param name="Id">Its name in reports.</param>
/// <param name="Phrase">What follows the part's name. "{0}" and "{1}" are what was and what is.</param>
/// <param name="ServerPhrase">The same, where the baseline is the server.</param>
/// <param name="Report">Its diagnostic, if it can break clients.</param>
internal sealed record Rule(
    string Id,
    string Phrase,
    string ServerPhrase,
    Func<Errors.Break, Diagnostic>? Report = null
)
{
    private const string Removed = "was removed";
    private const string Absent = "is not on the server";
    private const string Changed = "changed from {0} to {1}";
    private const string Differs = "is {0} here, and {1} on the server";

    private static readonly Effect Refused = Effect.Error(
        "clients that send it are refused",
        "files that have it are refused"
    );
    private static readonly Effect Demanded = Effect.Error(
        "clients that do not send it are refused",
        "files that lack it are refused"
    );
    private static readonly Effect Misread = Effect.Error("clients may get a value that they cannot read");
    private static readonly Effect Mistyped = Effect.Error(
        "clients that send the other kind of value are refused",
        "files that have the other kind of value are refused"
    );

    public static Rule CommandRemoved { get; } =
        new("command-removed", Removed, Absent, Errors.MessageRemoved)
        {
            Sent = Effect.Error("clients that run it are refused"),
        };

    public static Rule EventRemoved { get; } =
        new("event-removed", Removed, Absent, Errors.MessageRemoved)
        {
            Received = Effect.Warning("clients that wait for it never get it"),
        };

    public static Rule TypeRemoved { get; } =
        new("type-removed", Removed, Absent, Errors.TypeRemoved)
        {
            Sent = Effect.Warning("files of that type may no longer be read"),
        };

    public static Rule MandatoryRemoved { get; } =
        new("member-removed", Removed, Absent, Errors.MemberRemoved)
        {
            Sent = Refused,
            Received = Effect.Error("clients that read it fail"),
        };

    public static Rule OptionalRemoved { get; } =
        MandatoryRemoved with
        {
            Received = Effect.Warning("clients that look for it never find it"),
        };

    public static Rule ValueRemoved { get; } =
        new("value-removed", Removed, Absent, Errors.ValueRemoved)
        {
            Sent = Refused,
            Received = Effect.Warning("clients that wait for it never get it"),
        };

    public static Rule Added { get; } = new("added", "was added", "is only on the server");

    public static Rule MandatoryAdded { get; } =
        new("mandatory-added", "was added as mandatory", "is only on the server, and mandatory", Errors.MemberDemanded)
        {
            Sent = Demanded,
        };

    public static Rule MadeMandatory { get; } =
        new("made-mandatory", "was made mandatory", "is mandatory on the server", Errors.MemberDemanded)
        {
            Sent = Demanded,
        };

    public static Rule MadeOptional { get; } =
        new("made-optional", "was made optional", "is optional on the server", Errors.MemberMadeOptional)
        {
            Received = Effect.Error("clients that rely on it fail where it is absent"),
        };

    public static Rule KindAdded { get; } =
        new("type-changed", Changed, Differs, Errors.KindChanged) { Received = Misread };

    public static Rule KindRemoved { get; } = KindAdded with { Sent = Mistyped, Received = Effect.None };

    public static Rule Narrowed { get; } =
        new("range-changed", Changed, Differs, Errors.RangeChanged)
        {
            Sent = Effect.Warning("some values that clients send may be refused", "some files may be refused"),
        };

    public static Rule Widened { get; } =
        Narrowed with
        {
            Sent = Effect.None,
            Received = Effect.Warning("clients may get a number that they cannot hold"),
        };

    public static Rule Loosened { get; } = Narrowed with { Sent = Effect.None };

    public static Rule ConditionTightened { get; } =
        new(
            "condition-changed",
            "has a stricter condition",
            "has a stricter condition on the server",
            Errors.ConditionChanged
        )
        {
            Sent = Effect.Warning("some builds refuse clients that send it", "some builds refuse files that have it"),
        };

    public static Rule MemberConditionTightened { get; } =
        ConditionTightened with
        {
            Received = Effect.Warning("clients that read it miss it in some builds"),
        };

    public static Rule ConditionLoosened { get; } =
        new(
            "condition-changed",
            "has a looser condition",
            "has a looser condition on the server",
            Errors.ConditionChanged
        );

    public static Rule MandatoryConditionLoosened { get; } =
        ConditionLoosened with
        {
            Sent = Effect.Warning(
                "more builds refuse clients that do not send it",
                "more builds refuse files that lack it"
            ),
        };

    public static Rule FlagDropped { get; } =
        new("flag-changed", "lost {0}", "lacks {0} on the server", Errors.FlagChanged)
        {
            Sent = Effect.Error("clients that rely on that are refused"),
        };

    public static Rule FlagGained { get; } =
        new("flag-changed", "gained {0}", "has {0} on the server", Errors.FlagChanged);

    public static Rule ReplyDropped { get; } =
        FlagGained with
        {
            Sent = Effect.Error("clients wait for a reply that never comes"),
        };

    public static Rule ReplyAdded { get; } =
        FlagDropped with
        {
            Sent = Effect.Warning("clients get a reply that they do not expect"),
        };

    public static Rule ArgumentsClosed { get; } =
        FlagDropped with
        {
            Sent = Effect.Warning("clients that send further arguments may be refused"),
        };

    public static Rule Deprecated { get; } = new("deprecated", "was deprecated", "is deprecated on the server");

    public static Rule FeatureAdded { get; } =
        new("feature-added", "gained the feature '{0}'", "has the feature '{0}' on the server");

    public static Rule FeatureRemoved { get; } =
        new("feature-removed", "lost the feature '{0}'", "lacks the feature '{0}' on the server");

    private Effect Sent { get; init; } = Effect.None;

    private Effect Received { get; init; } = Effect.None;

    public Effect On(Direction direction) => direction == Direction.Sent ? Sent : Received;
}

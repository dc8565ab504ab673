using System.Text.Json;

namespace Qapi.Client;

/// <summary>
/// Remembers what each request's reply must hide, until that reply comes, be it after its caller has given up.
/// </summary>
internal sealed class ReplySecrets
{
    private const string Sync = "guest-sync-delimited";

    // An error may quote any part of a request, in any form.
    private static readonly SecretShape Error = SecretShape.Holding(
        "error",
        new() { Members = { ["class"] = new() }, OtherMembers = SecretShape.Whole }
    );

    // A broken server may put a result anywhere.
    private static readonly SecretShape Strays = new()
    {
        Members = { ["return"] = new(), ["error"] = new(), ["id"] = new() },
        OtherMembers = SecretShape.Whole,
    };

    private readonly Lock _lock = new();
    private readonly Dictionary<long, SecretShape[]> _byId = [];
    private SecretShape[]? _withoutId;
    private bool _isUnanswered;
    private long? _syncNumber;

    /// <summary>The request was an earlier client's, or was sent while the log was off.</summary>
    public static SecretShape[] OfUnknownRequest { get; } = [Error, SecretShape.Holding("return", SecretShape.Whole)];

    /// <param name="request">What is being sent.</param>
    /// <param name="results">The secrets that its result has.</param>
    /// <param name="hasSecrets">Whether the log does not show all of the request.</param>
    public void Expect(JsonElement request, IEnumerable<SecretShape> results, bool hasSecrets)
    {
        SecretShape[] shapes = hasSecrets ? [.. results, Error] : [.. results];
        shapes = shapes is [] ? [] : [.. shapes, Strays];
        lock (_lock)
        {
            if (request.IntegerOf("id") is { } id)
            {
                _byId[id] = shapes;
            }
            else if (request.TextOf("execute") == Sync)
            {
                // The last command's reply may still come before this one's.
                _syncNumber = request.Member("arguments")?.IntegerOf("id");
            }
            else
            {
                // Of requests that are sent in a row, a reply may be any one's.
                _withoutId = _isUnanswered ? [.. (_withoutId ?? OfUnknownRequest).Union(shapes)] : shapes;
                _isUnanswered = true;
            }
        }
    }

    /// <summary>A request passes unseen, so a reply without an id may be its reply.</summary>
    public void ExpectUnknown()
    {
        lock (_lock)
        {
            _withoutId = null;
        }
    }

    public SecretShape[] Take(JsonElement reply)
    {
        lock (_lock)
        {
            _isUnanswered = false;

            // A command without a success response is over when the one after it, with the negated id, is answered.
            if (reply.IntegerOf("id") is { } id && _byId.Remove(id, out var shapes))
            {
                _byId.Remove(Math.Abs(id));
                return shapes;
            }

            // An agent's replies have no id, and neither has QMP's error for a request that it cannot parse.
            return reply.Member("id") is not null ? OfUnknownRequest
                : _syncNumber is { } number && reply.IntegerOf("return") == number ? []
                : _withoutId ?? OfUnknownRequest;
        }
    }
}

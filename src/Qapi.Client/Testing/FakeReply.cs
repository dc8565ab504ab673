using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using System.Text.Json.Nodes;

namespace Qapi.Client.Testing;

/// <summary>
/// What a fake server does for a command, step by step. If no step answers, it returns <c>{}</c> after the last.
/// </summary>
public sealed class FakeReply
{
    private readonly ConcurrentQueue<Func<FakeRequest, Task>> _steps = new();
    private readonly FakeServer _server;
    private bool _answers;

    internal FakeReply(FakeServer server) => _server = server;

    internal bool IsUsed { get; set; }

    /// <summary>Returns <c>{}</c>, as a command without a result does.</summary>
    public FakeReply Returns() => ReturnsJson("{}");

    /// <summary>Returns a value of a generated type.</summary>
    public FakeReply Returns<T>(T value)
        where T : IQapiValue<T> => ReturnsJson(QapiJson.Format(value));

    /// <summary>Returns a list of a generated type.</summary>
    public FakeReply ReturnsList<T>(params IEnumerable<T> values)
        where T : IQapiValue<T> => ReturnsJson(QapiJson.Format([.. values], QapiType.ListOf(QapiType.Of<T>())));

    /// <summary>Returns any JSON.</summary>
    public FakeReply ReturnsJson([StringSyntax(StringSyntaxAttribute.Json)] string json)
    {
        var result = FakeJson.Checked(json);
        return Answer(request => request.Return(result));
    }

    /// <summary>Returns the JSON that a function makes of the request.</summary>
    public FakeReply ReturnsJson(Func<FakeRequest, JsonNode?> result) =>
        Answer(request => request.Return(result(request)?.ToJsonString() ?? "null"));

    /// <summary>Returns the value of a generated type that a function makes of the request.</summary>
    public FakeReply Returns<T>(Func<FakeRequest, T> result)
        where T : IQapiValue<T> => Answer(request => request.Return(QapiJson.Format(result(request))));

    /// <summary>Answers with an error.</summary>
    public FakeReply Fails(string description, string errorClass = "GenericError") =>
        Answer(request => request.Fail(errorClass, description));

    /// <summary>Sends no answer, and goes on to the next command.</summary>
    public FakeReply StaysSilent() => Answer(request => request.IsAnswered = true);

    /// <summary>Sends an event to every client.</summary>
    public FakeReply SendsEvent(string name, [StringSyntax(StringSyntaxAttribute.Json)] string? data = null)
    {
        var server = _server as FakeQmpServer ?? throw new InvalidOperationException("A guest agent has no events.");
        data = data is null ? null : FakeJson.Checked(data);
        return Runs(_ => server.SendEvent(name, data));
    }

    /// <summary>Sends a generated event to every client.</summary>
    /// <exception cref="QapiFormatException">The data does not fit the event.</exception>
    public FakeReply SendsTypedEvent<T>([StringSyntax(StringSyntaxAttribute.Json)] string? data = null)
        where T : QapiEvent, IQapiEvent<T> => SendsEvent(T.WireName, FakeJson.CheckedData<T>(data));

    /// <summary>Closes this client's connection.</summary>
    public FakeReply Disconnects() => Runs(request => request.Client.Dispose());

    /// <summary>Calls the test's code. If that throws, the command fails with its message.</summary>
    public FakeReply Runs(Action<FakeRequest> action) =>
        Awaits(request =>
        {
            action(request);
            return Task.CompletedTask;
        });

    /// <summary>Waits for the test's code. So do the client's later commands, unless they are out of band.</summary>
    public FakeReply Awaits(Func<FakeRequest, Task> action)
    {
        ArgumentNullException.ThrowIfNull(action);
        _steps.Enqueue(action);
        return this;
    }

    internal async Task PlayAsync(FakeRequest request)
    {
        try
        {
            foreach (var step in _steps)
            {
                await step(request).ConfigureAwait(false);
            }

            if (!request.IsAnswered)
            {
                request.Return("{}");
            }
        }
        catch (Exception e) when (!request.IsAnswered)
        {
            request.Fail("GenericError", $"The fake server's script threw {e.GetType().Name}: {e.Message}");
        }
    }

    private FakeReply Answer(Action<FakeRequest> answer)
    {
        if (_answers)
        {
            throw new InvalidOperationException("A command has one answer. Call On again to script the next call's.");
        }

        _answers = true;
        return Runs(answer);
    }
}

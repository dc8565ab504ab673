using System.Text.Json;

namespace Qapi.Client.Testing;

/// <summary>A server in memory, for unit tests. It answers from a script, and records the requests.</summary>
public abstract class FakeServer : IDisposable
{
    private readonly Lock _lock = new();
    private readonly Dictionary<string, Queue<FakeReply>> _script = [];
    private readonly List<FakeRequest> _requests = [];
    private readonly List<MemoryPipe> _clients = [];
    private Exception? _fault;

    private protected FakeServer() { }

    /// <summary>The commands so far, in order, without those that negotiate or synchronize.</summary>
    public IReadOnlyList<FakeRequest> Requests
    {
        get
        {
            lock (_lock)
            {
                return [.. _requests];
            }
        }
    }

    private protected bool IsDisposed { get; private set; }

    /// <summary>
    /// Scripts a command's next reply. Its replies are used in order, and the last repeats until another is added.
    /// A command that has none fails with "CommandNotFound".
    /// </summary>
    public FakeReply On(string command)
    {
        var reply = new FakeReply(this);
        lock (_lock)
        {
            _script.TryAdd(command, new());
            _script[command].Enqueue(reply);
        }

        return reply;
    }

    /// <summary>Closes the clients' connections. New ones can be made.</summary>
    public void Disconnect()
    {
        lock (_lock)
        {
            _clients.ForEach(client => client.Dispose());
            _clients.Clear();
        }
    }

    /// <summary>Closes the clients' connections.</summary>
    /// <exception cref="InvalidOperationException">A script threw after its answer, so no client was told.</exception>
    public void Dispose()
    {
        IsDisposed = true;
        Disconnect();
        GC.SuppressFinalize(this);
        ReportFault();
    }

    /// <summary>The answer to a request that is part of the protocol, which a script has no say in.</summary>
    private protected abstract Action? HandshakeFor(FakeRequest request);

    private protected Stream Accept(byte[] greeting)
    {
        var client = new MemoryPipe();
        client.SendToClient(greeting);
        lock (_lock)
        {
            _clients.Add(client);
        }

        _ = Task.Run(() => ServeAsync(client));
        return client;
    }

    private void ReportFault()
    {
        if (Interlocked.Exchange(ref _fault, null) is { } fault)
        {
            throw new InvalidOperationException("The fake server's script threw: " + fault.Message, fault);
        }
    }

    private async Task ServeAsync(MemoryPipe client)
    {
        var inBand = Task.CompletedTask;
        await foreach (var line in client.ReadClientLinesAsync().ConfigureAwait(false))
        {
            // What comes before the brace resets a real server's parser.
            if (Array.IndexOf(line, (byte)'{') is >= 0 and var start)
            {
                var request = new FakeRequest(JsonElement.Parse(line.AsSpan(start), Elements.Limits), client);
                var played = PlayAfterAsync(request.IsOutOfBand ? Task.CompletedTask : inBand, Receive(request));
                inBand = request.IsOutOfBand ? inBand : played;
            }
        }
    }

    private Func<Task> Receive(FakeRequest request)
    {
        if (HandshakeFor(request) is { } handshake)
        {
            return () => Task.Run(handshake);
        }

        lock (_lock)
        {
            _requests.Add(request);
        }

        return () => NextReply(request.Command).PlayAsync(request);
    }

    private FakeReply NextReply(string command)
    {
        lock (_lock)
        {
            if (!_script.TryGetValue(command, out var replies))
            {
                return new FakeReply(this).Fails($"The fake server has no reply for '{command}'.", "CommandNotFound");
            }

            if (replies.Count > 1 && replies.Peek().IsUsed)
            {
                replies.Dequeue();
            }

            replies.Peek().IsUsed = true;
            return replies.Peek();
        }
    }

    private async Task PlayAfterAsync(Task earlier, Func<Task> play)
    {
        // A script that blocks must not keep the server from reading.
        await earlier.ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        try
        {
            await play().ConfigureAwait(false);
        }
        catch (Exception e)
        {
            Interlocked.CompareExchange(ref _fault, e, null);
        }
    }
}

using Qapi.Client.Testing;

namespace Qapi.Client.Tests;

/// <summary>A fake server with one client that reconnects, whose gaps a test begins and ends.</summary>
internal sealed class FlakyServer : IDisposable
{
    private QmpConnection? _client;

    public FlakyServer() => Server.On("ping").Returns();

    public FakeQmpServer Server { get; } = new();

    public static QapiConnectionOptions Reconnecting(Func<QmpReconnectOptions, QmpReconnectOptions>? change = null)
    {
        var quick = new QmpReconnectOptions
        {
            FirstDelay = TimeSpan.FromMilliseconds(1),
            LongestDelay = TimeSpan.FromMilliseconds(20),
        };
        return new QapiConnectionOptions { Reconnect = change?.Invoke(quick) ?? quick };
    }

    public async Task<QmpConnection> ConnectAsync(
        Func<QmpReconnectOptions, QmpReconnectOptions>? change = null,
        int capacity = 4096
    ) => _client = await Server.ConnectAsync(Reconnecting(change) with { EventCapacity = capacity });

    public void Tick(params int[] numbers) =>
        Array.ForEach(numbers, number => Server.SendEvent("TICK", $$"""{"number": {{number}}}"""));

    /// <summary>A command fails only when the connection has dealt with the loss.</summary>
    public async Task CutAsync()
    {
        Server.IsListening = false;
        Server.Disconnect();
        await Assert.ThrowsAsync<QapiConnectionException>(() => _client!.ExecuteAsync("query-nothing"));
    }

    public Task ReturnAsync()
    {
        Server.IsListening = true;
        return _client!.WhenConnected().WaitAsync(Peer.Patience);
    }

    public async Task CutAndReturnAsync()
    {
        await CutAsync();
        await ReturnAsync();
    }

    public void Dispose() => Server.Dispose();
}

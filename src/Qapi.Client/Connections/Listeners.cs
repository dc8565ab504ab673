using System.Collections.Immutable;

namespace Qapi.Client;

/// <summary>The <see cref="IConnectionListener"/>s of one connection.</summary>
internal sealed class Listeners
{
    private ImmutableList<IConnectionListener> _all = [];

    public IEnumerable<T> OfType<T>() => _all.OfType<T>();

    public void Add(IConnectionListener listener) => ImmutableInterlocked.Update(ref _all, all => all.Add(listener));

    public void Remove(IConnectionListener listener) =>
        ImmutableInterlocked.Update(ref _all, all => all.Remove(listener));

    public void Hear(QapiEvent @event) => _all.ForEach(listener => listener.Hear(@event));

    public void Interrupt() => _all.ForEach(listener => listener.Interrupt());

    public async Task BeforeSendAsync(OutgoingCommand command, CancellationToken cancellation)
    {
        foreach (var listener in _all)
        {
            await listener.BeforeSendAsync(command, cancellation).ConfigureAwait(false);
        }
    }
}

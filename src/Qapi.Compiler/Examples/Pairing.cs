namespace Qapi.Compiler.Examples;

/// <summary>Finds the request that each reply of an example answers.</summary>
internal static class Pairing
{
    /// <summary>Sets each <see cref="ExampleMessage.Partner"/>: by the id, or else by the order alone.</summary>
    public static void Apply(List<ExampleMessage> messages)
    {
        var exchanged = messages.FindAll(message => message.IsSent || message.IsReply);
        foreach (var sameId in exchanged.GroupBy(message => message.Json?["id"]?.Text))
        {
            InOrder(sameId);
        }

        InOrder(exchanged.FindAll(message => message.Partner is null));
    }

    // A server answers in order, but an example may leave replies out. So a row of replies is for the last requests.
    private static void InOrder(IEnumerable<ExampleMessage> messages)
    {
        var waiting = new Stack<ExampleMessage>();
        var row = new Stack<ExampleMessage>();
        foreach (var message in messages)
        {
            if (message.IsSent)
            {
                PairRow();
                waiting.Push(message);
            }
            else if (row.Count < waiting.Count)
            {
                row.Push(message);
            }
        }

        PairRow();

        void PairRow()
        {
            while (row.Count > 0)
            {
                var (request, reply) = (waiting.Pop(), row.Pop());
                (request.Partner, reply.Partner) = (reply, request);
            }
        }
    }
}

using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Model;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Compatibility;

/// <summary>Compares two models by what travels on the wire, from each of the roots down.</summary>
internal sealed class Comparison(ChangeLog log, Roots roots)
{
    private readonly TypeWalk _walk = new(log);

    /// <summary>Whether any root was judged, without which the lack of a finding means nothing.</summary>
    public bool HasCompared { get; private set; }

    /// <summary>Returns false if it gave up at the limit.</summary>
    public bool Run()
    {
        var (old, @new) = (roots.Messages(log.Old.Schema), roots.Messages(log.New.Schema));
        var (oldNames, newNames) = (old.ToDictionary(Key), @new.ToDictionary(Key));
        var placesInNew = Neighbours(old, newNames, log.New);
        var placesInOld = Neighbours(@new, oldNames, log.Old);
        foreach (var message in old)
        {
            if (newNames.TryGetValue(Key(message), out var successor))
            {
                Compare(message, successor);
                HasCompared = true;
            }
            else
            {
                // Whoever lists a command in Only needs it, in whatever build.
                var isBuiltOut = !roots.AreSelected && ChangeLog.MayBeBuiltOut(message, log.New);
                HasCompared |= !isBuiltOut;
                log.Add(
                    message is Command ? Rule.CommandRemoved : Rule.EventRemoved,
                    new Site(message.Subject, message.Span, placesInNew[message]),
                    Start(message).Removing(message),
                    isExempt: isBuiltOut
                );
            }
        }

        foreach (var message in @new.Where(message => !oldNames.ContainsKey(Key(message))))
        {
            log.Additions.Add(message);
            log.Add(Rule.Added, new Site(message.Subject, placesInOld[message], message.Span), Start(message));
        }

        HasCompared |= !log.HasReply && new FormatComparer(log, roots, _walk).Compare();
        return _walk.Finish();
    }

    private static (bool, string) Key(Message message) => (message is Command, message.Name);

    private Trail Start(Message message, string part = "") =>
        log.Start(message, part, message is Command ? Direction.Sent : Direction.Received);

    /// <summary>
    /// Where each message would stand on the other side: at the next one of its file that is there, or else the last.
    /// </summary>
    private static Dictionary<Message, SourceSpan> Neighbours(
        List<Message> messages,
        Dictionary<(bool, string), Message> others,
        Side otherSide
    )
    {
        var places = new Dictionary<Message, SourceSpan>();
        foreach (var file in messages.GroupBy(message => message.Module))
        {
            var place = file.Select(PlaceOf).LastOrDefault(span => span is not null) ?? otherSide.Main.Span(0, 0);
            foreach (var message in file.Reverse())
            {
                places[message] = place = PlaceOf(message) ?? place;
            }
        }

        return places;

        SourceSpan? PlaceOf(Message message) => others.TryGetValue(Key(message), out var other) ? other.Span : null;
    }

    private void Compare(Message old, Message @new)
    {
        log.CompareFeatures(old, @new, Start(old));
        log.CompareConditions(old, @new, given: null, Start(old));
        Follow(old, @new, old.Data, @new.Data, "data", Start(old, old is Command ? "arguments" : "data"));
        if ((old, @new) is (Command before, Command after))
        {
            CompareFlags(before, after);
            Follow(old, @new, before.Returns, after.Returns, "result", log.Start(old, "return", Direction.Received));
        }
    }

    private void CompareFlags(Command old, Command @new)
    {
        Flag("allow-oob", old.AllowsOob, @new.AllowsOob, Rule.FlagDropped, Rule.FlagGained);
        if (!log.HasReply)
        {
            Flag("allow-preconfig", old.AllowsPreconfig, @new.AllowsPreconfig, Rule.FlagDropped, Rule.FlagGained);
            Flag("gen: false", !old.IsGenerated, !@new.IsGenerated, Rule.ArgumentsClosed, Rule.FlagGained);
            Flag(
                "success-response: false",
                !old.HasSuccessResponse,
                !@new.HasSuccessResponse,
                Rule.ReplyAdded,
                Rule.ReplyDropped
            );
        }

        void Flag(string name, bool had, bool has, Rule ifLost, Rule ifGained)
        {
            if (had != has)
            {
                log.Add(had ? ifLost : ifGained, log.Of(old, @new), Start(old), name);
            }
        }
    }

    private void Follow(
        Message old,
        Message @new,
        TypeReference? before,
        TypeReference? after,
        string role,
        Trail trail
    )
    {
        if (before is not null || after is not null)
        {
            var site = new Site(
                new Subject($"the {role} of {old.Subject.Kind}", old.Name),
                before?.Span ?? old.Span,
                after?.Span ?? @new.Span
            );
            _walk.Follow(before?.Type ?? Nothing(old), after?.Type ?? Nothing(@new), site, trail);
        }

        static ObjectType Nothing(Message message) => new(message.Heading with { Features = [] }, []);
    }
}

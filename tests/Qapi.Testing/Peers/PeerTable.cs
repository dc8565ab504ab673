namespace Qapi.Testing;

/// <summary>How peers behave, and what the C client and the C# client must both make of it.</summary>
public static class PeerTable
{
    private const string Mark = "\u00FF";
    private const string Answer = "(answer)";
    private const string Never = "(never)";
    private const string Refusal = "{'error': {'class': 'No', 'desc': 'no'}(id)}\n";
    private const string StaleError = "{'error': {'class': 'Stale', 'desc': 'stale'}}\n";
    private const string StaleValue = "{'return': 99}\n";
    private const string Greeting = "{'QMP': {'version': {}, 'capabilities': ['oob']}}\r\n";
    private const string Event = "{'event': 'STOP', 'timestamp': {'seconds': 1, 'microseconds': 2}}\r\n";

    private static readonly Dictionary<string, PeerCase> Cases = AgentConnecting()
        .Concat(AgentReplies())
        .Concat(AgentSilence())
        .Concat(AgentPipelines())
        .Concat(QmpNegotiation())
        .Concat(QmpReplies())
        .ToDictionary(row => row.Name);

    public static IEnumerable<object[]> Names => Cases.Keys.Select(name => new object[] { name });

    public static PeerCase Row(string name) => Cases[name];

    private static PeerCase[] AgentConnecting() =>
        [
            Agent("answers", Call(Answer, "1"), Call(Answer, "2")),
            Agent("is older than 4.0", Call(Answer, "1"), Silent("", "done"), Call(Refusal, "refused No")) with
            {
                RefusesIds = true,
            },
            Agent("writes a byte at a time", Call(Answer, "1"), Silent(Refusal, "refused No"), Call(Answer, "3")) with
            {
                Trickles = true,
            },
            Agent("is still booting", Handshake(""), Call(Answer, "1")),
            Agent("answers an attempt only after the next", Handshake("(later)" + Answer), Call(Answer, "1")),
            Agent("never answers") with
            {
                Opening = "(die)",
                Connecting = "timeout",
            },
            Agent("hangs up at once") with
            {
                Opening = "(hang up)",
                Connecting = "failed",
            },
            Agent("hangs up inside its first answer", Handshake(Mark + "{'return': (hang up)")) with
            {
                Connecting = "failed",
            },
            Agent("answers only without the mark", Handshake("{'return': (number)}\n(die)")) with
            {
                Connecting = "timeout",
            },
            Agent("answers only with another number", Handshake(Mark + StaleValue + "(die)")) with
            {
                Connecting = "timeout",
            },
            Agent("holds half of an earlier client's request", Call(Answer, "1")) with
            {
                IsInsideRequest = true,
            },
            Stale("replies", StaleValue + StaleError + StaleValue),
            Stale("a synchronisation", Mark + StaleValue + StaleValue),
            Stale("half a message", "{'return': [{'a': "),
            Stale("half a string", Mark + "{'return': 'abc\\"),
            Stale("half a number", Mark + "-"),
            Stale("the end of a message", "c'}]}\n"),
            Stale("marks and noise", Mark + Mark + "\0\u0001\u00FE" + Mark + "noise" + Mark + "[1]" + Mark),
            Stale("more than a message may have", Mark + "{'return': '" + new string('x', 300_000)),
            Stale("deep nesting", Mark + "{'return': " + new string('[', 5000)),
        ];

    private static PeerCase[] AgentReplies() =>
        [
            Agent("refuses a call", Call(Refusal, "refused No"), Call(Answer, "2")),
            Agent("refuses a call twice", Call(Refusal + "(later)" + Refusal, "refused No"), Call(Answer, "2")),
            Agent("spreads a reply over lines", Call("{\r\n 'new': [],\n 'return':(pause)\n 1\n}\n", "1")),
            Agent("ends no reply with a line end", Call("{'return': 1}", "1"), Call("{'return': 2}", "2")),
            Agent("echoes an id that it was not sent", Call("{'return': 1, 'id': 77}\n", "1")),
            Agent("starts a reply afresh after a mark", Call("{'return': [9, " + Mark + Answer, "1")),
            Late("replies late", "(later)" + Answer),
            Late("refuses late", "(later)" + Refusal),
            Late("finishes a reply late", "{'return': 9(later)9}\n"),
            Late("sends a late reply with a mark", "(later)" + Mark + Answer),
            Late("loses a request", ""),
            Late("restarts inside a reply", "{'return': {'a': 'b"),
            Agent("restarts, and misses a synchronisation", Call("", "timeout"), Handshake(""), Call(Answer, "2")),
            Agent(
                "replies late twice in a row",
                Call("(later)" + Answer, "timeout"),
                Call("(later)" + Answer, "timeout"),
                Call(Answer, "3")
            ),
            Agent("dies", Call(Answer + "(die)", "1"), Call("", "timeout"), Call(Never, "timeout")),
            Broken("text", "garbage\n"),
            Broken("bad JSON", "{'return': nonsense}\n"),
            Broken("an array", "[1]\n"),
            Broken("a value of another type", "{'return': 'one'}\n"),
            Broken("too large a reply", "{'return': '" + new string('x', 150_000) + "'}\n"),
            Broken("too deep a reply", "{'return': " + new string('[', 5000) + new string(']', 5000) + "}\n"),
            Broken("text before its reply", "garbage\n(later)" + Answer),
            Agent("hangs up in place of a reply", Call("(hang up)", "failed"), Call("", "failed")),
            Agent("hangs up inside a reply", Call("{'return': 1(hang up)", "failed")),
            Agent("hangs up after a reply", Call(Answer + "(hang up)", "1"), Call("", "failed")),
        ];

    private static PeerCase[] AgentSilence() =>
        [
            Agent("obeys a silent command and goes on", Silent("", "done"), Silent("", "done"), Call(Answer, "3")),
            Agent("obeys a silent command and sleeps", Silent("(die)", "done")) with
            {
                IsImpatient = true,
            },
            Agent("obeys a silent command and hangs up", Silent("(hang up)", "done"), Silent(Never, "failed")),
            Agent("obeys a silent command and resets", Silent("(reset)", "done")),
            Agent(
                "wakes after a silent command",
                Silent("", "done"),
                Handshake("(later)" + Answer),
                Call(Answer, "2")
            ) with
            {
                IsImpatient = true,
            },
            Agent("refuses a silent command", Silent(Refusal, "refused No"), Call(Answer, "2")),
            Agent("refuses a silent command and hangs up", Silent(Refusal + "(hang up)", "refused No")),
            Agent("answers a silent command", Silent("{'return': {}(id)}\n", "done"), Call(Answer, "2")),
            Agent("answers a silent command with text", Silent("garbage\n", "failed"), Call(Answer, "2")),
            Agent("has died before a silent command", Call(Answer + "(die)", "1"), Silent(Never, "timeout")) with
            {
                IsImpatient = true,
            },
            Agent("is shut down twice", Silent("(die)", "done"), Silent(Never, "timeout")) with
            {
                IsImpatient = true,
            },
            Agent(
                "hangs up before a silent command",
                Call(Answer, "1"),
                Handshake("(hang up)"),
                Silent(Never, "failed")
            ),
            Agent(
                "stops reading before a silent command",
                Call(Answer, "1"),
                Handshake("(stop reading)" + Answer),
                Silent(Never, "failed")
            ),
            Agent("refuses late, before a silent command", Call("(later)" + Refusal, "timeout"), Silent("", "done")),
            Agent(
                "replies late, before a silent command that it refuses",
                Call("(later)" + Answer, "timeout"),
                Silent(Refusal, "refused No")
            ),
        ];

    private static IEnumerable<PeerCase> AgentPipelines() =>
        new[]
        {
            Agent(
                "older than 4.0 gets calls at once",
                Call(Answer, "1"),
                Call("(pause)" + Answer, "2"),
                Call(Answer, "3")
            ) with
            {
                RefusesIds = true,
            },
            Agent("refuses one of several calls twice", Call(Refusal + Refusal, "refused No"), Call(Answer, "2")),
            Agent(
                "is late for one of several calls",
                Call(Answer, "1"),
                Call("(later)" + Answer, "timeout"),
                Call(Answer, "3")
            ),
            Agent("garbles one of several calls", Call("]" + Answer, "failed"), Call(Answer, "2")),
            Agent(
                "gets silent commands among several calls",
                Silent("", "done"),
                Call(Answer, "2"),
                Silent(Refusal, "refused No"),
                Silent("", "done"),
                Call(Answer, "5")
            ),
            Agent(
                "dies among several calls",
                Call(Answer + "(die)", "1"),
                Silent(Never, "timeout"),
                Call(Never, "timeout")
            ) with
            {
                IsImpatient = true,
            },
            Agent(
                "hangs up among several calls",
                Call(Answer, "1"),
                Call("(hang up)", "failed"),
                Silent(Never, "failed")
            ),
        }.Select(row => row with { IsPipelined = true });

    private static PeerCase[] QmpNegotiation() =>
        [
            Qmp("negotiates", Call(Answer, "1")),
            Qmp("writes a byte at a time", Call(Event + Answer, "1")) with
            {
                Trickles = true,
            },
            Qmp("never greets") with
            {
                Opening = "",
                Connecting = "timeout",
            },
            Qmp("hangs up inside its greeting") with
            {
                Opening = "{'QMP': {(hang up)",
                Connecting = "failed",
            },
            Qmp("never answers the negotiation", Handshake("")) with
            {
                Connecting = "timeout",
            },
            Qmp("sends only a stale error", Handshake(StaleError)) with
            {
                Connecting = "timeout",
            },
            Qmp("refuses the negotiation", Handshake(Refusal)) with
            {
                Connecting = "failed",
            },
            Qmp("refuses the negotiation after a stale reply", Handshake("{'return': {}}\n(pause)" + Refusal)) with
            {
                Connecting = "failed",
            },
            Qmp("hangs up in the negotiation", Handshake("(hang up)")) with
            {
                Connecting = "failed",
            },
            Qmp("greets over many lines", Call(Answer, "1")) with
            {
                Opening = "{\r\n    'QMP': {\r\n        'capabilities': [\r\n        ]\r\n    }\r\n}\r\n",
            },
            .. Around("an event", Event),
            .. Around("a line of text", "char device redirected to /dev/pts/1\n"),
            .. Around("text with a brace and a quote", "a {brace} and {'an open string\n"),
            .. Around("a prompt that ends with a brace", "prompt> {"),
            .. Around("the end of a message", "d of': {'a': 'reply'}}\r\n"),
            .. Around("a stale error", StaleError),
            .. Around(
                "stale errors with ids",
                "{'error': {}, 'id': 0}\n{'error': {}, 'id': 1}\n{'error': {}, 'id': 'a'}\n"
            ),
            .. Around("stale replies", "{'return': {}}\n(pause)" + StaleValue),
            .. Around("stale replies with ids", "{'return': {}, 'id': 0}\n(pause){'return': 99, 'id': 1}\n"),
            .. Around("another greeting", Greeting),
        ];

    private static PeerCase[] QmpReplies() =>
        [
            Qmp("replies late", Call("(later)" + Answer, "timeout"), Call(Answer, "2")),
            Qmp("refuses late", Call("(later)" + Refusal, "timeout"), Call(Answer, "2")),
            Qmp("replies with an unknown id", Call("{'return': 99, 'id': -7}\n" + Answer, "1")),
            Qmp("sends text once it has negotiated", Call("garbage\n", "failed"), Call("", "failed")),
            Qmp("refuses a silent command", Silent(Refusal, "refused No"), Call(Answer, "2")),
            Qmp("obeys a silent command and hangs up", Silent("(hang up)", "done")),
            Qmp("stops reading before a silent command", Call("(stop reading)" + Answer, "1"), Silent(Never, "failed")),
            Qmp("is stuck before a silent command", Call("(die)", "timeout"), Silent("", "timeout")) with
            {
                IsImpatient = true,
                IsPipelined = true,
            },
            Qmp(
                "gets calls at once",
                Call("(pause)" + Answer, "1"),
                Silent("", "done"),
                Call(Refusal, "refused No")
            ) with
            {
                IsPipelined = true,
            },
        ];

    private static PeerCase Agent(string name, params PeerStep[] steps) => new("An agent " + name, true, steps);

    private static PeerCase Qmp(string name, params PeerStep[] steps) =>
        new("A QMP server " + name, false, steps) { Opening = Greeting };

    private static PeerCase Stale(string name, string text) =>
        Agent("has left in its output " + name, Call(Answer, "1")) with
        {
            Opening = text,
        };

    private static PeerCase Late(string name, string reaction) =>
        Agent(name, Call(reaction, "timeout"), Call(Answer, "2"));

    private static PeerCase Broken(string name, string reaction) =>
        Agent("sends " + name, Call(reaction, "failed"), Call(Answer, "2"));

    private static PeerCase[] Around(string name, string text) =>
        [
            Qmp($"sends {name} before its greeting", Call(Answer, "1")) with
            {
                Opening = text + Greeting,
            },
            Qmp($"sends {name} in the negotiation", Handshake(text + Answer), Call(Answer, "1")),
        ];

    private static PeerStep Handshake(string reaction) => new(reaction);

    private static PeerCall Call(string reaction, string expected) => new(reaction, expected, IsSilent: false);

    private static PeerCall Silent(string reaction, string expected) => new(reaction, expected, IsSilent: true);
}

using System.Globalization;
using Qapi.Compiler;

namespace Qapi.Runtime.Tests;

/// <summary>The C client and its generated code, with no server but a script.</summary>
public sealed class ClientTests : IDisposable
{
    internal static readonly CompilerOptions ClientOnly = new() { Client = true, Server = false };

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    internal static string PathOf(string name) => Repository.PathOf("tests/Qapi.Runtime.Tests/client/" + name);

    [SkippableFact]
    public void It_follows_the_protocol_and_reports_each_missing_member_once()
    {
        var sources = CCompiler.Generate(PathOf("scripted.json"), _folder.Root, ClientOnly with { Unity = true });
        var program = CCompiler.Sanitizing("clang").Link(_folder.Root, "scripted", [.. sources, PathOf("scripted.c")]);

        Assert.Equal(
            """
            warning: query-whole came without 'flag', which is left empty
            warning: query-whole came without 'inner', which is left empty
            warning: query-whole came without 'extra', which is left empty
            warning: query-whole came without 'choices[].name', which is left empty
            warning: an event TICK does not fit the schema, and was skipped

            """,
            Command.Run(program).Succeeds().Error
        );
    }

    [SkippableFact]
    public void Its_work_grows_no_faster_than_its_calls_gaps_and_events()
    {
        var sources = CCompiler.Generate(PathOf("scripted.json"), _folder.Root, ClientOnly with { Unity = true });
        var counted = new CCompiler("gcc", "-fsanitize-coverage=trace-pc").Compile(_folder.Root, sources);
        var program = CCompiler.Sanitizing("gcc").Link(_folder.Root, "growth", [.. counted, PathOf("growth.c")]);

        var (small, large) = (BlocksRun("1000"), BlocksRun("8000"));

        // A square would give 64, and a heap or a binary search gives about 10.
        Assert.NotEmpty(small);
        Assert.All(small, load => Assert.InRange(large[load.Key] / load.Value, 6, 12));

        Dictionary<string, double> BlocksRun(string size) =>
            Command
                .Run(program, size)
                .Succeeds()
                .Output.Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Select(line => line.Split(' '))
                .ToDictionary(words => words[0], words => double.Parse(words[1], CultureInfo.InvariantCulture));
    }

    [SkippableFact]
    public void One_program_is_server_and_client_with_prefixes_conditions_and_the_runtimes_names()
    {
        var schema = _folder.Write(
            "schema.json",
            """
            { 'struct': 'QapiClientCommand', 'data': { 'errp': 'int' } }
            { 'struct': 'QapiClient', 'data': { 'size': 'int' } }
            { 'command': 'grow', 'data': 'QapiClientCommand', 'returns': 'QapiClient' }
            { 'command': 'hidden', 'if': 'ABSENT' }
            { 'command': 'continue', 'data': { 'maybe': { 'type': 'int', 'if': 'ABSENT' } } }
            { 'event': 'GROWN', 'data': 'QapiClient' }
            """
        );
        var main = _folder.Write(
            "main.c",
            """
            #include "qapi/qapi.h"
            typedef QapiClient Peer;
            #include "my-qapi-client.h"
            #include "my-qapi-commands.h"
            #include "my-qapi-emit-events.h"
            #include "my-qapi-events.h"
            #include "my-qapi-init-commands.h"

            static Peer *peer;
            static QapiSession *session;

            void my_qapi_event_emit(my_QAPIEvent e, QDict *event) { (void)e; qapi_session_send_event(session, event); }
            void qmp_q_continue(Error **errp) { (void)errp; qapi_event_send_grown(3); }
            QapiClient *qmp_grow(int64_t size, Error **errp)
            {
                (void)errp;
                return qapi_memdup(&(QapiClient){ size + 1 }, sizeof(QapiClient));
            }

            static void up(void *o, const char *b, size_t n, int f)
            {
                (void)o, (void)f;
                qapi_session_feed(session, b, n);
            }
            static void down(void *o, const char *b, size_t n) { (void)o; if (session) qapi_client_feed(peer, b, n); }

            int main(void)
            {
                static QmpCommandList commands;

                my_qmp_init_marshal(&commands);
                peer = qapi_client_new(&(QapiClientTransport){ .send = up }, NULL);
                session = qapi_session_new(&(QapiSessionOptions){ .commands = &commands, .send = down });
                qapi_client_feed(peer, "{'QMP': {}}", 11);
                qmp_call_q_continue(peer, &error_abort);
                return (int)(qmp_call_grow(peer, 39, &error_abort)->size + qapi_event_wait_grown(peer, NULL)->size);
            }
            """
        );
        var options = new CompilerOptions
        {
            Client = true,
            Prefix = "my-",
            SymbolPrefix = "lib_",
            Unity = true,
        };
        var sources = CCompiler.Generate(schema, _folder.Root, options);

        var program = new CCompiler("gcc").Link(_folder.Root, "both", [.. sources, main]);

        Assert.Equal(43, Command.Run(program).Status);
        var symbols = Command.Run(Tools.Require("nm"), "--extern-only", program).Succeeds().Output;
        Assert.Contains(" lib_q_my_qmp_call_grow\n", symbols);
        Assert.DoesNotMatch(" (qmp|qapi|q)_", symbols);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_handler_cannot_have_the_name_of_a_call(bool server)
    {
        var schema = _folder.Write("schema.json", "{ 'command': 'foo' }\n{ 'command': 'call-foo' }\n");

        var error = Assert.Single(Compilation.Run(schema, ClientOnly with { Server = server }).Diagnostics);

        Assert.Contains("qmp_call_foo", error.Message);
        Assert.True(Compilation.Run(schema, new CompilerOptions { Server = server }).Succeeded);
    }
}

#include "check.h"

#include <stdio.h>

#define NEGOTIATE "{'execute': 'qmp_capabilities', 'arguments': {'enable': ['oob']}}"

/* A client, which notes each message in a word: its id, then its result, error class or event. */
typedef struct Client {
    QapiSession *session;
    char heard[200];
    QDict *last;
    char ending[3];
    bool was_delimited;
} Client;

static QmpCommandList commands;

static void receive(void *opaque, const char *bytes, size_t size)
{
    Client *client = opaque;
    char *text = memcpy(qapi_malloc0(size + 1), bytes, size);
    QDict *message = (QDict *)json(text + (bytes[0] == '\xFF'));
    QDict *error = qdict_get_qdict(message, "error");
    char *id = qdict_haskey(message, "id") ? text_of(qobject_ref(qdict_get(message, "id"))) : NULL;
    char *result = text_of(qobject_ref(qdict_get(message, "return")));
    const char *name = error ? qdict_get_str(error, "class") : qdict_get_try_str(message, "event");
    size_t used = strlen(client->heard);

    (void)snprintf(client->heard + used, sizeof(client->heard) - used, "%s%s%s%s", used ? " " : "",
                   id ? id : "", id ? ":" : "",
                   qdict_haskey(message, "QMP") ? "hello"
                   : name                       ? name
                                                : result);
    memcpy(client->ending, bytes + size - 2, 2);
    client->was_delimited = bytes[0] == '\xFF';
    qobject_unref(client->last);
    client->last = message;
    free(result);
    free(id);
    free(text);
}

/* What the session has sent since the last call. */
static char *say(Client *client, const char *text)
{
    char *heard;

    qapi_session_feed(client->session, text, strlen(text));
    heard = qapi_strdup(client->heard);
    client->heard[0] = '\0';
    return heard;
}

static void start(Client *client, QapiSessionOptions options)
{
    options.commands = &commands;
    options.send = receive;
    options.opaque = client;
    *client = (Client){ 0 };
    client->session = qapi_session_new(&options);
}

static void finish(Client *client)
{
    qapi_session_free(client->session);
    qobject_unref(client->last);
}

static void commands_wait_for_negotiation(Client *client)
{
    Client other;

    start(&other, (QapiSessionOptions){ 0 });
    CHECK_TEXT(say(&other, "{'execute': 'ping', 'id': 1}"), "hello 1:CommandNotFound");
    CHECK_TEXT(say(&other, "{'execute': 'qmp_capabilities', 'arguments': {'enable': ['x']}}"),
               "GenericError");
    event_session = other.session;
    CHECK_TEXT(say(client, "{'execute': 'ancient'}"), "{}");
    event_session = NULL;
    CHECK_TEXT(say(&other, "{'execute': 'qmp_capabilities'}{'exec-oob': 'ping', 'id': 2}"),
               "{} 2:GenericError");
    CHECK_TEXT(say(&other, NEGOTIATE "{'execute': 'query-qmp-schema'}"),
               "CommandNotFound CommandNotFound");
    CHECK(strcmp(other.ending, "\r\n") == 0);
    finish(&other);
}

static void requests_get_their_replies(Client *client)
{
    static const char *const cases[][2] = {
        { "{'execute': 'add', 'arguments': {'a': 2, 'b': 3}, 'id': [null]}", "[null]:5" },
        { "{'arguments': {'a': 2}, 'execute': 'add'}", "3" },
        { "{'execute': 'add', 'arguments': {'a': 2, 'c': 3}}", "GenericError" },
        { "{'execute': 'fail', 'arguments': {'class': 'Odd'}, 'id': 'x'}", "'x':Odd" },
        { "{'execute': 'absent'}{'execute': 'secret'}", "CommandNotFound CommandNotFound" },
        { "{'execute': 'silent'}", "" },
        { "{'execute': 'silent', 'arguments': {'fail': true}}", "GenericError" },
        { "{'execute': 'raw', 'arguments': {'any': 1}}", "{'any': 1}" },
        { "{'exec-oob': 'ping', 'id': 1}{'exec-oob': 'add', 'id': 2}", "1:{} 2:GenericError" },
        { "{'execute': 'announce', 'arguments': {'count': 2}}", "TICK TICK BARE {}" },
        { "{'execute': 'pi\xFF{'execute': 'ping'}", "GenericError {}" },
        { "{'execute' 'ping', 'id': 1}[]{'execute': 'ping'}", "GenericError GenericError {}" },
    };

    for (size_t i = 0; i < COUNT(cases); i++) {
        CHECK_TEXT(say(client, cases[i][0]), cases[i][1]);
        for (const char *byte = cases[i][0]; *byte; byte++) {
            qapi_session_feed(client->session, byte, 1);
        }
        CHECK_TEXT(say(client, ""), cases[i][1]);
    }
}

static void an_event_has_its_data_and_the_time(Client *client)
{
    const QDict *stamp;

    event_session = client->session;
    qapi_event_send_tick(7, "note");
    stamp = qdict_get_qdict(client->last, "timestamp");
    CHECK(qdict_get_int(stamp, "seconds") > 1700000000 &&
          qdict_get_uint(stamp, "microseconds") < 1000000);
    CHECK_TEXT(text_of(qobject_ref(qdict_get(client->last, "data"))),
               "{'number': 7, 'note': 'note'}");
    qapi_event_send_bare();
    CHECK(!qdict_haskey(client->last, "data"));
    event_session = NULL;
}

static bool lists(Client *client, const char *query, const char *name)
{
    const QListEntry *entry;

    free(say(client, query));
    QLIST_FOREACH_ENTRY (qdict_get_qlist(client->last, "return"), entry) {
        if (strcmp(qdict_get_str(qobject_to(QDict, qlist_entry_obj(entry)), "name"), name) == 0) {
            return true;
        }
    }
    return false;
}

static void a_disabled_command_is_not_found(Client *client)
{
    qmp_disable_command(&commands, "ping", "it is noisy");
    CHECK_TEXT(say(client, "{'execute': 'ping'}"), "CommandNotFound");
    CHECK(strstr(qdict_get_str(qdict_get_qdict(client->last, "error"), "desc"), "it is noisy"));
    CHECK(!lists(client, "{'execute': 'query-commands'}", "ping"));
    qmp_enable_command(&commands, "ping");
    CHECK(lists(client, "{'execute': 'query-commands'}", "ping"));
    CHECK(lists(client, "{'execute': 'query-commands'}", "query-qmp-schema"));
}

static void the_policy_rejects_and_hides(Client *client)
{
    const char *both = "{'execute': 'echo', 'arguments': {'old': 1, 'x-new': 2}}";

    CHECK(lists(client, "{'execute': 'query-qmp-schema'}", "ancient"));
    CHECK_TEXT(say(client, "{'execute': 'ancient'}"), "FADING {}");
    qapi_policy = (QapiPolicy){ .hide_deprecated = true };
    CHECK(!lists(client, "{'execute': 'query-qmp-schema'}", "ancient"));
    CHECK_TEXT(say(client, "{'execute': 'ancient'}"), "{}");
    CHECK_TEXT(say(client, both), "{'x-new': 2}");
    qapi_policy = (QapiPolicy){ .reject_unstable = true };
    CHECK_TEXT(say(client, both), "GenericError");
    qapi_policy = (QapiPolicy){ .reject_deprecated = true };
    CHECK_TEXT(say(client, "{'execute': 'ancient'}"), "CommandNotFound");
    CHECK_TEXT(say(client, "{'execute': 'echo', 'arguments': {'moods': ['retro']}}"),
               "GenericError");
    qapi_policy = (QapiPolicy){ 0 };
}

static void read_while_busy(QDict *args, QObject **ret, Error **errp)
{
    static const char more[] = "{'execute': 'ping', 'id': 2}{'exec-oob': 'ping', 'id': 3}";

    (void)args, (void)ret, (void)errp;
    qapi_session_feed(qapi_session_current(), more, sizeof(more) - 1);
}

static void hang_up(QDict *args, QObject **ret, Error **errp)
{
    Client *client = qapi_session_opaque(qapi_session_current());

    (void)args, (void)ret, (void)errp;
    qapi_session_free(client->session);
    client->session = NULL;
}

static void a_handler_may_feed_and_free_its_session(Client *client)
{
    qmp_register_command(&commands, "busy", read_while_busy, 0, 0);
    qmp_register_command(&commands, "hang-up", hang_up, 0, 0);
    CHECK_TEXT(say(client, "{'execute': 'busy', 'id': 1}"), "3:{} 1:{} 2:{}");
    CHECK_TEXT(say(client, "{'execute': 'hang-up'}{'execute': 'ping'}"), "");
    CHECK(!qapi_session_current());
}

static void a_message_past_a_limit_gets_one_error(Client *client)
{
    char *large = repeat("{'execute': 'ping', 'id': '", "}", 200, "'}{'execute': 'ping'}");
    char *open = repeat("", "[", 5000, "");
    char *deep = repeat(open, "]", 5000, "{'execute': 'ping'}");
    Client small;

    start(&small, (QapiSessionOptions){ .max_message_size = 100 });
    CHECK_TEXT(say(&small, NEGOTIATE), "hello {}");
    CHECK_TEXT(say(&small, large), "GenericError {}");
    CHECK_TEXT(say(client, deep), "GenericError {}");
    finish(&small);
    free(large);
    free(open);
    free(deep);
}

static void a_guest_agent_synchronizes_and_never_greets(void)
{
    Client agent;

    start(&agent, (QapiSessionOptions){ .guest_agent = true });
    CHECK_TEXT(say(&agent, "{'execute': 'announce', 'arguments': {'count': 1}}" NEGOTIATE),
               "{} CommandNotFound");
    CHECK(!agent.was_delimited && strcmp(agent.ending, "}\n") == 0);
    CHECK_TEXT(
        say(&agent, "{'stale': \xFF{'execute': 'guest-sync-delimited', 'arguments': {'id': 42}}"),
        "GenericError 42");
    CHECK(agent.was_delimited);
    finish(&agent);
}

void test_sessions(void)
{
    static void (*const tests[])(Client *) = {
        commands_wait_for_negotiation,         requests_get_their_replies,
        an_event_has_its_data_and_the_time,    a_disabled_command_is_not_found,
        the_policy_rejects_and_hides,          a_handler_may_feed_and_free_its_session,
        a_message_past_a_limit_gets_one_error,
    };

    register_commands(&commands);
    for (size_t i = 0; i < COUNT(tests); i++) {
        Client client;

        start(&client, (QapiSessionOptions){ .schema = &qmp_schema_qlit });
        CHECK_TEXT(say(&client, NEGOTIATE), "hello {}");
        tests[i](&client);
        finish(&client);
    }
    a_guest_agent_synchronizes_and_never_greets();
    qapi_commands_clear(&commands);
}

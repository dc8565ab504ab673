#include "check.h"
#include "listener.h"

#include <stdio.h>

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
        { "{'execute': 'ping', 'id': 1, 'id': 2}", "GenericError" },
        { "{'execute': 'add', 'arguments': {'a': 1}, 'id': {'a': 1, 'a': 2}}", "GenericError" },
        { "{'execute': 'ping', 'exec-oob': 'ping', 'id': 1}", "1:GenericError" },
        { "{'execute': 'ping', 'arguments': [], 'id': 1}", "1:GenericError" },
        { "{'execute': 'p\\u0069ng', 'id': '\\\\'}", "'\\\\':{}" },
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

static void the_depth_is_the_sessions_own(void)
{
    char *open = repeat("{'execute': 'silent', 'id': ", "[", 3000, "");
    char *deep = repeat(open, "]", 3000, "}");
    Client client;

    start(&client, (QapiSessionOptions){ .guest_agent = true, .max_depth = 3 });
    CHECK_TEXT(say(&client, "{'execute': 'ping', 'id': [[]]}{'execute': 'ping', 'id': [[[]]]}"),
               "[[]]:{} GenericError");
    CHECK(strstr(qdict_get_str(qdict_get_qdict(client.last, "error"), "desc"), "of 3 levels"));
    finish(&client);
    start(&client, (QapiSessionOptions){ .guest_agent = true, .max_depth = 3001 });
    CHECK_TEXT(say(&client, deep), "");
    finish(&client);
    free(open);
    free(deep);
}

static void out_of_band_overtakes_in_the_feed_that_negotiates(void)
{
    Client client;

    start(&client, (QapiSessionOptions){ 0 });
    CHECK_TEXT(say(&client, "{'exec-oob': 'ping', 'id': 0}" NEGOTIATE "{'execute': 'ping', 'id': 1}"
                            "{'exec-oob': 'ping', 'id': 2}{'exec\\u002doob': 'ping', 'id': 3}"
                            "{'execute': 'ping', 'id': 'exec-oob'}"),
               "hello 0:GenericError {} 2:{} 3:{} 1:{} 'exec-oob':{}");
    finish(&client);
}

static void built_in_commands_are_described_and_can_be_disabled(Client *client)
{
    static const char *const described[] = { "qmp_capabilities", "query-commands",
                                             "query-qmp-schema", "q_capability" };
    Client agent;

    for (size_t i = 0; i < COUNT(described); i++) {
        CHECK(lists(client, "{'execute': 'query-qmp-schema'}", described[i]));
    }
    qmp_disable_command(&commands, "query-qmp-schema", "it is private");
    qmp_disable_command(&commands, "guest-ping", NULL);
    CHECK_TEXT(say(client, "{'execute': 'query-qmp-schema'}"), "CommandNotFound");
    CHECK(strstr(qdict_get_str(qdict_get_qdict(client->last, "error"), "desc"), "it is private"));
    CHECK(!lists(client, "{'execute': 'query-commands'}", "query-qmp-schema"));
    CHECK(!qmp_find_command(&commands, "query-qmp-schema"));
    start(&agent, (QapiSessionOptions){ .guest_agent = true });
    CHECK_TEXT(say(&agent, "{'execute': 'guest-ping'}"), "CommandNotFound");
    qmp_enable_command(&commands, "query-qmp-schema");
    qmp_enable_command(&commands, "guest-ping");
    CHECK_TEXT(say(&agent, "{'execute': 'guest-ping'}"), "{}");
    CHECK(lists(client, "{'execute': 'query-commands'}", "query-qmp-schema"));
    finish(&agent);
}

static void add_in_a_list(QDict *args, QObject **ret, Error **errp)
{
    QObject *sum = NULL;

    qmp_marshal_add(args, &sum, errp);
    if (sum) {
        *ret = QOBJECT(qlist_new());
        qlist_append_obj((QList *)*ret, sum);
    }
}

static void a_generated_command_can_be_dispatched_and_replaced(Client *client)
{
    const char *text = "{'execute': 'add', 'arguments': {'a': 2}, 'id': 1}";
    QObject *request = json(text);

    CHECK_TEXT(text_of(QOBJECT(qmp_dispatch(&commands, request, false))), "{'return': 3, 'id': 1}");
    qmp_register_command(&commands, "add", add_in_a_list, 0, 0);
    CHECK_TEXT(say(client, text), "1:[3]");
    CHECK_TEXT(say(client, "{'execute': 'add'}"), "GenericError");
    qmp_register_command(&commands, "add", qmp_marshal_add, 0, 0);
    CHECK_TEXT(say(client, text), "1:3");
    qobject_unref(request);
}

static void pause_in_a_handler(QDict *args, QObject **ret, Error **errp)
{
    (void)args, (void)ret, (void)errp;
    qapi_event_send_bare();
    qapi_session_pause_output(qapi_session_current());
    qapi_event_send_fading();
}

static void a_pause_holds_output_and_commands_in_their_order(Client *client)
{
    qmp_register_command(&commands, "pause", pause_in_a_handler, 0, 0);
    CHECK(qapi_session_wants_input(client->session));
    CHECK_TEXT(say(client, "{'execute': 'pause', 'id': 1}{'execute': 'quit', 'id': 2}"), "BARE");
    CHECK(!qapi_session_wants_input(client->session) && !quit_was_called);
    CHECK_TEXT(say(client, "{'exec-oob': 'ping', 'id': 3}"), "");
    qapi_session_resume_output(client->session);
    CHECK_TEXT(say(client, ""), "FADING 1:{} 3:{} 2:{}");
    CHECK(qapi_session_wants_input(client->session) && quit_was_called);
    CHECK(qapi_session_lost_events(client->session) == 0);
    quit_was_called = false;

    /* What is held and what waits are freed with the session. */
    CHECK_TEXT(say(client, "{'execute': 'pause'}{'execute': 'ping'}{'half"), "BARE");
}

static char read_buffer[100];

static void read_as_much_as_is_wanted(QDict *args, QObject **ret, Error **errp)
{
    (void)args, (void)ret, (void)errp;
    for (int id = 2; qapi_session_wants_input(qapi_session_current()); id++) {
        (void)snprintf(read_buffer, sizeof(read_buffer), "{'execute': 'ping', 'id': %60d}", id);
        qapi_session_feed(qapi_session_current(), read_buffer, strlen(read_buffer));
    }
}

static void a_handler_may_read_into_the_buffer_that_was_fed(Client *client)
{
    qmp_register_command(&commands, "read", read_as_much_as_is_wanted, 0, 0);
    (void)snprintf(read_buffer, sizeof(read_buffer),
                   "{'execute': 'read'}{'execute': 'ping', 'id': 1}");
    CHECK_TEXT(say(client, read_buffer), "{} 1:{} 2:{} 3:{} 4:{} 5:{} 6:{} 7:{} 8:{}");
}

static void expect_the_lines_of_a_value(void *count, const char *bytes, size_t size)
{
    char *text = memcpy(qapi_malloc0(size), bytes, size - 1);
    QObject *value = json(text);

    CHECK_TEXT(qapi_json_format(value, true), text);
    ++*(int *)count;
    qobject_unref(value);
    free(text);
}

static void pretty_replies_have_the_lines_of_pretty_values(void)
{
    char *open = repeat("{'execute': 'echo', 'arguments': {'empty': {}, 'numbers': [1, 2]}, 'id': ",
                        "[{}, '\\\", ]', [], ", 30, "0");
    char *request = repeat(open, "]", 30, "}");
    int count = 0;
    QapiSession *session = qapi_session_new(&(QapiSessionOptions){
        .commands = &commands,
        .send = expect_the_lines_of_a_value,
        .opaque = &count,
        .guest_agent = true,
        .pretty = true,
    });

    qapi_session_feed(session, request, strlen(request));
    CHECK(count == 1);
    qapi_session_free(session);
    free(open);
    free(request);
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
        commands_wait_for_negotiation,
        requests_get_their_replies,
        an_event_has_its_data_and_the_time,
        a_disabled_command_is_not_found,
        the_policy_rejects_and_hides,
        a_handler_may_feed_and_free_its_session,
        a_message_past_a_limit_gets_one_error,
        built_in_commands_are_described_and_can_be_disabled,
        a_pause_holds_output_and_commands_in_their_order,
        a_handler_may_read_into_the_buffer_that_was_fed,
        a_generated_command_can_be_dispatched_and_replaced,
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
    the_depth_is_the_sessions_own();
    out_of_band_overtakes_in_the_feed_that_negotiates();
    pretty_replies_have_the_lines_of_pretty_values();
    qapi_commands_clear(&commands);
}

#include "listener.h"

#define ECHO "{'execute': 'echo', 'arguments': {'numbers': [7]}, 'id': 1}"
#define ADD "{'execute': 'add', 'arguments': {'a': 1}, 'id': 2}"

static QapiReply *replies[2];
static const Bundle *kept;

static void keep_reply(QapiReply *reply, const Bundle *arguments)
{
    replies[arguments == NULL] = reply;
    kept = arguments ? arguments : kept;
}

static void echo_back(QapiReply *reply, const Bundle *arguments)
{
    Bundle *copy = QAPI_CLONE(Bundle, arguments);

    qapi_reply_send(reply, &copy);
}

static void connect_with(Client *client, QapiMailbox *mailbox)
{
    start(client, (QapiSessionOptions){ .mailbox = mailbox });
    CHECK_TEXT(say(client, NEGOTIATE), "hello {}");
}

static void only_the_clients_in_band_commands_wait(void)
{
    Client client;
    Client other;
    Error *err = NULL;

    connect_with(&client, NULL);
    connect_with(&other, NULL);
    CHECK_TEXT(say(&client, ECHO ADD "{'exec-oob': 'ping', 'id': 3}"), "");
    CHECK_TEXT(say(&other, ADD), "2:2");
    CHECK(!qapi_session_is_idle(client.session) && qapi_session_is_idle(other.session));

    /* An out-of-band command that answers later holds up no in-band one either. */
    echo_back(replies[0], kept);
    CHECK_TEXT(say(&client, ""), "1:{'numbers': [7]} 2:2");
    qapi_reply_send(replies[1], NULL);
    CHECK_TEXT(say(&client, ECHO ADD), "3:{}");

    error_set(&err, "Busy", "not now");
    qapi_reply_fail(replies[0], err);
    CHECK_TEXT(say(&client, ECHO), "1:Busy 2:2");
    qapi_reply_send(replies[0], NULL);
    CHECK_TEXT(say(&client, ""), "1:GenericError");
    CHECK(qapi_session_is_idle(client.session));
    finish(&client);
    finish(&other);
}

static void a_reply_may_come_in_its_handler_or_a_pause_or_after_its_client_has_gone(void)
{
    Client client;

    connect_with(&client, NULL);
    answer_later = echo_back;
    CHECK_TEXT(say(&client, ECHO ADD), "1:{'numbers': [7]} 2:2");

    answer_later = keep_reply;
    CHECK_TEXT(say(&client, ECHO ADD), "");
    qapi_session_pause_output(client.session);
    echo_back(replies[0], kept);
    CHECK_TEXT(say(&client, ""), "");
    qapi_session_resume_output(client.session);
    CHECK_TEXT(say(&client, ECHO ADD), "1:{'numbers': [7]} 2:2");

    finish(&client);
    CHECK(kept->numbers->value == 7);
    echo_back(replies[0], kept);
    CHECK(!*client.heard);
}

typedef struct Letterbox {
    QapiMailbox mailbox;
    int expected;
    void (*run)(void *);
    void *argument;
} Letterbox;

static void expect_letter(QapiMailbox *mailbox)
{
    ((Letterbox *)mailbox)->expected++;
}

static void post_letter(QapiMailbox *mailbox, void (*errand)(void *), void *argument)
{
    ((Letterbox *)mailbox)->run = errand;
    ((Letterbox *)mailbox)->argument = argument;
}

static void with_a_mailbox_the_session_is_touched_only_when_the_post_runs(void)
{
    Letterbox box = { { expect_letter, post_letter }, 0, NULL, NULL };
    Client client;

    connect_with(&client, &box.mailbox);
    CHECK_TEXT(say(&client, ECHO ADD), "");
    echo_back(replies[0], kept);
    CHECK_TEXT(say(&client, ""), "");
    CHECK(box.expected == 1 && box.run);
    box.run(box.argument);
    CHECK_TEXT(say(&client, ""), "1:{'numbers': [7]} 2:2");
    finish(&client);
}

static void marshal_slowly(QDict *args, QObject **ret, Error **errp)
{
    (void)args, (void)ret, (void)errp;
    replies[0] = qapi_reply_later();
}

static void marshallers_of_the_programs_own_may_answer_later_too(void)
{
    QObject *answer = json("[true]");
    Client client;

    qmp_register_command(&commands, "slow", marshal_slowly, 0, 0);
    qmp_register_command(&commands, "echo", qmp_marshal_echo, 0, 0);
    connect_with(&client, NULL);
    CHECK_TEXT(say(&client, "{'execute': 'slow'}" ECHO), "");
    qapi_reply_send(replies[0], &answer);
    echo_back(replies[0], kept);
    CHECK_TEXT(say(&client, ""), "[true] 1:{'numbers': [7]}");
    finish(&client);
}

static void without_a_session_the_caller_gets_an_error_and_the_reply_goes_nowhere(void)
{
    QObject *request = json(ECHO);
    QObject *result = NULL;
    Error *err = NULL;

    CHECK_TEXT(text_of(QOBJECT(qmp_dispatch(&commands, request, false))),
               "{'error': {'class': 'GenericError', 'desc': 'The command answers later, which "
               "needs a session'}, 'id': 1}");
    echo_back(replies[0], kept);
    qmp_marshal_echo(NULL, &result, &err);
    CHECK_ERROR(&err, "needs a session");
    echo_back(replies[0], kept);
    qobject_unref(request);
}

void test_replies(void)
{
    register_commands(&commands);
    answer_later = keep_reply;
    only_the_clients_in_band_commands_wait();
    a_reply_may_come_in_its_handler_or_a_pause_or_after_its_client_has_gone();
    with_a_mailbox_the_session_is_touched_only_when_the_post_runs();
    marshallers_of_the_programs_own_may_answer_later_too();
    without_a_session_the_caller_gets_an_error_and_the_reply_goes_nowhere();
    answer_later = NULL;
    qapi_commands_clear(&commands);
}

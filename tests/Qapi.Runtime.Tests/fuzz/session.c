/*
 * A session sends only JSON objects, and answers again after any input and a reset. What it answers
 * depends neither on the quick path, nor on pauses or later replies, nor on the pieces of the
 * input.
 */
#include "fuzz.h"

typedef struct Peer {
    QapiSession *session;
    unsigned choice;
    bool pauses;
    bool is_paused;
    bool is_answered;
    uint64_t replies; /* a sum of hashes, as out-of-band commands may overtake at other points */
} Peer;

static uint64_t hash(const char *text)
{
    uint64_t sum = 0;

    for (; *text; text++) {
        sum = sum * 31 + (unsigned char)*text;
    }
    return sum;
}

static void receive(void *opaque, const char *bytes, size_t size)
{
    Peer *peer = opaque;
    size_t skipped = bytes[0] == '\xFF';
    char *text = as_string((const uint8_t *)bytes + skipped, size - skipped);
    QObject *message = qobject_from_json(text, &error_abort);
    char *again = qapi_json_format(message, peer->choice & 2);
    const char *id;

    REQUIRE(qobject_to(QDict, message) && !peer->is_paused);

    /* The number -0 is read back as 0. */
    REQUIRE(strstr(text, "-0") || strncmp(text, again, strlen(again)) == 0);
    id = qdict_get_try_str((QDict *)message, "id");
    peer->is_answered |= id && strcmp(id, "last") == 0;
    peer->replies += qdict_haskey((QDict *)message, "event") ? 1 : hash(text);
    if (peer->pauses && size % 2) {
        peer->is_paused = true;
        qapi_session_pause_output(peer->session);
    }
    qobject_unref(message);
    free(again);
    free(text);
}

static void feed(Peer *peer, const char *text)
{
    qapi_session_feed(peer->session, text, strlen(text));
}

/* Each lane has one later reply at most. */
static QapiReply *put_off[2];
static Bundle *echoes[2];
static size_t put_off_count;

static void put_reply_off(QapiReply *reply, const Bundle *arguments)
{
    REQUIRE(put_off_count < 2);
    echoes[put_off_count] = QAPI_CLONE(Bundle, arguments);
    put_off[put_off_count++] = reply;
}

static void catch_up(Peer *peer)
{
    while (peer->is_paused || put_off_count) {
        if (put_off_count) {
            Bundle *echo = echoes[--put_off_count];

            qapi_reply_send(put_off[put_off_count], echo ? &echo : NULL);
        }
        peer->is_paused = false;
        qapi_session_resume_output(peer->session);
    }
    REQUIRE(qapi_session_wants_input(peer->session));
}

/* A command that is registered by hand takes JSON values. */
static void register_by_hand(const QmpCommand *cmd, void *commands)
{
    qmp_register_command(commands, cmd->name, cmd->fn, cmd->options, cmd->features);
}

/* The first byte chooses the session's options. */
static uint64_t converse(const uint8_t *data, size_t size, bool is_plain)
{
    unsigned choice = size ? data[0] : 0;
    size_t piece = is_plain ? size : 3;
    Peer peer = { .choice = choice };
    QmpCommandList commands;

    register_commands(&commands);
    if (is_plain) {
        qmp_for_each_command(&commands, register_by_hand, &commands);
    }
    qmp_disable_command(&commands, "announce", "it can be slow");
    qmp_disable_command(&commands, choice & 64 ? "query-commands" : "absent", NULL);
    qapi_policy = (QapiPolicy){ choice & 16, choice & 16, choice & 32, choice & 32 };
    peer.session = qapi_session_new(&(QapiSessionOptions){
        .commands = &commands,
        .schema = &qmp_schema_qlit,
        .send = receive,
        .opaque = &peer,
        .guest_agent = choice & 1,
        .pretty = choice & 2,
        .max_message_size = choice & 4 ? 100 : 0,
        .max_depth = choice & 128 ? 4 : 0,
    });
    peer.pauses = !is_plain;
    answer_later = !is_plain && size % 2 ? put_reply_off : NULL;
    feed(&peer,
         choice & 8 ? "" : "{'execute': 'qmp_capabilities', 'arguments': {'enable': ['oob']}}");
    for (size_t at = 1; at < size; at += piece) {
        qapi_session_feed(peer.session, data + at, piece < size - at ? piece : size - at);
        if (data[at] % 16 == 0) {
            catch_up(&peer);
        }
    }
    peer.is_answered = false;
    feed(&peer, "\xFF\xFF{'execute': 'ping', 'id': 'last'}");
    catch_up(&peer);
    REQUIRE(peer.is_answered && !qapi_session_lost_events(peer.session));
    qapi_session_free(peer.session);
    qapi_commands_clear(&commands);
    return peer.replies;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    uint64_t replies = converse(data, size, true);

    REQUIRE(converse(data, size, false) == replies);
    return 0;
}

/* A session sends only JSON objects, and answers again after any input and a reset. */
#include "fuzz.h"

static void receive(void *opaque, const char *bytes, size_t size)
{
    size_t skipped = bytes[0] == '\xFF';
    char *text = as_string((const uint8_t *)bytes + skipped, size - skipped);
    QObject *message = qobject_from_json(text, &error_abort);
    const char *id;

    REQUIRE(qobject_to(QDict, message));
    id = qdict_get_try_str((QDict *)message, "id");
    *(bool *)opaque = id && strcmp(id, "last") == 0;
    qobject_unref(message);
    free(text);
}

static void feed(QapiSession *session, const char *text)
{
    qapi_session_feed(session, text, strlen(text));
}

/* The first byte chooses the session's options, and the size of the pieces. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    unsigned choice = size ? data[0] : 0;
    size_t piece = choice & 64 ? 3 : size;
    bool answered = false;
    QmpCommandList commands;
    QapiSession *session;

    register_commands(&commands);
    qmp_disable_command(&commands, "announce", "it can be slow");
    qapi_policy = (QapiPolicy){ choice & 16, choice & 16, choice & 32, choice & 32 };
    session = qapi_session_new(&(QapiSessionOptions){
        .commands = &commands,
        .schema = &qmp_schema_qlit,
        .send = receive,
        .opaque = &answered,
        .guest_agent = choice & 1,
        .pretty = choice & 2,
        .max_message_size = choice & 4 ? 100 : 0,
    });
    feed(session,
         choice & 8 ? "" : "{'execute': 'qmp_capabilities', 'arguments': {'enable': ['oob']}}");
    for (size_t at = 1; at < size; at += piece) {
        qapi_session_feed(session, data + at, piece < size - at ? piece : size - at);
    }
    feed(session, "\xFF\xFF{'execute': 'ping', 'id': 'last'}");
    REQUIRE(answered);
    qapi_session_free(session);
    qapi_commands_clear(&commands);
    return 0;
}

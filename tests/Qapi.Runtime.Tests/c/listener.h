/* The other end of a session, for the tests that talk to one. */
#ifndef LISTENER_H
#define LISTENER_H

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

static inline void receive(void *opaque, const char *bytes, size_t size)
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
static inline char *say(Client *client, const char *text)
{
    char *heard;

    qapi_session_feed(client->session, text, strlen(text));
    heard = qapi_strdup(client->heard);
    client->heard[0] = '\0';
    return heard;
}

static inline void start(Client *client, QapiSessionOptions options)
{
    options.commands = &commands;
    options.send = receive;
    options.opaque = client;
    *client = (Client){ 0 };
    client->session = qapi_session_new(&options);
}

static inline void finish(Client *client)
{
    qapi_session_free(client->session);
    qobject_unref(client->last);
}

#endif

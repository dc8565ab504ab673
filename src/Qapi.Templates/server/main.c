/* Speaks QMP on standard input and output. A session does no I/O, so a socket would do as well. */
#include <stdio.h>

#include "qapi-emit-events.h"
#include "qapi-init-commands.h"
#include "qapi-introspect.h"

static const char hint[] = "Type these lines, and end with Ctrl+C:\n"
                           "    {\"execute\": \"qmp_capabilities\"}\n"
                           "    {\"execute\": \"stop\"}\n"
                           "    {\"execute\": \"query-status\"}\n\n";

static QapiSession *client;

/* Each qapi_event_send_NAME() ends up here. */
void qapi_event_emit(QAPIEvent event, QDict *qdict)
{
    (void)event;
    qapi_session_send_event(client, qdict);
}

static void write_message(void *stream, const char *message, size_t size)
{
    (void)fwrite(message, 1, size, stream);
    (void)fflush(stream);
}

int main(void)
{
    QmpCommandList commands;
    QapiSessionOptions options = {
        .commands = &commands,
        .schema = &qmp_schema_qlit,
        .send = write_message,
        .opaque = stdout,
    };

    (void)fputs(hint, stderr);
    qmp_init_marshal(&commands);
    client = qapi_session_new(&options);
    for (int next = getchar(); next != EOF; next = getchar()) {
        char byte = (char)next;

        qapi_session_feed(client, &byte, 1);
    }
    qapi_session_free(client);
    qapi_commands_clear(&commands);
    return 0;
}

/* Serves the schema's commands on standard input and output. */
#include <stdio.h>

#include "qapi-emit-events.h"
#include "qapi-init-commands.h"
#include "qapi-introspect.h"

static QapiSession *session;

static void send_bytes(void *opaque, const char *bytes, size_t size)
{
    (void)fwrite(bytes, 1, size, opaque);
    (void)fflush(opaque);
}

void qapi_event_emit(QAPIEvent event, QDict *qdict)
{
    (void)event;
    qapi_session_send_event(session, qdict);
}

int main(void)
{
    QmpCommandList commands;

    qmp_init_marshal(&commands);
    session = qapi_session_new(&(QapiSessionOptions){
        .commands = &commands, .schema = &qmp_schema_qlit, .send = send_bytes, .opaque = stdout });
    for (int c; (c = getchar()) != EOF;) {
        qapi_session_feed(session, &(char){ (char)c }, 1);
    }
    qapi_session_free(session);
    qapi_commands_clear(&commands);
    return 0;
}

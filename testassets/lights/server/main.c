/* Serves the schema's commands on unix:PATH or tcp:PORT, or else on standard input and output. */
#include "qapi-emit-events.h"
#include "qapi-init-commands.h"
#include "qapi-introspect.h"

static QapiServer *server;

void qapi_event_emit(QAPIEvent event, QDict *qdict)
{
    (void)event;
    qapi_server_send_event(server, qdict);
}

int main(int argc, char **argv)
{
    QmpCommandList commands;
    QapiServerOptions options = {
        .commands = &commands,
        .schema = &qmp_schema_qlit,
        .stop_on_signals = true,
    };

    qmp_init_marshal(&commands);
    server = qapi_server_new(&options, &error_fatal);
    qapi_server_listen(server, argc > 1 ? argv[1] : "stdio", &error_fatal);
    qapi_server_run(server);
    qapi_server_free(server);
    qapi_commands_clear(&commands);
    return 0;
}

/* Speaks QMP on the address in its argument: unix:PATH, tcp:PORT, or by default stdio. */
#include <stdio.h>

#include "qapi-emit-events.h"
#include "qapi-init-commands.h"
#include "qapi-introspect.h"

static const char hint[] = "For many clients, give an address such as unix:qmp.sock or tcp:4444.\n"
                           "Or type these lines, and end with Ctrl+C:\n"
                           "    {\"execute\": \"qmp_capabilities\"}\n"
                           "    {\"execute\": \"stop\"}\n"
                           "    {\"execute\": \"query-status\"}\n\n";

static QapiServer *server;

/* Each qapi_event_send_NAME() ends up here, and any thread may call those. */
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

    if (argc < 2) {
        (void)fputs(hint, stderr);
    }
    qmp_init_marshal(&commands);
    server = qapi_server_new(&options, &error_fatal);
    qapi_server_listen(server, argc > 1 ? argv[1] : "stdio", &error_fatal);
    qapi_server_run(server);
    qapi_server_free(server);
    qapi_commands_clear(&commands);
    return 0;
}

/* Serves testassets/everything on standard input and output. With an argument, it is a guest agent.
 */
#include <stdio.h>

#include "handlers.h"

static void print(void *stream, const char *bytes, size_t size)
{
    if (fwrite(bytes, 1, size, stream) != size || fflush(stream) != 0) {
        quit_was_called = true;
    }
}

int main(int argc, char **argv)
{
    QmpCommandList commands;
    QapiSessionOptions options = { .commands = &commands, .send = print, .opaque = stdout };
    QapiSession *session;
    char byte;

    (void)argv;
    register_commands(&commands);
    options.guest_agent = argc > 1;
    options.schema = &qmp_schema_qlit;
    session = qapi_session_new(&options);
    while (!quit_was_called && fread(&byte, 1, 1, stdin) == 1) {
        qapi_session_feed(session, &byte, 1);
    }
    qapi_session_free(session);
    qapi_commands_clear(&commands);
    return 0;
}

/* Serves deeply nested requests on a thread with a quarter of musl's default stack. */
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "handlers.h"
#include "qapi-init-commands.h"

enum { STACK_BYTES = 32 * 1024, INPUT_BYTES = 1 << 20 };

static void print_bytes(void *opaque, const char *bytes, size_t size)
{
    (void)fwrite(bytes, 1, size, opaque);
}

/* Takes the last request through all else that follows a value's nesting. */
static bool survives_copies(const char *text)
{
    QObject *value = qobject_from_json(text, &error_abort);
    QObject *copy = qobject_clone(value);
    char *arguments = qapi_json_format(qdict_get((QDict *)copy, "arguments"), true);
    Bundle *bundle = QAPI_FROM_JSON(Bundle, arguments, &error_abort);
    Bundle *again = QAPI_CLONE(Bundle, bundle);
    char *written = QAPI_TO_JSON(Bundle, again);
    Visitor *dealloc = qapi_dealloc_visitor_new();
    bool ok = qobject_is_equal(value, copy) && written;

    visit_type_Bundle(dealloc, NULL, &again, NULL);
    visit_free(dealloc);
    qapi_free_Bundle(bundle);
    free(written);
    free(arguments);
    qobject_unref(copy);
    qobject_unref(value);
    return ok;
}

static void *serve(void *input)
{
    QmpCommandList commands;
    QapiSession *session;

    qmp_init_marshal(&commands);
    session = qapi_session_new(
        &(QapiSessionOptions){ .commands = &commands, .send = print_bytes, .opaque = stdout });
    qapi_session_feed(session, input, strlen(input));
    qapi_session_free(session);
    qapi_commands_clear(&commands);
    return survives_copies(strrchr(input, '\n')) ? input : NULL;
}

int main(void)
{
    static char input[INPUT_BYTES];
    pthread_attr_t attributes;
    pthread_t thread;
    void *result = NULL;

    return !fread(input, 1, sizeof(input) - 1, stdin) || pthread_attr_init(&attributes) ||
           pthread_attr_setstacksize(&attributes, STACK_BYTES) ||
           pthread_create(&thread, &attributes, serve, input) || pthread_join(thread, &result) ||
           !result;
}

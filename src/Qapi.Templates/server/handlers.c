/* A handler for each command of qapi/qapi-schema.json, as the generated headers declare it. */
#include "qapi-commands.h"
#include "qapi-events.h"

static bool running = true;

/* The caller frees the result. To fail, call error_setg(errp, "Why") and return NULL. */
StatusInfo *qmp_query_status(Error **errp)
{
    StatusInfo status = {
        .running = running,
        .status = running ? RUN_STATE_RUNNING : RUN_STATE_PAUSED,
    };

    (void)errp;
    return QAPI_CLONE(StatusInfo, &status);
}

/* A timer is cancelled when the server ends. Every reply must still be given, once. */
static void finish_stop(void *reply, bool is_cancelled)
{
    if (running && !is_cancelled) {
        running = false;
        qapi_event_send_stop();
    }
    qapi_reply_send(reply, NULL);
}

/* The machine takes a while to come to rest. Answering later lets other clients go on meanwhile. */
void qmp_stop(Error **errp)
{
    enum { BRAKING_MS = 500 };

    (void)errp;
    qapi_server_after(qapi_server_current(), BRAKING_MS, finish_stop, qapi_reply_later());
}

void qmp_cont(Error **errp)
{
    (void)errp;
    if (!running) {
        running = true;
        qapi_event_send_resume();
    }
}

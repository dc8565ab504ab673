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

void qmp_stop(Error **errp)
{
    (void)errp;
    if (running) {
        running = false;
        qapi_event_send_stop();
    }
}

void qmp_cont(Error **errp)
{
    (void)errp;
    if (!running) {
        running = true;
        qapi_event_send_resume();
    }
}

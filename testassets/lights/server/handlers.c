/* One function for each command of the schema. */
#include <stdlib.h>
#include <string.h>

#include "qapi-commands.h"
#include "qapi-events.h"

static LampList *lamps;

static Lamp *find(const char *name)
{
    for (LampList *node = lamps; node; node = node->next) {
        if (strcmp(node->value->name, name) == 0) {
            return node->value;
        }
    }
    return NULL;
}

/* A handler only borrows its arguments, so it keeps a copy. */
void qmp_lamp_add(Lamp *arg, Error **errp)
{
    if (find(arg->name)) {
        error_setg(errp, "There is a lamp '%s' already", arg->name);
        return;
    }
    QAPI_LIST_PREPEND(lamps, QAPI_CLONE(Lamp, arg));
}

void qmp_lamp_switch(const char *name, bool on, Error **errp)
{
    Lamp *lamp = find(name);

    if (!lamp) {
        error_set(errp, "DeviceNotFound", "There is no lamp '%s'", name);
        return;
    }
    lamp->has_on = true;
    lamp->on = on;
    qapi_event_send_lamp_switched(name, on);
}

typedef struct Flash {
    const char *name;
    QapiReply *reply;
} Flash;

static void end_flash(void *argument, bool is_cancelled)
{
    Flash *flash = argument;

    (void)is_cancelled;
    qmp_lamp_switch(flash->name, false, &error_abort);
    qapi_reply_send(flash->reply, NULL);
    free(flash);
}

/* A slow command answers later, so that other clients go on. Its arguments last until then. */
void qmp_lamp_flash(const char *name, uint16_t milliseconds, Error **errp)
{
    qmp_lamp_switch(name, true, errp);
    if (find(name)) {
        Flash *flash = qapi_malloc(sizeof *flash);

        *flash = (Flash){ name, qapi_reply_later() };
        qapi_server_after(qapi_server_current(), milliseconds, end_flash, flash);
    }
}

/* The caller frees the result. */
LampList *qmp_query_lamps(Error **errp)
{
    (void)errp;
    return QAPI_CLONE(LampList, lamps);
}

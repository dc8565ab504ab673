/* One function for each command of the schema. */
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

/* The caller frees the result. */
LampList *qmp_query_lamps(Error **errp)
{
    (void)errp;
    return QAPI_CLONE(LampList, lamps);
}

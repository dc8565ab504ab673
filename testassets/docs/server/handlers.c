#include "qapi-commands.h"
#include "qapi-events.h"

void qmp_ring(Error **errp)
{
    (void)errp;
    qapi_event_send_rang();
}

#include "handlers.h"

#include "qapi-emit-events.h"
#include "qapi-init-commands.h"

enum { MOST_ANNOUNCED = 100000 };

QapiSession *event_session;
bool quit_was_called;
void (*answer_later)(QapiReply *reply, const Bundle *arguments);

void qapi_event_emit(QAPIEvent event, QDict *qdict)
{
    (void)event;
    qapi_session_send_event(event_session ? event_session : qapi_session_current(), qdict);
}

Bundle *qmp_echo(Bundle *arg, Error **errp)
{
    (void)errp;
    if (answer_later) {
        answer_later(qapi_reply_later(), arg);
        return arg; /* which is ignored */
    }
    return QAPI_CLONE(Bundle, arg);
}

Shape *qmp_echo_shape(Shape *arg, Error **errp)
{
    (void)errp;
    qapi_event_send_drawn(arg);
    return QAPI_CLONE(Shape, arg);
}

int64_t qmp_add(int32_t a, bool has_b, int32_t b, Error **errp)
{
    (void)errp;
    return (int64_t)a + (has_b ? b : 1);
}

void qmp_fail(const char *q_class, Error **errp)
{
    error_set(errp, q_class, "failed on request");
}

void qmp_ping(Error **errp)
{
    if (answer_later) {
        answer_later(qapi_reply_later(), NULL);
        error_setg(errp, "this is ignored");
    }
}

void qmp_silent(bool has_fail, bool fail, Error **errp)
{
    if (has_fail && fail) {
        error_setg(errp, "not silent after all");
    }
}

void qmp_announce(int32_t count, Error **errp)
{
    (void)errp;
    for (int32_t i = 0; i < count && i < MOST_ANNOUNCED; i++) {
        qapi_event_send_tick(i, i == 0 ? "first" : NULL);
    }
    qapi_event_send_bare();
}

void qmp_ancient(Error **errp)
{
    (void)errp;
    qapi_event_send_fading();
}

void qmp_quit(Error **errp)
{
    (void)errp;
    quit_was_called = true;
}

/* Answers with the arguments, whatever they are. */
static void marshal_raw(QDict *args, QObject **ret, Error **errp)
{
    (void)errp;
    *ret = qobject_clone(QOBJECT(args));
}

void register_commands(QmpCommandList *commands)
{
    qmp_init_marshal(commands);
    qmp_register_command(commands, "raw", marshal_raw, 0, 0);
}

/*
 * What the generated marshallers and event senders have in common. The part between the marks is
 * also used inside QEMU.
 */
#include "visit.h"

/* BEGIN SHARED */
const QapiType qapi_no_arguments = { .kind = QAPI_KIND_OBJECT, .size = 1 };

void *qapi_read_arguments(QapiInputFactory *factory, QDict *args, const QapiType *type,
                          Error **errp)
{
    QDict *given = args ? qobject_ref(args) : qdict_new();
    Visitor *v = factory(QOBJECT(given));
    void *arguments = NULL;

    qapi_visit(v, NULL, &arguments, errp, type);
    visit_free(v);
    qobject_unref(given);
    return arguments;
}

static void write_json(QapiOutputFactory *factory, void *slot, const QapiType *type,
                       QObject **result, Error **errp)
{
    Visitor *v = factory(result);

    if (qapi_visit(v, NULL, slot, errp, type)) {
        visit_complete(v, result);
    }
    visit_free(v);
}

void qapi_write_result(QapiOutputFactory *factory, void *slot, const QapiType *type, QObject **ret,
                       Error **err)
{
    if (!*err) {
        write_json(factory, slot, type, ret, err);
        qapi_release_slot(slot, type);
    }
}

void qapi_end_command(void *arguments, const QapiType *type, Error *err, Error **errp)
{
    qapi_release(arguments, type);
    error_propagate(errp, err);
}

void qapi_write_event_data(QapiOutputFactory *factory, void *data, const QapiType *type,
                           QDict *event)
{
    QObject *json = NULL;
    QDict *members;

    write_json(factory, &data, type, &json, &error_abort);
    members = qobject_to(QDict, json);
    if (members && qdict_size(members) == 0) {
        qobject_unref(json);
    } else {
        qdict_put_obj(event, "data", json);
    }
}
/* END SHARED */

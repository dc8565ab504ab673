/* Deep copies of JSON values. */
#include "containers.h"

/* A container whose copy is still empty. */
typedef struct QapiUnfilled {
    const QObject *source;
    QObject *copy;
} QapiUnfilled;

static QObject *start_copy(const QObject *value, QapiStack *unfilled)
{
    QObject *copy;

    switch (value ? value->base.type : QTYPE_NONE) {
    case QTYPE_QDICT:
    case QTYPE_QLIST:
        copy = value->base.type == QTYPE_QDICT ? QOBJECT(qdict_new()) : QOBJECT(qlist_new());
        *QAPI_PUSH(unfilled, QapiUnfilled) = (QapiUnfilled){ value, copy };
        return copy;
    case QTYPE_QSTRING:
        return QOBJECT(qstring_from_str(((const QString *)value)->string));
    case QTYPE_QBOOL:
        return QOBJECT(qbool_from_bool(((const QBool *)value)->value));
    case QTYPE_QNUM:
        copy = qapi_memdup(value, sizeof(QNum));
        copy->base.references = 1;
        return copy;
    case QTYPE_QNULL:
        return QOBJECT(qnull());
    default:
        return NULL;
    }
}

QObject *qobject_clone(const QObject *value)
{
    QapiUnfilled first[QAPI_FIRST_ITEMS];
    QapiStack unfilled = QAPI_STACK_IN(first);
    QObject *copy = start_copy(value, &unfilled);

    while (unfilled.count) {
        QapiUnfilled next = QAPI_POP(&unfilled, QapiUnfilled);
        const QDict *dict = qobject_to(QDict, next.source);
        const QList *list = qobject_to(QList, next.source);

        for (const QDictEntry *entry = dict ? dict->first : NULL; entry; entry = entry->next) {
            qdict_put_obj((QDict *)next.copy, entry->key, start_copy(entry->value, &unfilled));
        }
        for (const QListEntry *entry = list ? list->first : NULL; entry; entry = entry->next) {
            qlist_append_obj((QList *)next.copy, start_copy(entry->value, &unfilled));
        }
    }
    qapi_stack_free(&unfilled);
    return copy;
}

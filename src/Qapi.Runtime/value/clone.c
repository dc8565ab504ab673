/* Deep copies of JSON values. */
#include "containers.h"

static QObject *clone_dict(const QDict *dict)
{
    QDict *copy = qdict_new();

    for (const QDictEntry *entry = dict->first; entry; entry = entry->next) {
        qdict_put_obj(copy, entry->key, qobject_clone(entry->value));
    }
    return QOBJECT(copy);
}

static QObject *clone_list(const QList *list)
{
    QList *copy = qlist_new();

    for (const QListEntry *entry = list->first; entry; entry = entry->next) {
        qlist_append_obj(copy, qobject_clone(entry->value));
    }
    return QOBJECT(copy);
}

QObject *qobject_clone(const QObject *value)
{
    QObject *copy;

    switch (value ? value->base.type : QTYPE_NONE) {
    case QTYPE_QDICT:
        return clone_dict((const QDict *)value);
    case QTYPE_QLIST:
        return clone_list((const QList *)value);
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

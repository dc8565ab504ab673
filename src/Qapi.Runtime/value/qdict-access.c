/* JSON objects: putting and getting members. */
#include "containers.h"

QDict *qdict_clone_shallow(const QDict *dict)
{
    QDict *copy = qdict_new();

    for (const QDictEntry *entry = dict->first; entry; entry = entry->next) {
        qdict_put_obj(copy, entry->key, qobject_ref(entry->value));
    }
    return copy;
}

size_t qdict_size(const QDict *dict)
{
    return dict->size;
}

void qdict_put_obj(QDict *dict, const char *key, QObject *value)
{
    QDictEntry *entry = qdict_enter(dict, key, strlen(key));

    qobject_unref(entry->value);
    entry->value = value;
}

void qdict_put_bool(QDict *dict, const char *key, bool value)
{
    qdict_put(dict, key, qbool_from_bool(value));
}

void qdict_put_int(QDict *dict, const char *key, int64_t value)
{
    qdict_put(dict, key, qnum_from_int(value));
}

void qdict_put_null(QDict *dict, const char *key)
{
    qdict_put(dict, key, qnull());
}

void qdict_put_str(QDict *dict, const char *key, const char *value)
{
    qdict_put(dict, key, qstring_from_str(value));
}

int qdict_haskey(const QDict *dict, const char *key)
{
    return qdict_find(dict, key) != NULL;
}

const QDictEntry *qdict_first(const QDict *dict)
{
    return dict->first;
}

const QDictEntry *qdict_next(const QDict *dict, const QDictEntry *entry)
{
    (void)dict;
    return entry->next;
}

const char *qdict_entry_key(const QDictEntry *entry)
{
    return entry->key;
}

QObject *qdict_entry_value(const QDictEntry *entry)
{
    return entry->value;
}

QObject *qdict_get(const QDict *dict, const char *key)
{
    const QDictEntry *entry = qdict_find(dict, key);

    return entry ? entry->value : NULL;
}

QDict *qdict_get_qdict(const QDict *dict, const char *key)
{
    return qobject_to(QDict, qdict_get(dict, key));
}

QList *qdict_get_qlist(const QDict *dict, const char *key)
{
    return qobject_to(QList, qdict_get(dict, key));
}

const char *qdict_get_try_str(const QDict *dict, const char *key)
{
    const QString *string = qobject_to(QString, qdict_get(dict, key));

    return string ? string->string : NULL;
}

int64_t qdict_get_try_int(const QDict *dict, const char *key, int64_t fallback)
{
    const QNum *number = qobject_to(QNum, qdict_get(dict, key));
    int64_t value;

    return number && qnum_get_try_int(number, &value) ? value : fallback;
}

bool qdict_get_try_bool(const QDict *dict, const char *key, bool fallback)
{
    const QBool *flag = qobject_to(QBool, qdict_get(dict, key));

    return flag ? flag->value : fallback;
}

static const void *require_member(const QDict *dict, const char *key, QType type)
{
    const void *value = qobject_check_type(qdict_get(dict, key), type);

    if (!value) {
        error_setg(&error_abort, "the member '%s' is not %s", key, qtype_describe(type));
    }
    return value;
}

const char *qdict_get_str(const QDict *dict, const char *key)
{
    return qstring_get_str(require_member(dict, key, QTYPE_QSTRING));
}

int64_t qdict_get_int(const QDict *dict, const char *key)
{
    return qnum_get_int(require_member(dict, key, QTYPE_QNUM));
}

uint64_t qdict_get_uint(const QDict *dict, const char *key)
{
    return qnum_get_uint(require_member(dict, key, QTYPE_QNUM));
}

double qdict_get_double(const QDict *dict, const char *key)
{
    return qnum_get_double(require_member(dict, key, QTYPE_QNUM));
}

bool qdict_get_bool(const QDict *dict, const char *key)
{
    return qbool_get_bool(require_member(dict, key, QTYPE_QBOOL));
}

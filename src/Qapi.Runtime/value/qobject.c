/* What all kinds of JSON value have in common. */
#include "containers.h"

void *qobject_allocate(QType type, size_t size)
{
    QObjectBase *base = qapi_malloc(size);

    base->type = type;
    base->references = 1;
    return base;
}

QType qobject_type(const QObject *value)
{
    return value->base.type;
}

void *qobject_check_type(const QObject *value, QType type)
{
    return value && value->base.type == type ? (void *)value : NULL;
}

const char *qtype_describe(QType type)
{
    static const char *const names[QTYPE__MAX] = {
        [QTYPE_NONE] = "nothing",     [QTYPE_QNULL] = "null",      [QTYPE_QNUM] = "a number",
        [QTYPE_QSTRING] = "a string", [QTYPE_QDICT] = "an object", [QTYPE_QLIST] = "an array",
        [QTYPE_QBOOL] = "a boolean",
    };

    return names[(unsigned)type < QTYPE__MAX ? type : QTYPE_NONE];
}

/* All threads share the one null value, so its count is never touched. */
static bool is_counted(const QObject *value)
{
    return value && value->base.type != QTYPE_QNULL;
}

void *qobject_ref_impl(QObject *value)
{
    if (is_counted(value)) {
        value->base.references++;
    }
    return value;
}

void qobject_unref_impl(QObject *value)
{
    if (!is_counted(value) || --value->base.references > 0) {
        return;
    }
    if (value->base.type == QTYPE_QDICT) {
        qdict_release_entries((QDict *)value);
    } else if (value->base.type == QTYPE_QLIST) {
        while (!qlist_empty((QList *)value)) {
            qobject_unref_impl(qlist_pop((QList *)value));
        }
    }
    free(value);
}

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

static bool dicts_are_equal(const QDict *x, const QDict *y)
{
    const QDictEntry *entry = x->first;

    while (entry && qobject_is_equal(entry->value, qdict_get(y, entry->key))) {
        entry = entry->next;
    }
    return !entry && x->size == y->size;
}

static bool lists_are_equal(const QList *x, const QList *y)
{
    const QListEntry *a = x->first;
    const QListEntry *b = y->first;

    while (a && b && qobject_is_equal(a->value, b->value)) {
        a = a->next;
        b = b->next;
    }
    return !a && !b;
}

static bool numbers_are_equal(const QNum *x, const QNum *y)
{
    return x->kind == y->kind &&
           (x->kind == QNUM_DOUBLE ? x->u.dbl == y->u.dbl : x->u.u64 == y->u.u64);
}

bool qobject_is_equal(const QObject *x, const QObject *y)
{
    if (!x || !y || x->base.type != y->base.type) {
        return x == y;
    }
    switch (x->base.type) {
    case QTYPE_QDICT:
        return dicts_are_equal((const QDict *)x, (const QDict *)y);
    case QTYPE_QLIST:
        return lists_are_equal((const QList *)x, (const QList *)y);
    case QTYPE_QNUM:
        return numbers_are_equal((const QNum *)x, (const QNum *)y);
    case QTYPE_QSTRING:
        return strcmp(((const QString *)x)->string, ((const QString *)y)->string) == 0;
    case QTYPE_QBOOL:
        return ((const QBool *)x)->value == ((const QBool *)y)->value;
    default:
        return true;
    }
}

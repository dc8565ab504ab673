/* Compares JSON values. */
#include "containers.h"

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

/* Compares JSON values. */
#include "containers.h"

typedef struct QapiPair {
    const QObject *x;
    const QObject *y;
} QapiPair;

static bool numbers_are_equal(const QNum *x, const QNum *y)
{
    return x->kind == y->kind &&
           (x->kind == QNUM_DOUBLE ? x->u.dbl == y->u.dbl : x->u.u64 == y->u.u64);
}

/* Leaves two containers on the stack, for their items to be compared later. */
static bool may_be_equal(const QObject *x, const QObject *y, QapiStack *later)
{
    if (!x || !y || x->base.type != y->base.type) {
        return x == y;
    }
    switch (x->base.type) {
    case QTYPE_QDICT:
    case QTYPE_QLIST:
        *QAPI_PUSH(later, QapiPair) = (QapiPair){ x, y };
        return true;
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

static bool dicts_may_be_equal(const QDict *x, const QDict *y, QapiStack *later)
{
    const QDictEntry *entry = x->first;

    while (entry && may_be_equal(entry->value, qdict_get(y, entry->key), later)) {
        entry = entry->next;
    }
    return !entry && x->size == y->size;
}

static bool lists_may_be_equal(const QList *x, const QList *y, QapiStack *later)
{
    const QListEntry *a = x->first;
    const QListEntry *b = y->first;

    while (a && b && may_be_equal(a->value, b->value, later)) {
        a = a->next;
        b = b->next;
    }
    return !a && !b;
}

bool qobject_is_equal(const QObject *x, const QObject *y)
{
    QapiPair first[QAPI_FIRST_ITEMS];
    QapiStack later = QAPI_STACK_IN(first);
    bool equal = may_be_equal(x, y, &later);

    while (equal && later.count) {
        QapiPair pair = QAPI_POP(&later, QapiPair);

        equal = pair.x->base.type == QTYPE_QDICT
                    ? dicts_may_be_equal((const QDict *)pair.x, (const QDict *)pair.y, &later)
                    : lists_may_be_equal((const QList *)pair.x, (const QList *)pair.y, &later);
    }
    qapi_stack_free(&later);
    return equal;
}

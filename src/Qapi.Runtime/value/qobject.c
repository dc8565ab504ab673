/* What all kinds of JSON value have in common: a type and a lifetime. It calls none of them. */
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

/* Frees a scalar with its last reference, and leaves a container on the stack. */
static void drop_reference(QObject *value, QapiStack *dead)
{
    if (!is_counted(value) || --value->base.references > 0) {
        return;
    }
    if (qtype_is_container(value->base.type)) {
        *QAPI_PUSH(dead, void *) = value;
    } else {
        free(value);
    }
}

void qobject_unref_impl(QObject *value)
{
    void *first[QAPI_FIRST_ITEMS];
    QapiStack dead = QAPI_STACK_IN(first);

    drop_reference(value, &dead);
    while (dead.count) {
        QObject *container = QAPI_POP(&dead, void *);
        const QDict *dict = qobject_to(QDict, container);
        const QList *list = qobject_to(QList, container);

        for (QDictEntry *entry = dict ? dict->first : NULL, *next; entry; entry = next) {
            next = entry->next;
            drop_reference(entry->value, &dead);
            free(entry);
        }
        for (QListEntry *entry = list ? list->first : NULL, *next; entry; entry = next) {
            next = entry->next;
            drop_reference(entry->value, &dead);
            free(entry);
        }
        free(container);
    }
    qapi_stack_free(&dead);
}

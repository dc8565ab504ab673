/* JSON arrays. */
#include "containers.h"

QList *qlist_new(void)
{
    QList *list = qobject_allocate(QTYPE_QLIST, sizeof(*list));

    list->size = 0;
    list->first = list->last = NULL;
    return list;
}

QList *qlist_copy(const QList *list)
{
    QList *copy = qlist_new();

    for (const QListEntry *entry = list->first; entry; entry = entry->next) {
        qlist_append_obj(copy, qobject_ref(entry->value));
    }
    return copy;
}

void qlist_append_obj(QList *list, QObject *value)
{
    QListEntry *entry = qapi_malloc(sizeof(*entry));

    entry->next = NULL;
    entry->value = value;
    *(list->first ? &list->last->next : &list->first) = entry;
    list->last = entry;
    list->size++;
}

void qlist_append_bool(QList *list, bool value)
{
    qlist_append(list, qbool_from_bool(value));
}

void qlist_append_int(QList *list, int64_t value)
{
    qlist_append(list, qnum_from_int(value));
}

void qlist_append_null(QList *list)
{
    qlist_append(list, qnull());
}

void qlist_append_str(QList *list, const char *value)
{
    qlist_append(list, qstring_from_str(value));
}

QObject *qlist_pop(QList *list)
{
    QListEntry *entry = list->first;
    QObject *value = qlist_peek(list);

    if (entry) {
        list->first = entry->next;
        list->size--;
        free(entry);
    }
    return value;
}

QObject *qlist_peek(const QList *list)
{
    return list->first ? list->first->value : NULL;
}

int qlist_empty(const QList *list)
{
    return !list->first;
}

size_t qlist_size(const QList *list)
{
    return list->size;
}

const QListEntry *qlist_first(const QList *list)
{
    return list->first;
}

const QListEntry *qlist_next(const QListEntry *entry)
{
    return entry->next;
}

QObject *qlist_entry_obj(const QListEntry *entry)
{
    return entry->value;
}

/* The insides of QDict and QList. */
#ifndef QAPI_RUNTIME_CONTAINERS_H
#define QAPI_RUNTIME_CONTAINERS_H

#include "../base/buffer.h"
#include "../base/stack.h"
#include "qapi/qobject.h"

struct QListEntry {
    QListEntry *next;
    QObject *value;
};

/* Each entry is in a list, for order, and in an AVL tree, which no choice of keys can slow down. */
struct QDictEntry {
    QDictEntry *previous;
    QDictEntry *next;
    QDictEntry *child[2];
    QObject *value;
    size_t ordinal; /* unique in its object, and below the object's next_ordinal */
    int height;
    char key[];
};

static inline bool qtype_is_container(QType type)
{
    return type == QTYPE_QDICT || type == QTYPE_QLIST;
}

/* Allocates a value with one reference. Only its base is initialized. */
q_private void *qobject_allocate(QType type, size_t size);

q_private QDictEntry *qdict_find(const QDict *dict, const char *key);

/* Finds or adds an entry. A new one has no value, and the caller must give it one. */
q_private QDictEntry *qdict_enter(QDict *dict, const char *key, size_t length);

q_private void qapi_format_qnum(QapiBuffer *out, const QNum *number);

/* "a string", "an object" and so on, for messages. */
q_private const char *qtype_describe(QType type);

#endif

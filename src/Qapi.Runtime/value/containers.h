/* The insides of QDict and QList. Not for users. */
#ifndef QAPI_RUNTIME_CONTAINERS_H
#define QAPI_RUNTIME_CONTAINERS_H

#include "internal.h"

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

/* Allocates a value with one reference. Only its base is initialized. */
void *qobject_allocate(QType type, size_t size);

QDictEntry *qdict_find(const QDict *dict, const char *key);

/* Finds or adds an entry. A new one has no value, and the caller must give it one. */
QDictEntry *qdict_enter(QDict *dict, const char *key, size_t length);

void qdict_release_entries(QDict *dict);

/* "a string", "an object" and so on, for messages. */
const char *qtype_describe(QType type);

#endif

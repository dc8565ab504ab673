/* Helpers for generated enums and lists. */
#ifndef QAPI_RUNTIME_UTIL_H
#define QAPI_RUNTIME_UTIL_H

#include "base.h"

QAPI_BEGIN_DECLS

/* The bit numbers, in a mask of features, that a policy acts on. */
typedef enum QapiSpecialFeature { QAPI_DEPRECATED, QAPI_UNSTABLE } QapiSpecialFeature;

typedef struct QEnumLookup {
    const char *const *array;
    const uint64_t *features; /* NULL if no value has any */
    int size;
} QEnumLookup;

/* The name of a value, or NULL if the enum has no such value. */
const char *qapi_enum_lookup(const QEnumLookup *lookup, int value);

/* The value of a name. Gives fallback for NULL and, with an error, for an unknown name. */
int qapi_enum_parse(const QEnumLookup *lookup, const char *name, int fallback, Error **errp);

/* Reads on, yes, true or y, and off, no, false or n. The name is for the error. */
bool qapi_bool_parse(const char *name, const char *text, bool *value, Error **errp);

size_t qapi_list_length(const void *list);
void *qapi_list_node(size_t size, void *next);

/* Adds a value at the front. The element must not refer to the list. */
#define QAPI_LIST_PREPEND(list, element) \
    do { \
        (list) = QAPI_CAST_LIKE(list, qapi_list_node(sizeof(*(list)), (list))); \
        (list)->value = (element); \
    } while (0)

/* Adds a value at the end. Start with "tail = &list". */
#define QAPI_LIST_APPEND(tail, element) \
    do { \
        *(tail) = QAPI_CAST_LIKE(*(tail), qapi_list_node(sizeof(**(tail)), NULL)); \
        (*(tail))->value = (element); \
        (tail) = &(*(tail))->next; \
    } while (0)

#define QAPI_LIST_LENGTH(list) qapi_list_length(list)

QAPI_END_DECLS

#endif

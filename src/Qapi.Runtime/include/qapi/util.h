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
q_api const char *qapi_enum_lookup(const QEnumLookup *lookup, int value);

/* The value of a name. Gives fallback for NULL and, with an error, for an unknown name. */
q_api int qapi_enum_parse(const QEnumLookup *lookup, const char *name, int fallback, Error **errp);

/* Reads on, yes, true or y, and off, no, false or n. The name is for the error. */
q_api bool qapi_bool_parse(const char *name, const char *text, bool *value, Error **errp);

q_api size_t qapi_list_length(const void *list);
q_api void *qapi_list_node(size_t size, void *next);

/*
 * QAPI_LIST_PREPEND(list, element) adds a value at the front. QAPI_LIST_APPEND(tail, element) adds
 * one at the end; start with "tail = &list". Both compute the element before they change the list.
 */
#ifdef q_like
#define QAPI_LIST_PREPEND(list, element) \
    do { \
        q_like(list) q_node = QAPI_CAST_LIKE(list, qapi_malloc0(sizeof(*(list)))); \
\
        q_node->value = (element); \
        q_node->next = (list); \
        (list) = q_node; \
    } while (0)
#else
/* Without a way to name the node's type, the element waits in a union. */
typedef union q_element {
    bool flag;
    uint8_t u8;
    uint16_t u16;
    uint32_t u32;
    uint64_t u64;
    double real;
    const void *pointer;
} q_element;

static inline q_element q_hold_flag(bool value, size_t size)
{
    return (void)size, (q_element){ .flag = value };
}

static inline q_element q_hold_real(double value, size_t size)
{
    return (void)size, (q_element){ .real = value };
}

static inline q_element q_hold_pointer(const void *value, size_t size)
{
    return (void)size, (q_element){ .pointer = value };
}

static inline q_element q_hold_unsigned(uint64_t value, size_t size)
{
    return size == sizeof(uint8_t)    ? (q_element){ .u8 = (uint8_t)value }
           : size == sizeof(uint16_t) ? (q_element){ .u16 = (uint16_t)value }
           : size == sizeof(uint32_t) ? (q_element){ .u32 = (uint32_t)value }
                                      : (q_element){ .u64 = value };
}

static inline q_element q_hold_signed(int64_t value, size_t size)
{
    return q_hold_unsigned((uint64_t)value, size);
}

/* clang-format off */
#define q_holder(model) _Generic((model), \
    bool: q_hold_flag, double: q_hold_real, default: q_hold_pointer, \
    int8_t: q_hold_signed, int16_t: q_hold_signed, int32_t: q_hold_signed, int64_t: q_hold_signed, \
    uint8_t: q_hold_unsigned, uint16_t: q_hold_unsigned, uint32_t: q_hold_unsigned, \
    uint64_t: q_hold_unsigned)
/* clang-format on */

#define QAPI_LIST_PREPEND(list, element) \
    do { \
        q_element q_held = q_holder((list)->value)((element), sizeof((list)->value)); \
\
        (list) = qapi_list_node(sizeof(*(list)), (list)); \
        for (size_t q_at = 0; q_at < sizeof((list)->value); q_at++) { \
            ((unsigned char *)&(list)->value)[q_at] = ((unsigned char *)&q_held)[q_at]; \
        } \
    } while (0)
#endif

#define QAPI_LIST_APPEND(tail, element) \
    do { \
        *(tail) = NULL; \
        QAPI_LIST_PREPEND(*(tail), element); \
        (tail) = &(*(tail))->next; \
    } while (0)

#define QAPI_LIST_LENGTH(list) qapi_list_length(list)

QAPI_END_DECLS

#endif

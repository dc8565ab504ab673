/*
 * JSON values, with reference counts. A constructor gives one reference. A container takes over
 * the reference that it is given, and a getter lends one. The counts are not atomic, so a value
 * belongs to one thread at a time; qobject_clone() makes a copy that shares nothing.
 */
#ifndef QAPI_RUNTIME_QOBJECT_H
#define QAPI_RUNTIME_QOBJECT_H

#include "../qapi-builtin-types.h"
#include "base.h"

QAPI_BEGIN_DECLS

typedef struct QDictEntry QDictEntry;
typedef struct QListEntry QListEntry;

/* The fields of all these structs are private. */
typedef struct QObjectBase {
    QType type;
    size_t references;
} QObjectBase;

struct QObject {
    QObjectBase base;
};

struct QNull {
    QObjectBase base;
};

struct QBool {
    QObjectBase base;
    bool value;
};

typedef enum QNumKind {
    QNUM_I64,
    QNUM_U64, /* only above INT64_MAX */
    QNUM_DOUBLE
} QNumKind;

struct QNum {
    QObjectBase base;
    QNumKind kind;
    union {
        int64_t i64;
        uint64_t u64;
        double dbl;
    } u;
};

struct QString {
    QObjectBase base;
    const char *string;
};

struct QList {
    QObjectBase base;
    size_t size;
    QListEntry *first;
    QListEntry *last;
};

struct QDict {
    QObjectBase base;
    size_t size;
    size_t next_ordinal;
    QDictEntry *root;
    QDictEntry *first;
    QDictEntry *last;
};

/* Any kind of value, or a null pointer to one, as a QObject. */
#define QOBJECT(value) ((void)sizeof((value)->base.references), (QObject *)(value))

#define QTYPE_CAST_TO_QNull QTYPE_QNULL
#define QTYPE_CAST_TO_QNum QTYPE_QNUM
#define QTYPE_CAST_TO_QString QTYPE_QSTRING
#define QTYPE_CAST_TO_QDict QTYPE_QDICT
#define QTYPE_CAST_TO_QList QTYPE_QLIST
#define QTYPE_CAST_TO_QBool QTYPE_QBOOL

/* The value as the given kind, such as QDict. NULL if it is NULL or of another kind. */
#define qobject_to(kind, value) ((kind *)qobject_check_type((value), QTYPE_CAST_TO_##kind))

/* Both take any kind of value, and NULL. */
#define qobject_ref(value) QAPI_CAST_LIKE(value, qobject_ref_impl(QOBJECT(value)))
#define qobject_unref(value) qobject_unref_impl(QOBJECT(value))

q_api void *qobject_check_type(const QObject *value, QType type);
q_api void *qobject_ref_impl(QObject *value);
q_api void qobject_unref_impl(QObject *value);
q_api QType qobject_type(const QObject *value);
q_api QObject *qobject_clone(const QObject *value);

/* An integer never equals a double. The order of an object's members does not matter. */
q_api bool qobject_is_equal(const QObject *x, const QObject *y);

q_api QNull *qnull(void);

q_api QBool *qbool_from_bool(bool value);
q_api bool qbool_get_bool(const QBool *value);

q_api QNum *qnum_from_int(int64_t value);
q_api QNum *qnum_from_uint(uint64_t value);
q_api QNum *qnum_from_double(double value);
q_api bool qnum_get_try_int(const QNum *number, int64_t *value);
q_api bool qnum_get_try_uint(const QNum *number, uint64_t *value);
q_api int64_t qnum_get_int(const QNum *number);   /* aborts unless it is such an integer */
q_api uint64_t qnum_get_uint(const QNum *number); /* likewise */
q_api double qnum_get_double(const QNum *number);
q_api char *qnum_to_string(const QNum *number);

/* Strings are UTF-8, with U+0000 stored as the bytes C0 80. */
q_api QString *qstring_new(void);
q_api QString *qstring_from_str(const char *text);
q_api QString *qstring_from_substr(const char *text, size_t start, size_t end);
q_api const char *qstring_get_str(const QString *string);

q_api QList *qlist_new(void);
q_api QList *qlist_copy(const QList *list); /* shares the elements */
q_api void qlist_append_obj(QList *list, QObject *value);
q_api void qlist_append_bool(QList *list, bool value);
q_api void qlist_append_int(QList *list, int64_t value);
q_api void qlist_append_null(QList *list);
q_api void qlist_append_str(QList *list, const char *value);
q_api QObject *qlist_pop(QList *list); /* removes the first element, and hands it over */
q_api QObject *qlist_peek(const QList *list);
q_api int qlist_empty(const QList *list);
q_api size_t qlist_size(const QList *list);
q_api const QListEntry *qlist_first(const QList *list);
q_api const QListEntry *qlist_next(const QListEntry *entry);
q_api QObject *qlist_entry_obj(const QListEntry *entry);

#define qlist_append(list, value) qlist_append_obj((list), QOBJECT(value))
#define QLIST_FOREACH_ENTRY(list, entry) \
    for ((entry) = qlist_first(list); (entry); (entry) = qlist_next(entry))

/* An object keeps its members in the order in which they were added. */
q_api QDict *qdict_new(void);
q_api QDict *qdict_clone_shallow(const QDict *dict);
q_api size_t qdict_size(const QDict *dict);
q_api void qdict_put_obj(QDict *dict, const char *key, QObject *value);
q_api void qdict_put_bool(QDict *dict, const char *key, bool value);
q_api void qdict_put_int(QDict *dict, const char *key, int64_t value);
q_api void qdict_put_null(QDict *dict, const char *key);
q_api void qdict_put_str(QDict *dict, const char *key, const char *value);
q_api void qdict_del(QDict *dict, const char *key);
q_api int qdict_haskey(const QDict *dict, const char *key);
q_api const QDictEntry *qdict_first(const QDict *dict);
q_api const QDictEntry *qdict_next(const QDict *dict, const QDictEntry *entry);
q_api const char *qdict_entry_key(const QDictEntry *entry);
q_api QObject *qdict_entry_value(const QDictEntry *entry);

#define qdict_put(dict, key, value) qdict_put_obj((dict), (key), QOBJECT(value))

/* For a member that is absent or of another kind, these give NULL or the fallback. */
q_api QObject *qdict_get(const QDict *dict, const char *key);
q_api QDict *qdict_get_qdict(const QDict *dict, const char *key);
q_api QList *qdict_get_qlist(const QDict *dict, const char *key);
q_api const char *qdict_get_try_str(const QDict *dict, const char *key);
q_api int64_t qdict_get_try_int(const QDict *dict, const char *key, int64_t fallback);
q_api bool qdict_get_try_bool(const QDict *dict, const char *key, bool fallback);

/* These abort instead, so they are not for a client's input. */
q_api const char *qdict_get_str(const QDict *dict, const char *key);
q_api int64_t qdict_get_int(const QDict *dict, const char *key);
q_api uint64_t qdict_get_uint(const QDict *dict, const char *key);
q_api double qdict_get_double(const QDict *dict, const char *key);
q_api bool qdict_get_bool(const QDict *dict, const char *key);

QAPI_END_DECLS

#endif

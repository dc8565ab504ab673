/* What generated functions call. The part between the marks is also used inside QEMU. */
#ifndef QAPI_RUNTIME_WALKER_H
#define QAPI_RUNTIME_WALKER_H

#include "descriptor.h"

/*
 * Brackets generated functions that only pass their arguments on. GCC makes the same code of them
 * at -O1 with tail calls as at -O2, and sooner. In a unity source they are most of the work, which
 * is what its user wants to save, so there they are not optimised at all.
 */
#if defined(__GNUC__) && !defined(__clang__) && defined(__OPTIMIZE__) && !defined(__OPTIMIZE_SIZE__)
#ifdef q_is_unity
#define QAPI_BEGIN_GLUE _Pragma("GCC push_options") _Pragma("GCC optimize(\"O0\")")
#else
#define QAPI_BEGIN_GLUE \
    _Pragma("GCC push_options") _Pragma("GCC optimize(\"O1\", \"optimize-sibling-calls\")")
#endif
#define QAPI_END_GLUE _Pragma("GCC pop_options")
#else
#define QAPI_BEGIN_GLUE
#define QAPI_END_GLUE
#endif

QAPI_BEGIN_DECLS

/* BEGIN SHARED */
/*
 * Visits the value in a slot: a pointer for objects, alternates and lists. A failed input visit
 * frees what it built. The type comes last, so that a generated caller is a single jump.
 */
q_api bool qapi_visit(Visitor *v, const char *name, void *slot, Error **errp, const QapiType *type);

q_api bool qapi_visit_members(Visitor *v, void *object, Error **errp, const QapiType *type);

/* Frees an object, an alternate or a list, or does nothing for NULL. */
q_api void qapi_release(void *value, const QapiType *type);

/* Frees what the value in a slot owns, whatever its kind. */
q_api void qapi_release_slot(const void *slot, const QapiType *type);

/* The caller names the visitor's constructor, as some QEMU programs are linked without QMP's. */
typedef Visitor *QapiInputFactory(QObject *value);
typedef Visitor *QapiOutputFactory(QObject **result);

/* The arguments of a command that has none. */
extern q_api const QapiType qapi_no_arguments;

/* A command's arguments, for qapi_end_command(). NULL after an error. */
q_api void *qapi_read_arguments(QapiInputFactory *factory, QDict *args, const QapiType *type,
                                Error **errp);

/* Turns a handler's result into JSON and frees it, unless *err says that the handler failed. */
q_api void qapi_write_result(QapiOutputFactory *factory, void *slot, const QapiType *type,
                             QObject **ret, Error **err);

/* Frees a command's arguments, and passes its handler's error on. */
q_api void qapi_end_command(void *arguments, const QapiType *type, Error *err, Error **errp);

/* Adds "data" to an event, unless it would be empty. */
q_api void qapi_write_event_data(QapiOutputFactory *factory, void *data, const QapiType *type,
                                 QDict *event);
/* END SHARED */

/* NAME_str() in a client, where an enum may hold its __MAX. */
static inline const char *q_enum_name(const QEnumLookup *lookup, int value)
{
    return value == lookup->size ? "(unknown)" : qapi_enum_lookup(lookup, value);
}

QAPI_END_DECLS

#endif

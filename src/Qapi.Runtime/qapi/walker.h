/* What generated functions call. The part between the marks is also used inside QEMU. */
#ifndef QAPI_RUNTIME_WALKER_H
#define QAPI_RUNTIME_WALKER_H

#include "descriptor.h"

QAPI_BEGIN_DECLS

/* BEGIN SHARED */
/*
 * Visits the value in a slot: a pointer for objects, alternates and lists. A failed input visit
 * frees what it built. The type comes last, so that a generated caller is a single jump.
 */
bool qapi_visit(Visitor *v, const char *name, void *slot, Error **errp, const QapiType *type);

bool qapi_visit_members(Visitor *v, void *object, Error **errp, const QapiType *type);

/* Frees an object, an alternate or a list, or does nothing for NULL. */
void qapi_release(void *value, const QapiType *type);

/* The caller names the visitor's constructor, as some QEMU programs are linked without QMP's. */
typedef Visitor *QapiInputFactory(QObject *value);
typedef Visitor *QapiOutputFactory(QObject **result);

/* The arguments of a command that has none. */
extern const QapiType qapi_no_arguments;

/* A command's arguments, for qapi_release(). NULL after an error. */
void *qapi_read_arguments(QapiInputFactory *factory, QDict *args, const QapiType *type,
                          Error **errp);

/* Turns a handler's result into JSON and frees it, unless *err says that the handler failed. */
void qapi_write_result(QapiOutputFactory *factory, void *slot, const QapiType *type, QObject **ret,
                       Error **err);

/* Adds "data" to an event, unless it would be empty. */
void qapi_write_event_data(QapiOutputFactory *factory, void *data, const QapiType *type,
                           QDict *event);
/* END SHARED */

QAPI_END_DECLS

#endif

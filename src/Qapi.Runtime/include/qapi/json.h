/* JSON text. */
#ifndef QAPI_RUNTIME_JSON_H
#define QAPI_RUNTIME_JSON_H

#include <stdarg.h>

#include "base.h"

#define QAPI_MAX_MESSAGE_SIZE ((size_t)64 << 20)
#define QAPI_MAX_VALUES ((size_t)2 << 20)

/* Define it for every source to take another depth. Depth costs no stack. */
#ifndef QAPI_MAX_NESTING
#define QAPI_MAX_NESTING 1024
#endif

QAPI_BEGIN_DECLS

/* Reads one value from UTF-8. Strings may also stand in single quotes. */
q_api QObject *qobject_from_json(const char *text, Error **errp);

/*
 * Reads a format of the program's own, and aborts if it is not JSON. Outside strings it may have
 * %s for a string, %d and %u with l, ll, z or j for an integer, %i for a boolean, %f for a double,
 * and %p for a QObject, which is taken over. Inside a string, %% is a '%'.
 */
q_api QObject *qobject_from_jsonf(const char *format, ...) QAPI_PRINTF(1, 2);
q_api QObject *qobject_from_vjsonf_nofail(const char *format, va_list arguments) QAPI_PRINTF(1, 0);

/* The same under QEMU's later name, and for a format that must be an object. */
#define qobject_from_jsonf_nofail(...) qobject_from_jsonf(__VA_ARGS__)
q_api QDict *qdict_from_jsonf_nofail(const char *format, ...) QAPI_PRINTF(1, 2);

/*
 * Writes ASCII, for the caller to free(). Bytes that are not UTF-8 become U+FFFD, and a number
 * that is not finite becomes null. Pretty text has a line for each item, down to 24 levels.
 */
q_api char *qapi_json_format(const QObject *value, bool pretty);

QAPI_END_DECLS

#endif

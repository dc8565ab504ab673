/* JSON text. */
#ifndef QAPI_RUNTIME_JSON_H
#define QAPI_RUNTIME_JSON_H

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
 * Writes ASCII, for the caller to free(). Bytes that are not UTF-8 become U+FFFD, and a number
 * that is not finite becomes null. Pretty text has a line for each item, down to 24 levels.
 */
q_api char *qapi_json_format(const QObject *value, bool pretty);

QAPI_END_DECLS

#endif

/*
 * C values straight from and to JSON text, with no JSON value in between.
 *
 * The quick functions know only success. Whatever they decline, be it faulty, rare or very deep,
 * goes through the visitors, which so remain the one source of every rule's error message.
 */
#ifndef QAPI_RUNTIME_TYPED_H
#define QAPI_RUNTIME_TYPED_H

#include "../json/tape.h"
#include "budget.h"
#include "cursor.h"

/* The quick functions recurse, and so decline a value with more levels than this. */
enum { QAPI_QUICK_DEPTH = 32 };

/* The slot starts as zeros. It owns nothing after false. */
q_private bool qapi_quick_read(const QapiToken *token, void *slot, const QapiType *type,
                               const QapiPolicy *policy, size_t budget);

/* After false, a part of the text has been written. */
q_private bool qapi_quick_write(QapiBuffer *out, const void *slot, const QapiType *type,
                                const QapiPolicy *policy);

/* The slot starts as zeros, and owns nothing after an error. */
q_private bool qapi_read_typed(const QapiToken *token, void *slot, const QapiType *type,
                               const QapiPolicy *policy, Error **errp);

/* Writes on one line, or after an error not at all. */
q_private bool qapi_write_typed(QapiBuffer *out, const void *slot, const QapiType *type,
                                const QapiPolicy *policy, Error **errp);

#endif

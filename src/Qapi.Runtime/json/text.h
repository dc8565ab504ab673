/* JSON text, for the rest of the runtime. */
#ifndef QAPI_RUNTIME_JSON_INTERNAL_H
#define QAPI_RUNTIME_JSON_INTERNAL_H

#include "../base/buffer.h"
#include "qapi/json.h"
#include "qapi/qobject.h"

/* The text of a QLitObject may have trailing commas in arrays, and any number of values. */
q_private QObject *qapi_json_read(const char *text, bool is_literal, Error **errp);

q_private void qapi_json_write(QapiBuffer *out, const QObject *value, bool pretty);

static inline bool qapi_json_is_space(int c)
{
    return c == ' ' || c == '\n' || c == '\r' || c == '\t';
}

#endif

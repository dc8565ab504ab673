/* JSON text, for the rest of the runtime. */
#ifndef QAPI_RUNTIME_JSON_INTERNAL_H
#define QAPI_RUNTIME_JSON_INTERNAL_H

#include "../base/buffer.h"
#include "qapi/json.h"
#include "qapi/qobject.h"

q_private void qapi_json_write(QapiBuffer *out, const QObject *value, bool pretty);
q_private void qapi_json_write_string(QapiBuffer *out, const char *text);

/* Writes null for a number that is not finite. */
q_private void qapi_json_write_double(QapiBuffer *out, double value);

static inline bool qapi_json_is_space(int c)
{
    return c == ' ' || c == '\n' || c == '\r' || c == '\t';
}

#endif

/* A JSON value that is a constant of the program, as the introspection data is. */
#ifndef QAPI_RUNTIME_QLIT_H
#define QAPI_RUNTIME_QLIT_H

#include "base.h"

QAPI_BEGIN_DECLS

typedef struct QLitObject {
    /*
     * The JSON text in pieces, ended by NULL, since compilers limit the length of a string. An
     * array may end with a comma, so that #if can drop any element.
     */
    const char *const *pieces;
} QLitObject;

/* A new value. Aborts if the text is not JSON. */
q_api QObject *qobject_from_qlit(const QLitObject *literal);

q_api bool qlit_equal_qobject(const QLitObject *literal, const QObject *value);

QAPI_END_DECLS

#endif

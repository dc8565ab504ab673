#include "tape.h"

#include "qapi/qlit.h"

QObject *qobject_from_qlit(const QLitObject *literal)
{
    QapiBuffer joined = { 0 };
    QObject *value;
    char *text;

    for (const char *const *piece = literal->pieces; *piece; piece++) {
        qapi_buffer_add(&joined, *piece);
    }
    text = qapi_buffer_take(&joined);
    value = qapi_json_read(text, (QapiJsonLimits){ SIZE_MAX, SIZE_MAX, true }, &error_abort);
    free(text);
    return value;
}

bool qlit_equal_qobject(const QLitObject *literal, const QObject *value)
{
    QObject *own = qobject_from_qlit(literal);
    bool equal = qobject_is_equal(own, value);

    qobject_unref(own);
    return equal;
}

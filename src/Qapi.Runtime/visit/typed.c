#include "typed.h"

static const QapiPolicy no_policy = { false, false, false, false };

bool qapi_read_typed(const QapiToken *token, void *slot, const QapiType *type,
                     const QapiPolicy *policy, Error **errp)
{
    QObject *json;
    bool ok;

    if (qapi_quick_read(token, slot, type, policy, SIZE_MAX)) {
        return true;
    }
    json = qapi_token_value(token, errp);
    ok = json && qapi_visit_within(json, slot, type, policy, SIZE_MAX, errp);
    qobject_unref(json);
    return ok;
}

bool qapi_write_typed(QapiBuffer *out, const void *slot, const QapiType *type,
                      const QapiPolicy *policy, Error **errp)
{
    size_t start = out->length;
    QObject *json;
    Visitor *v;
    bool ok;

    if (qapi_quick_write(out, slot, type, policy)) {
        return true;
    }
    out->length = start;
    v = qobject_output_visitor_new(&json);
    visit_set_policy(v, policy);
    ok = qapi_visit(v, NULL, (void *)slot, errp, type);
    if (ok) {
        visit_complete(v, &json);
        qapi_json_write(out, json, false);
    }
    visit_free(v);
    qobject_unref(json);
    return ok;
}

void *qapi_from_json(const QapiType *type, const char *text, Error **errp)
{
    QapiTape tape;
    const QapiToken *token = qapi_tape_read(&tape, text, QAPI_USUAL_LIMITS, errp);
    void *value = NULL;

    if (token) {
        qapi_read_typed(token, &value, type, &no_policy, errp);
    }
    qapi_tape_clear(&tape);
    return value;
}

char *qapi_to_json(const QapiType *type, const void *value)
{
    QapiBuffer out = { 0 };

    if (qapi_write_typed(&out, &value, type, &no_policy, NULL)) {
        return qapi_buffer_take(&out);
    }
    free(out.data);
    return NULL;
}

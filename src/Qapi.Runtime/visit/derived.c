/* The types that no visitor sees itself: narrow integers and enums. */
#include "visit.h"

/* More values than this are not listed in an error. */
enum { MOST_VALUES_SHOWN = 8 };

bool visit_type_int(Visitor *v, const char *name, int64_t *obj, Error **errp)
{
    return visit_type_int64(v, name, obj, errp);
}

static bool visit_signed(Visitor *v, const char *name, int64_t *value, int64_t max, Error **errp)
{
    if (!visit_type_int64(v, name, value, errp)) {
        return false;
    }
    return (*value >= -max - 1 && *value <= max) ||
           qapi_visitor_fail(v, name, errp, "must be from %" PRId64 " to %" PRId64, -max - 1, max);
}

static bool visit_unsigned(Visitor *v, const char *name, uint64_t *value, uint64_t max,
                           Error **errp)
{
    if (!visit_type_uint64(v, name, value, errp)) {
        return false;
    }
    return *value <= max || qapi_visitor_fail(v, name, errp, "must be from 0 to %" PRIu64, max);
}

/* Only input is stored, so that threads can read one value together. */
#define DEFINE_NARROW_VISIT(kind, wide, visit_wide, max) \
    bool visit_type_##kind(Visitor *v, const char *name, kind##_t *obj, Error **errp) \
    { \
        wide value = visit_is_input(v) ? 0 : (wide)*obj; \
        bool ok = visit_wide(v, name, &value, max, errp); \
\
        if (ok && visit_is_input(v)) { \
            *obj = (kind##_t)value; \
        } \
        return ok; \
    }

DEFINE_NARROW_VISIT(int8, int64_t, visit_signed, INT8_MAX)
DEFINE_NARROW_VISIT(int16, int64_t, visit_signed, INT16_MAX)
DEFINE_NARROW_VISIT(int32, int64_t, visit_signed, INT32_MAX)
DEFINE_NARROW_VISIT(uint8, uint64_t, visit_unsigned, UINT8_MAX)
DEFINE_NARROW_VISIT(uint16, uint64_t, visit_unsigned, UINT16_MAX)
DEFINE_NARROW_VISIT(uint32, uint64_t, visit_unsigned, UINT32_MAX)

static void report_unknown(Visitor *v, const char *name, const char *text,
                           const QEnumLookup *lookup, Error **errp)
{
    QapiBuffer buffer = { 0 };
    char *choices;

    for (int i = 0; i < lookup->size && lookup->size <= MOST_VALUES_SHOWN; i++) {
        const char *before = i == 0 ? "; use " : i == lookup->size - 1 ? " or " : ", ";

        qapi_buffer_printf(&buffer, "%s'%s'", before, lookup->array[i]);
    }
    choices = qapi_buffer_take(&buffer);
    qapi_visitor_fail(v, name, errp, "cannot be '%.200s'%s", text, choices);
    free(choices);
}

static bool read_enum(Visitor *v, const char *name, int *obj, const QEnumLookup *lookup,
                      Error **errp)
{
    const char *feature;
    char *text;
    int value;

    if (!visit_type_str(v, name, &text, errp)) {
        return false;
    }
    value = qapi_enum_parse(lookup, text, -1, NULL);
    if (value < 0) {
        report_unknown(v, name, text, lookup, errp);
    }
    free(text);
    if (value < 0) {
        return false;
    }
    feature = lookup->features ? qapi_policy_rejects(&v->policy, lookup->features[value]) : NULL;
    if (feature) {
        return qapi_visitor_fail(v, name, errp, "has the %s value '%s', and the policy rejects it",
                                 feature, lookup->array[value]);
    }
    qapi_put_enum(obj, value);
    return true;
}

bool visit_type_enum(Visitor *v, const char *name, int *obj, const QEnumLookup *lookup,
                     Error **errp)
{
    char *text;

    if (v->type != VISITOR_OUTPUT) {
        return !visit_is_input(v) || read_enum(v, name, obj, lookup, errp);
    }
    text = (char *)qapi_enum_lookup(lookup, qapi_enum_in(obj));
    return text ? visit_type_str(v, name, &text, errp)
                : qapi_visitor_fail(v, name, errp, "is %d, which is no value of its enum",
                                    qapi_enum_in(obj));
}

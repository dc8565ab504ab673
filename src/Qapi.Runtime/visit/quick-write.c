/* Writes C values as JSON text. */
#include "typed.h"

#include "../base/number.h"

static bool print_slot(QapiBuffer *out, const void *slot, const QapiType *type,
                       const QapiPolicy *policy, int depth);

/* A schema's names need no escapes. */
static inline void print_name(QapiBuffer *out, const char *before, const char *name,
                              const char *after)
{
    qapi_buffer_add(out, before);
    qapi_buffer_add(out, name);
    qapi_buffer_add(out, after);
}

static bool print_members(QapiBuffer *out, void *object, const QapiType *type,
                          const QapiPolicy *policy, int depth)
{
    QapiCursor cursor = qapi_cursor(object, type);
    bool is_first = true;

    qapi_buffer_put(out, '{');
    for (const QapiMember *member; (member = qapi_next_member(&cursor)) != NULL;) {
        if (!qapi_member_is_set(member, cursor.object) ||
            (member->features && qapi_policy_hides(policy, member->features))) {
            continue;
        }
        if (!is_first) {
            qapi_buffer_add(out, ", ");
        }
        is_first = false;
        print_name(out, "\"", member->name, "\": ");
        if (!print_slot(out, qapi_at(cursor.object, member->offset), member->type, policy, depth)) {
            return false;
        }
    }
    qapi_buffer_put(out, '}');
    return true;
}

static bool print_list(QapiBuffer *out, const void *node, const QapiType *type,
                       const QapiPolicy *policy, int depth)
{
    qapi_buffer_put(out, '[');
    while (node) {
        if (!print_slot(out, qapi_at(node, type->value_offset), type->element, policy, depth)) {
            return false;
        }
        node = qapi_pointer_in(node);
        if (node) {
            qapi_buffer_add(out, ", ");
        }
    }
    qapi_buffer_put(out, ']');
    return true;
}

static bool print_alternate(QapiBuffer *out, const void *alternate, const QapiType *type,
                            const QapiPolicy *policy, int depth)
{
    const QapiBranch *branch = qapi_held_branch(alternate, type->variants);
    void *value = branch ? qapi_at(alternate, branch->offset) : NULL;

    return branch && (branch->type->kind == QAPI_KIND_OBJECT
                          ? print_members(out, value, branch->type, policy, depth)
                          : print_slot(out, value, branch->type, policy, depth));
}

static void print_integer(QapiBuffer *out, const void *slot, QapiKind kind)
{
    if (kind < QAPI_KIND_UINT8) {
        qapi_format_int(out, kind == QAPI_KIND_INT8    ? *(const int8_t *)slot
                             : kind == QAPI_KIND_INT16 ? *(const int16_t *)slot
                             : kind == QAPI_KIND_INT32 ? *(const int32_t *)slot
                                                       : *(const int64_t *)slot);
    } else {
        qapi_format_uint(out, kind == QAPI_KIND_UINT8    ? *(const uint8_t *)slot
                              : kind == QAPI_KIND_UINT16 ? *(const uint16_t *)slot
                              : kind == QAPI_KIND_UINT32 ? *(const uint32_t *)slot
                                                         : *(const uint64_t *)slot);
    }
}

static bool print_slot(QapiBuffer *out, const void *slot, const QapiType *type,
                       const QapiPolicy *policy, int depth)
{
    const char *text;

    switch (type->kind) {
    case QAPI_KIND_STR:
        text = qapi_pointer_in(slot);
        qapi_json_write_string(out, text ? text : "");
        return true;
    case QAPI_KIND_ENUM:
        text = qapi_enum_lookup(type->lookup, qapi_enum_in(slot));
        print_name(out, "\"", text ? text : "", "\"");
        return text != NULL;
    case QAPI_KIND_BOOL:
        qapi_buffer_add(out, *(const bool *)slot ? "true" : "false");
        return true;
    case QAPI_KIND_NUMBER:
        qapi_json_write_double(out, *(const double *)slot);
        return true;
    case QAPI_KIND_NULL:
        qapi_buffer_add(out, "null");
        return true;
    case QAPI_KIND_ANY:
        qapi_json_write(out, qapi_pointer_in(slot), false);
        return qapi_pointer_in(slot) != NULL;
    case QAPI_KIND_LIST:
        return depth && print_list(out, qapi_pointer_in(slot), type, policy, depth - 1);
    case QAPI_KIND_OBJECT:
        return depth && qapi_pointer_in(slot) &&
               print_members(out, qapi_pointer_in(slot), type, policy, depth - 1);
    case QAPI_KIND_ALTERNATE:
        return depth && qapi_pointer_in(slot) &&
               print_alternate(out, qapi_pointer_in(slot), type, policy, depth - 1);
    default:
        print_integer(out, slot, type->kind);
        return true;
    }
}

bool qapi_quick_write(QapiBuffer *out, const void *slot, const QapiType *type,
                      const QapiPolicy *policy)
{
    return print_slot(out, slot, type, policy, QAPI_QUICK_DEPTH);
}

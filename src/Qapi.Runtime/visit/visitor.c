/* Passes each visit_ call to the visitor, and supplies what the visitor leaves out. */
#include "visit.h"

bool qapi_visitor_fail(Visitor *v, const char *name, Error **errp, const char *format, ...)
{
    char *path = v->path ? v->path(v, name) : qapi_strdup(name);
    QapiBuffer buffer = { 0 };
    va_list arguments;
    char *problem;

    va_start(arguments, format);
    qapi_buffer_vprintf(&buffer, format, arguments);
    va_end(arguments);
    problem = qapi_buffer_take(&buffer);
    if (name || (path && *path)) {
        error_setg(errp, "Parameter '%s' %s", path ? path : name, problem);
    } else {
        error_setg(errp, "The value %s", problem);
    }
    free(problem);
    free(path);
    return false;
}

static bool unsupported(Visitor *v, const char *name, const char *kind, Error **errp)
{
    return qapi_visitor_fail(v, name, errp, "is %s, which this visitor does not support", kind);
}

void visit_complete(Visitor *v, void *result)
{
    if (v->complete) {
        v->complete(v, result);
    }
}

void visit_free(Visitor *v)
{
    if (v && v->free) {
        (v->free)(v);
    }
}

bool visit_is_input(Visitor *v)
{
    return v->type == VISITOR_INPUT;
}

bool visit_is_dealloc(Visitor *v)
{
    return v->type == VISITOR_DEALLOC;
}

/*
 * Visitors, the user's too, reach a slot that holds a "Lamp *" as a "void **" or a "GenericList
 * **". An optimiser that sees both sides takes those for different memory, unless this stands
 * between.
 */
static void fence(void)
{
#if defined(__GNUC__) || defined(__clang__)
    __asm__ __volatile__("" : : : "memory");
#endif
}

static bool fenced(bool result)
{
    fence();
    return result;
}

/* Clears the slot for input, and refuses an empty one for output. */
static bool prepare_slot(Visitor *v, const char *name, void *slot, Error **errp)
{
    if (slot && visit_is_input(v)) {
        qapi_put_pointer(slot, NULL);
    } else if (slot && v->type == VISITOR_OUTPUT && !qapi_pointer_in(slot)) {
        return qapi_visitor_fail(v, name, errp, "is a null pointer");
    }
    return fenced(true);
}

static void end_with(void (*end)(Visitor *v, void **slot), Visitor *v, void **slot)
{
    if (end) {
        fence();
        end(v, slot);
        fence();
    }
}

bool visit_start_struct(Visitor *v, const char *name, void **obj, size_t size, Error **errp)
{
    return prepare_slot(v, name, obj, errp) &&
           (v->start_struct ? fenced(v->start_struct(v, name, obj, size, errp))
                            : unsupported(v, name, "an object", errp));
}

bool visit_check_struct(Visitor *v, Error **errp)
{
    return !v->check_struct || v->check_struct(v, errp);
}

void visit_end_struct(Visitor *v, void **obj)
{
    end_with(v->end_struct, v, obj);
}

bool visit_start_list(Visitor *v, const char *name, GenericList **list, size_t size, Error **errp)
{
    if (list && visit_is_input(v)) {
        qapi_put_pointer(list, NULL);
    }
    fence();
    return v->start_list ? fenced(v->start_list(v, name, list, size, errp))
                         : unsupported(v, name, "an array", errp);
}

GenericList *visit_next_list(Visitor *v, GenericList *tail, size_t size)
{
    GenericList *next;

    if (!v->next_list) {
        return qapi_pointer_in(tail);
    }
    fence();
    next = v->next_list(v, tail, size);
    fence();
    return next;
}

bool visit_check_list(Visitor *v, Error **errp)
{
    return !v->check_list || v->check_list(v, errp);
}

void visit_end_list(Visitor *v, void **list)
{
    end_with(v->end_list, v, list);
}

bool visit_start_alternate(Visitor *v, const char *name, GenericAlternate **obj, size_t size,
                           Error **errp)
{
    if (!prepare_slot(v, name, obj, errp)) {
        return false;
    }
    if (v->start_alternate) {
        return fenced(v->start_alternate(v, name, obj, size, errp));
    }
    return !visit_is_input(v) || unsupported(v, name, "an alternate", errp);
}

void visit_end_alternate(Visitor *v, void **obj)
{
    end_with(v->end_alternate, v, obj);
}

bool visit_optional(Visitor *v, const char *name, bool *present)
{
    if (v->optional) {
        v->optional(v, name, present);
    }
    return *present;
}

void visit_set_policy(Visitor *v, const QapiPolicy *policy)
{
    v->policy = *policy;
}

bool visit_policy_reject(Visitor *v, const char *name, uint64_t features, Error **errp)
{
    const char *feature;

    if (v->policy_reject) {
        return v->policy_reject(v, name, features, errp);
    }
    feature = visit_is_input(v) ? qapi_policy_rejects(&v->policy, features) : NULL;
    if (feature) {
        qapi_visitor_fail(v, name, errp, "is %s, and the policy rejects it", feature);
    }
    return feature != NULL;
}

bool visit_policy_skip(Visitor *v, const char *name, uint64_t features)
{
    if (v->policy_skip) {
        return v->policy_skip(v, name, features);
    }
    return v->type == VISITOR_OUTPUT && qapi_policy_hides(&v->policy, features);
}

bool visit_type_int64(Visitor *v, const char *name, int64_t *obj, Error **errp)
{
    return v->type_int64 ? v->type_int64(v, name, obj, errp)
                         : unsupported(v, name, "an integer", errp);
}

bool visit_type_uint64(Visitor *v, const char *name, uint64_t *obj, Error **errp)
{
    return v->type_uint64 ? v->type_uint64(v, name, obj, errp)
                          : unsupported(v, name, "an unsigned integer", errp);
}

bool visit_type_size(Visitor *v, const char *name, uint64_t *obj, Error **errp)
{
    return v->type_size ? v->type_size(v, name, obj, errp) : visit_type_uint64(v, name, obj, errp);
}

bool visit_type_bool(Visitor *v, const char *name, bool *obj, Error **errp)
{
    return v->type_bool ? v->type_bool(v, name, obj, errp)
                        : unsupported(v, name, "a boolean", errp);
}

bool visit_type_number(Visitor *v, const char *name, double *obj, Error **errp)
{
    return v->type_number ? v->type_number(v, name, obj, errp)
                          : unsupported(v, name, "a number", errp);
}

bool visit_type_str(Visitor *v, const char *name, char **obj, Error **errp)
{
    if (visit_is_input(v)) {
        *obj = NULL;
    }
    return v->type_str ? v->type_str(v, name, obj, errp) : unsupported(v, name, "a string", errp);
}

bool visit_type_any(Visitor *v, const char *name, QObject **obj, Error **errp)
{
    if (visit_is_input(v)) {
        *obj = NULL;
    }
    return v->type_any ? v->type_any(v, name, obj, errp)
                       : unsupported(v, name, "of type 'any'", errp);
}

bool visit_type_null(Visitor *v, const char *name, QNull **obj, Error **errp)
{
    if (visit_is_input(v)) {
        *obj = NULL;
    }
    return v->type_null ? v->type_null(v, name, obj, errp) : unsupported(v, name, "null", errp);
}

/* The two visitors that only follow pointers: one frees what they point to, and one copies it. */
#include "visit.h"

static bool pass(Visitor *v, const char *name, const void *obj, Error **errp)
{
    (void)v, (void)name, (void)obj, (void)errp;
    return true;
}

static bool pass_int64(Visitor *v, const char *name, int64_t *obj, Error **errp)
{
    return pass(v, name, obj, errp);
}

static bool pass_uint64(Visitor *v, const char *name, uint64_t *obj, Error **errp)
{
    return pass(v, name, obj, errp);
}

static bool pass_bool(Visitor *v, const char *name, bool *obj, Error **errp)
{
    return pass(v, name, obj, errp);
}

static bool pass_number(Visitor *v, const char *name, double *obj, Error **errp)
{
    return pass(v, name, obj, errp);
}

static bool pass_null(Visitor *v, const char *name, QNull **obj, Error **errp)
{
    return pass(v, name, obj, errp);
}

static bool pass_struct(Visitor *v, const char *name, void **obj, size_t size, Error **errp)
{
    (void)size;
    return pass(v, name, obj, errp);
}

static bool pass_list(Visitor *v, const char *name, GenericList **list, size_t size, Error **errp)
{
    (void)size;
    return pass(v, name, list, errp);
}

static void destroy(Visitor *v)
{
    free(v);
}

static Visitor *new_passive_visitor(VisitorType type)
{
    static const Visitor fresh = {
        .start_struct = pass_struct,
        .start_list = pass_list,
        .type_int64 = pass_int64,
        .type_uint64 = pass_uint64,
        .type_bool = pass_bool,
        .type_number = pass_number,
        .type_null = pass_null,
        .free = destroy,
    };
    Visitor *v = qapi_memdup(&fresh, sizeof(fresh));

    v->type = type;
    return v;
}

static void free_block(Visitor *v, void **obj)
{
    (void)v;
    if (obj) {
        free(*obj);
    }
}

static GenericList *free_node(Visitor *v, GenericList *tail, size_t size)
{
    GenericList *next = tail->next;

    (void)v, (void)size;
    free(tail);
    return next;
}

static bool free_str(Visitor *v, const char *name, char **obj, Error **errp)
{
    free(*obj);
    return pass(v, name, NULL, errp);
}

static bool free_any(Visitor *v, const char *name, QObject **obj, Error **errp)
{
    qobject_unref(*obj);
    return pass(v, name, NULL, errp);
}

Visitor *qapi_dealloc_visitor_new(void)
{
    Visitor *v = new_passive_visitor(VISITOR_DEALLOC);

    v->end_struct = free_block;
    v->end_alternate = free_block;
    v->next_list = free_node;
    v->type_str = free_str;
    v->type_any = free_any;
    return v;
}

static bool copy_struct(Visitor *v, const char *name, void **obj, size_t size, Error **errp)
{
    if (obj) {
        *obj = qapi_memdup(*obj, size);
    }
    return pass(v, name, obj, errp);
}

static bool copy_list(Visitor *v, const char *name, GenericList **list, size_t size, Error **errp)
{
    return copy_struct(v, name, (void **)list, size, errp);
}

static bool copy_alternate(Visitor *v, const char *name, GenericAlternate **obj, size_t size,
                           Error **errp)
{
    return copy_struct(v, name, (void **)obj, size, errp);
}

static GenericList *copy_node(Visitor *v, GenericList *tail, size_t size)
{
    (void)v;
    tail->next = qapi_memdup(tail->next, size);
    return tail->next;
}

static bool copy_str(Visitor *v, const char *name, char **obj, Error **errp)
{
    *obj = qapi_strdup(*obj ? *obj : "");
    return pass(v, name, obj, errp);
}

static bool copy_any(Visitor *v, const char *name, QObject **obj, Error **errp)
{
    *obj = qobject_clone(*obj);
    return pass(v, name, obj, errp);
}

Visitor *qapi_clone_visitor_new(void)
{
    Visitor *v = new_passive_visitor(VISITOR_CLONE);

    v->start_struct = copy_struct;
    v->start_list = copy_list;
    v->start_alternate = copy_alternate;
    v->next_list = copy_node;
    v->type_str = copy_str;
    v->type_any = copy_any;
    return v;
}

void *qapi_clone(const QapiType *type, const void *source)
{
    Visitor *v = qapi_clone_visitor_new();
    void *copy = (void *)source;

    qapi_visit(v, NULL, &copy, &error_abort, type);
    visit_free(v);
    return copy;
}

void qapi_clone_members(const QapiType *type, void *target, const void *source)
{
    Visitor *v = qapi_clone_visitor_new();

    memmove(target, source, type->size);
    qapi_visit_members(v, target, &error_abort, type);
    visit_free(v);
}

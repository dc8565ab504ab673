/* Builds JSON values from C values. */
#include "visit.h"
#include "path.h"

typedef struct JsonOutput {
    Visitor visitor;
    QObject *root;
    QObject **open; /* the objects and arrays that are being filled, outermost first */
    size_t depth;
    size_t capacity;
} JsonOutput;

/* Each open container is the last item of the one before it. */
static char *json_out_path(Visitor *v, const char *name)
{
    JsonOutput *output = (JsonOutput *)v;
    QapiBuffer text = { 0 };

    for (size_t i = 0; i < output->depth; i++) {
        const QList *list = qobject_to(QList, output->open[i]);
        bool is_innermost = i + 1 == output->depth;

        if (list) {
            qapi_path_add_index(&text, is_innermost ? list->size : list->size - 1);
        } else {
            qapi_path_add_name(&text, is_innermost ? name : ((QDict *)output->open[i])->last->key);
        }
    }
    qapi_path_add_name(&text, output->depth ? NULL : name);
    return qapi_buffer_take(&text);
}

static bool add(Visitor *v, const char *name, QObject *value, Error **errp)
{
    JsonOutput *output = (JsonOutput *)v;
    QObject *parent = output->depth ? output->open[output->depth - 1] : NULL;

    if (!parent) {
        qobject_unref(output->root);
        output->root = value;
    } else if (parent->base.type == QTYPE_QLIST) {
        qlist_append_obj((QList *)parent, value);
    } else if (name) {
        qdict_put_obj((QDict *)parent, name, value);
    } else {
        qobject_unref(value);
        return qapi_visitor_fail(v, name, errp, "has a member without a name");
    }
    return true;
}

static bool json_out_push(Visitor *v, const char *name, QObject *container, Error **errp)
{
    JsonOutput *output = (JsonOutput *)v;

    if (!add(v, name, container, errp)) {
        return false;
    }
    output->open =
        qapi_make_room(output->open, output->depth, &output->capacity, sizeof(QObject *));
    output->open[output->depth++] = container;
    return true;
}

static void json_out_pop(Visitor *v, void **obj)
{
    (void)obj;
    ((JsonOutput *)v)->depth--;
}

static bool json_out_start_struct(Visitor *v, const char *name, void **obj, size_t size,
                                  Error **errp)
{
    (void)obj, (void)size;
    return json_out_push(v, name, QOBJECT(qdict_new()), errp);
}

static bool json_out_start_list(Visitor *v, const char *name, GenericList **list, size_t size,
                                Error **errp)
{
    (void)list, (void)size;
    return json_out_push(v, name, QOBJECT(qlist_new()), errp);
}

static bool json_out_int64(Visitor *v, const char *name, int64_t *obj, Error **errp)
{
    return add(v, name, QOBJECT(qnum_from_int(*obj)), errp);
}

static bool json_out_uint64(Visitor *v, const char *name, uint64_t *obj, Error **errp)
{
    return add(v, name, QOBJECT(qnum_from_uint(*obj)), errp);
}

static bool json_out_number(Visitor *v, const char *name, double *obj, Error **errp)
{
    return add(v, name, QOBJECT(qnum_from_double(*obj)), errp);
}

static bool json_out_bool(Visitor *v, const char *name, bool *obj, Error **errp)
{
    return add(v, name, QOBJECT(qbool_from_bool(*obj)), errp);
}

static bool json_out_str(Visitor *v, const char *name, char **obj, Error **errp)
{
    return add(v, name, QOBJECT(qstring_from_str(*obj ? *obj : "")), errp);
}

static bool json_out_any(Visitor *v, const char *name, QObject **obj, Error **errp)
{
    return *obj ? add(v, name, qobject_ref(*obj), errp)
                : qapi_visitor_fail(v, name, errp, "is a null pointer");
}

static bool json_out_null(Visitor *v, const char *name, QNull **obj, Error **errp)
{
    (void)obj;
    return add(v, name, QOBJECT(qnull()), errp);
}

static void json_out_complete(Visitor *v, void *result)
{
    *(QObject **)result = qobject_ref(((JsonOutput *)v)->root);
}

static void json_out_destroy(Visitor *v)
{
    JsonOutput *output = (JsonOutput *)v;

    qobject_unref(output->root);
    free(output->open);
    free(output);
}

Visitor *qobject_output_visitor_new(QObject **result)
{
    static const JsonOutput fresh = {
        .visitor = {
            .type = VISITOR_OUTPUT,
            .start_struct = json_out_start_struct,
            .end_struct = json_out_pop,
            .start_list = json_out_start_list,
            .end_list = json_out_pop,
            .type_int64 = json_out_int64,
            .type_uint64 = json_out_uint64,
            .type_bool = json_out_bool,
            .type_str = json_out_str,
            .type_number = json_out_number,
            .type_any = json_out_any,
            .type_null = json_out_null,
            .path = json_out_path,
            .complete = json_out_complete,
            .free = json_out_destroy,
        },
    };

    *result = NULL;
    return qapi_memdup(&fresh, sizeof(fresh));
}

Visitor *qobject_output_visitor_new_qmp(QObject **result)
{
    Visitor *v = qobject_output_visitor_new(result);

    visit_set_policy(v, &qapi_policy);
    return v;
}

/* Builds C values from JSON values. */
#include "visit.h"
#include "path.h"

enum { WORD_BITS = 64 };

/* An object or an array that is being visited. */
typedef struct Frame {
    const char *name;
    const QDict *dict;      /* NULL for an array */
    uint64_t few_seen;      /* a bit for each member that was visited, by its ordinal */
    uint64_t *many_seen;    /* takes its place in a large object */
    const QListEntry *next; /* the first element that was not visited */
    size_t taken;
    size_t index; /* the element that was looked at last */
} Frame;

typedef struct JsonInput {
    Visitor visitor;
    QObject *root;
    Frame *frames;
    size_t depth;
    size_t capacity;
} JsonInput;

static Frame *top(Visitor *v)
{
    JsonInput *input = (JsonInput *)v;

    return input->depth ? &input->frames[input->depth - 1] : NULL;
}

static uint64_t *seen_word(Frame *frame, const QDictEntry *entry)
{
    return frame->many_seen ? &frame->many_seen[entry->ordinal / WORD_BITS] : &frame->few_seen;
}

static uint64_t seen_bit(const QDictEntry *entry)
{
    return (uint64_t)1 << entry->ordinal % WORD_BITS;
}

static char *json_in_path(Visitor *v, const char *name)
{
    JsonInput *input = (JsonInput *)v;
    QapiBuffer text = { 0 };

    for (size_t i = 0; i <= input->depth; i++) {
        if (i > 0 && !input->frames[i - 1].dict) {
            qapi_path_add_index(&text, input->frames[i - 1].index);
        } else {
            qapi_path_add_name(&text, i < input->depth ? input->frames[i].name : name);
        }
    }
    return qapi_buffer_take(&text);
}

static QObject *find(Visitor *v, const char *name, bool consume)
{
    Frame *frame = top(v);
    const QListEntry *element;

    if (!frame) {
        return ((JsonInput *)v)->root;
    }
    if (frame->dict) {
        const QDictEntry *entry = name ? qdict_find(frame->dict, name) : NULL;

        if (entry && consume) {
            *seen_word(frame, entry) |= seen_bit(entry);
        }
        return entry ? entry->value : NULL;
    }
    element = frame->next;
    frame->index = frame->taken;
    if (element && consume) {
        frame->next = element->next;
        frame->taken++;
    }
    return element ? element->value : NULL;
}

static QObject *require(Visitor *v, const char *name, bool consume, Error **errp)
{
    QObject *value = find(v, name, consume);

    if (!value) {
        qapi_visitor_fail(v, name, errp, "must be given");
    }
    return value;
}

static void *take_value(Visitor *v, const char *name, QType type, Error **errp)
{
    QObject *value = require(v, name, true, errp);

    if (value && value->base.type != type) {
        qapi_visitor_fail(v, name, errp, "is %s, but must be %s", qtype_describe(value->base.type),
                          qtype_describe(type));
        return NULL;
    }
    return value;
}

static Frame *json_in_push(Visitor *v, const char *name)
{
    JsonInput *input = (JsonInput *)v;
    Frame *frame;

    input->frames = qapi_make_room(input->frames, input->depth, &input->capacity, sizeof(Frame));
    frame = &input->frames[input->depth++];
    memset(frame, 0, sizeof(*frame));
    frame->name = name;
    return frame;
}

static void json_in_pop(Visitor *v, void **obj)
{
    JsonInput *input = (JsonInput *)v;

    (void)obj;
    free(input->frames[--input->depth].many_seen);
}

static bool json_in_start_struct(Visitor *v, const char *name, void **obj, size_t size,
                                 Error **errp)
{
    const QDict *dict = take_value(v, name, QTYPE_QDICT, errp);
    Frame *frame;

    if (!dict) {
        return false;
    }
    frame = json_in_push(v, name);
    frame->dict = dict;
    if (dict->next_ordinal > WORD_BITS) {
        frame->many_seen = qapi_malloc0((dict->next_ordinal / WORD_BITS + 1) * sizeof(uint64_t));
    }
    if (obj) {
        *obj = qapi_malloc0(size);
    }
    return true;
}

static bool json_in_check_struct(Visitor *v, Error **errp)
{
    Frame *frame = top(v);

    for (const QDictEntry *entry = frame->dict->first; entry; entry = entry->next) {
        if (!(*seen_word(frame, entry) & seen_bit(entry))) {
            return qapi_visitor_fail(v, entry->key, errp, "is not known");
        }
    }
    return true;
}

static bool json_in_start_list(Visitor *v, const char *name, GenericList **list, size_t size,
                               Error **errp)
{
    const QList *array = take_value(v, name, QTYPE_QLIST, errp);

    if (!array) {
        return false;
    }
    json_in_push(v, name)->next = array->first;
    if (list && array->first) {
        *list = qapi_malloc0(size);
    }
    return true;
}

static GenericList *json_in_next_list(Visitor *v, GenericList *tail, size_t size)
{
    tail->next = top(v)->next ? qapi_malloc0(size) : NULL;
    return tail->next;
}

static bool json_in_check_list(Visitor *v, Error **errp)
{
    return !find(v, NULL, false) || qapi_visitor_fail(v, NULL, errp, "is one element too many");
}

static bool json_in_start_alternate(Visitor *v, const char *name, GenericAlternate **obj,
                                    size_t size, Error **errp)
{
    const QObject *value = require(v, name, false, errp);

    if (value) {
        *obj = qapi_malloc0(size);
        (*obj)->type = value->base.type;
    }
    return value != NULL;
}

static bool json_in_int64(Visitor *v, const char *name, int64_t *obj, Error **errp)
{
    const QNum *number = take_value(v, name, QTYPE_QNUM, errp);

    return number && (qnum_get_try_int(number, obj) ||
                      qapi_visitor_fail(v, name, errp, "must be an integer within its range"));
}

/* QMP lets clients whose integers are all signed write -1 for the greatest value. */
static bool json_in_uint64(Visitor *v, const char *name, uint64_t *obj, Error **errp)
{
    const QNum *number = take_value(v, name, QTYPE_QNUM, errp);

    if (!number) {
        return false;
    }
    if (number->kind == QNUM_DOUBLE) {
        return qapi_visitor_fail(v, name, errp, "must be an integer within its range");
    }
    *obj = number->u.u64;
    return true;
}

static bool json_in_number(Visitor *v, const char *name, double *obj, Error **errp)
{
    const QNum *number = take_value(v, name, QTYPE_QNUM, errp);

    if (number) {
        *obj = qnum_get_double(number);
    }
    return number != NULL;
}

static bool json_in_bool(Visitor *v, const char *name, bool *obj, Error **errp)
{
    const QBool *flag = take_value(v, name, QTYPE_QBOOL, errp);

    if (flag) {
        *obj = flag->value;
    }
    return flag != NULL;
}

static bool json_in_str(Visitor *v, const char *name, char **obj, Error **errp)
{
    const QString *string = take_value(v, name, QTYPE_QSTRING, errp);

    *obj = string ? qapi_strdup(string->string) : NULL;
    return string != NULL;
}

static bool json_in_any(Visitor *v, const char *name, QObject **obj, Error **errp)
{
    *obj = qobject_ref(require(v, name, true, errp));
    return *obj != NULL;
}

static bool json_in_null(Visitor *v, const char *name, QNull **obj, Error **errp)
{
    *obj = take_value(v, name, QTYPE_QNULL, errp);
    return *obj != NULL;
}

static void json_in_optional(Visitor *v, const char *name, bool *present)
{
    *present = find(v, name, false) != NULL;
}

static void json_in_destroy(Visitor *v)
{
    JsonInput *input = (JsonInput *)v;

    while (input->depth) {
        json_in_pop(v, NULL);
    }
    qobject_unref(input->root);
    free(input->frames);
    free(input);
}

Visitor *qobject_input_visitor_new(QObject *value)
{
    static const JsonInput fresh = {
        .visitor = {
            .type = VISITOR_INPUT,
            .start_struct = json_in_start_struct,
            .check_struct = json_in_check_struct,
            .end_struct = json_in_pop,
            .start_list = json_in_start_list,
            .next_list = json_in_next_list,
            .check_list = json_in_check_list,
            .end_list = json_in_pop,
            .start_alternate = json_in_start_alternate,
            .type_int64 = json_in_int64,
            .type_uint64 = json_in_uint64,
            .type_bool = json_in_bool,
            .type_str = json_in_str,
            .type_number = json_in_number,
            .type_any = json_in_any,
            .type_null = json_in_null,
            .optional = json_in_optional,
            .path = json_in_path,
            .free = json_in_destroy,
        },
    };
    JsonInput *input = qapi_memdup(&fresh, sizeof(fresh));

    input->root = qobject_ref(value);
    return &input->visitor;
}

Visitor *qobject_input_visitor_new_qmp(QObject *value)
{
    Visitor *v = qobject_input_visitor_new(value);

    visit_set_policy(v, &qapi_policy);
    return v;
}

/* Builds C values from JSON values. */
#include "containers.h"
#include "path.h"
#include "visitor-impl.h"

enum { WORD_BITS = 64, FIRST_FRAMES = 8 };

/* An object or an array that is being visited. */
typedef struct Frame {
    const char *name;
    const QDict *dict;      /* NULL for an array */
    uint64_t few_seen;      /* a bit for each member that was visited, by its ordinal */
    uint64_t *many_seen;    /* takes its place in a large object */
    const QListEntry *next; /* the first element that was not visited */
    size_t taken;
    size_t index;           /* the element that was looked at last */
} Frame;

typedef struct Input {
    Visitor visitor;
    QObject *root;
    Frame *frames;
    size_t depth;
    size_t capacity;
} Input;

static Frame *top(Visitor *v)
{
    Input *input = (Input *)v;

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

static char *path(Visitor *v, const char *name)
{
    Input *input = (Input *)v;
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
        return ((Input *)v)->root;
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

static void *take(Visitor *v, const char *name, QType type, Error **errp)
{
    QObject *value = require(v, name, true, errp);

    if (value && value->base.type != type) {
        qapi_visitor_fail(v, name, errp, "is %s, but must be %s", qtype_describe(value->base.type),
                          qtype_describe(type));
        return NULL;
    }
    return value;
}

static Frame *push(Visitor *v, const char *name)
{
    Input *input = (Input *)v;
    Frame *frame;

    if (input->depth == input->capacity) {
        input->capacity = input->capacity ? input->capacity * 2 : FIRST_FRAMES;
        input->frames = qapi_realloc(input->frames, input->capacity, sizeof(Frame));
    }
    frame = &input->frames[input->depth++];
    memset(frame, 0, sizeof(*frame));
    frame->name = name;
    return frame;
}

static void pop(Visitor *v, void **obj)
{
    Input *input = (Input *)v;

    (void)obj;
    free(input->frames[--input->depth].many_seen);
}

static bool start_struct(Visitor *v, const char *name, void **obj, size_t size, Error **errp)
{
    const QDict *dict = take(v, name, QTYPE_QDICT, errp);
    Frame *frame;

    if (!dict) {
        return false;
    }
    frame = push(v, name);
    frame->dict = dict;
    if (dict->next_ordinal > WORD_BITS) {
        frame->many_seen = qapi_malloc0((dict->next_ordinal / WORD_BITS + 1) * sizeof(uint64_t));
    }
    if (obj) {
        *obj = qapi_malloc0(size);
    }
    return true;
}

static bool check_struct(Visitor *v, Error **errp)
{
    Frame *frame = top(v);

    for (const QDictEntry *entry = frame->dict->first; entry; entry = entry->next) {
        if (!(*seen_word(frame, entry) & seen_bit(entry))) {
            return qapi_visitor_fail(v, entry->key, errp, "is not known");
        }
    }
    return true;
}

static bool start_list(Visitor *v, const char *name, GenericList **list, size_t size, Error **errp)
{
    const QList *array = take(v, name, QTYPE_QLIST, errp);

    if (!array) {
        return false;
    }
    push(v, name)->next = array->first;
    if (list && array->first) {
        *list = qapi_malloc0(size);
    }
    return true;
}

static GenericList *next_list(Visitor *v, GenericList *tail, size_t size)
{
    tail->next = top(v)->next ? qapi_malloc0(size) : NULL;
    return tail->next;
}

static bool check_list(Visitor *v, Error **errp)
{
    return !find(v, NULL, false) || qapi_visitor_fail(v, NULL, errp, "is one element too many");
}

static bool start_alternate(Visitor *v, const char *name, GenericAlternate **obj, size_t size,
                            Error **errp)
{
    const QObject *value = require(v, name, false, errp);

    if (value) {
        *obj = qapi_malloc0(size);
        (*obj)->type = value->base.type;
    }
    return value != NULL;
}

static bool type_int64(Visitor *v, const char *name, int64_t *obj, Error **errp)
{
    const QNum *number = take(v, name, QTYPE_QNUM, errp);

    return number && (qnum_get_try_int(number, obj) ||
                      qapi_visitor_fail(v, name, errp, "must be an integer within its range"));
}

/* QMP lets clients whose integers are all signed write -1 for the greatest value. */
static bool type_uint64(Visitor *v, const char *name, uint64_t *obj, Error **errp)
{
    const QNum *number = take(v, name, QTYPE_QNUM, errp);

    if (!number) {
        return false;
    }
    if (number->kind == QNUM_DOUBLE) {
        return qapi_visitor_fail(v, name, errp, "must be an integer within its range");
    }
    *obj = number->u.u64;
    return true;
}

static bool type_number(Visitor *v, const char *name, double *obj, Error **errp)
{
    const QNum *number = take(v, name, QTYPE_QNUM, errp);

    if (number) {
        *obj = qnum_get_double(number);
    }
    return number != NULL;
}

static bool type_bool(Visitor *v, const char *name, bool *obj, Error **errp)
{
    const QBool *flag = take(v, name, QTYPE_QBOOL, errp);

    if (flag) {
        *obj = flag->value;
    }
    return flag != NULL;
}

static bool type_str(Visitor *v, const char *name, char **obj, Error **errp)
{
    const QString *string = take(v, name, QTYPE_QSTRING, errp);

    *obj = string ? qapi_strdup(string->string) : NULL;
    return string != NULL;
}

static bool type_any(Visitor *v, const char *name, QObject **obj, Error **errp)
{
    *obj = qobject_ref(require(v, name, true, errp));
    return *obj != NULL;
}

static bool type_null(Visitor *v, const char *name, QNull **obj, Error **errp)
{
    *obj = take(v, name, QTYPE_QNULL, errp);
    return *obj != NULL;
}

static void optional(Visitor *v, const char *name, bool *present)
{
    *present = find(v, name, false) != NULL;
}

static void destroy(Visitor *v)
{
    Input *input = (Input *)v;

    while (input->depth) {
        pop(v, NULL);
    }
    qobject_unref(input->root);
    free(input->frames);
    free(input);
}

Visitor *qobject_input_visitor_new(QObject *value)
{
    static const Input fresh = {
        .visitor = {
            .type = VISITOR_INPUT,
            .start_struct = start_struct,
            .check_struct = check_struct,
            .end_struct = pop,
            .start_list = start_list,
            .next_list = next_list,
            .check_list = check_list,
            .end_list = pop,
            .start_alternate = start_alternate,
            .type_int64 = type_int64,
            .type_uint64 = type_uint64,
            .type_bool = type_bool,
            .type_str = type_str,
            .type_number = type_number,
            .type_any = type_any,
            .type_null = type_null,
            .optional = optional,
            .path = path,
            .free = destroy,
        },
    };
    Input *input = qapi_memdup(&fresh, sizeof(fresh));

    input->root = qobject_ref(value);
    return &input->visitor;
}

Visitor *qobject_input_visitor_new_qmp(QObject *value)
{
    Visitor *v = qobject_input_visitor_new(value);

    visit_set_policy(v, &qapi_policy);
    return v;
}

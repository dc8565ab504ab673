/*
 * Builds C values from what another version of the server sent. Unknown members are skipped, and
 * all else that the schema cannot hold becomes a gap. Each part is linked in before it is filled.
 */
#include "client-internal.h"
#include "../visit/path.h"

static const QapiPolicy tolerant_policy = { false, false, false, false };

/* An object or a list that is being filled. */
typedef struct QapiOpenValue {
    const QapiType *type;
    const QapiToken *token; /* NULL for an object that was not sent */
    QapiCursor cursor;
    const char *member; /* being read */
    const QapiToken *element;
    void *tail;
    size_t elements;
} QapiOpenValue;

typedef struct QapiTolerance {
    QapiStack open;
    size_t budget;
    bool is_strict;
    QapiGap **last_gap;
    Error *err;
} QapiTolerance;

const QapiToken *qapi_token_member(const QapiToken *object, const char *name)
{
    if (!object || object->type != QTYPE_QDICT) {
        return NULL;
    }
    for (const QapiToken *key = object + 1; key < qapi_token_after(object);
         key = qapi_token_after(key + 1)) {
        if (qapi_token_is(key, name)) {
            return key + 1;
        }
    }
    return NULL;
}

char *qapi_token_text(const QapiToken *token)
{
    if (!token || token->type != QTYPE_QSTRING) {
        return NULL;
    }
    return memcpy(qapi_malloc0((size_t)token->size + 1), token->u.text, token->size);
}

static char *tolerant_path(const QapiTolerance *reader)
{
    const QapiOpenValue *open = reader->open.items;
    QapiBuffer path = { 0 };

    for (size_t i = 0; i < reader->open.count; i++) {
        if (open[i].type->kind == QAPI_KIND_LIST) {
            qapi_path_add_index(&path, open[i].elements - 1);
        } else {
            qapi_path_add_name(&path, open[i].member);
        }
    }
    return qapi_buffer_take(&path);
}

static bool tolerant_spend(QapiTolerance *reader, size_t size)
{
    if (!qapi_spend(&reader->budget, size)) {
        error_setg(&reader->err, "The value is past the limit of memory for one message");
    }
    return !reader->err;
}

/* NULL if the budget is spent. */
static void *tolerant_allocate(QapiTolerance *reader, void *slot, const QapiType *type)
{
    void *value = tolerant_spend(reader, type->size) ? qapi_malloc0(type->size) : NULL;

    qapi_put_pointer(slot, value);
    return value;
}

/* Takes the text over. */
static void note_gap(QapiTolerance *reader, QapiGapKind kind, const void *slot, char *text)
{
    char *path = tolerant_path(reader);
    QapiGap gap = { NULL, kind, reader->open.count ? slot : NULL, qapi_strdup(path), text };

    free(path);
    *reader->last_gap = qapi_memdup(&gap, sizeof(gap));
    reader->last_gap = &(*reader->last_gap)->next;
    if (!reader->is_strict) {
        /* That also pays for the blocks of the path and of an empty string. */
        tolerant_spend(reader, 3 * sizeof(gap) + strlen(gap.path));
    } else if (kind == QAPI_GAP_UNKNOWN_VALUE) {
        error_setg(&reader->err, "The value '%.200s' is not known", text);
    } else if (kind == QAPI_GAP_UNKNOWN_KIND) {
        error_setg(&reader->err, "The value is %s, which no branch takes", text);
    } else {
        error_setg(&reader->err, "The member was not sent");
    }
}

static void open_members(QapiTolerance *reader, const QapiToken *token, void *object,
                         const QapiType *type)
{
    if (object) {
        *QAPI_PUSH(&reader->open, QapiOpenValue) =
            (QapiOpenValue){ .type = type, .token = token, .cursor = qapi_cursor(object, type) };
    }
}

/* Zeros are right for numbers, booleans, lists, and the inside of an alternate. */
static void make_empty(QapiTolerance *reader, void *slot, const QapiType *type)
{
    if (type->kind == QAPI_KIND_STR) {
        qapi_put_pointer(slot, qapi_strdup(""));
    } else if (type->kind == QAPI_KIND_ANY || type->kind == QAPI_KIND_NULL) {
        qapi_put_pointer(slot, qnull());
    } else if (type->kind == QAPI_KIND_ENUM) {
        qapi_put_enum(slot, type->lookup->size);
    } else if (type->kind == QAPI_KIND_ALTERNATE) {
        tolerant_allocate(reader, slot, type);
    } else if (type->kind == QAPI_KIND_OBJECT) {
        open_members(reader, NULL, tolerant_allocate(reader, slot, type), type);
    }
}

/* Reads a scalar, or opens an object or a list. The strict reader words every mismatch. */
static void tolerate_plain(QapiTolerance *reader, const QapiToken *token, void *slot,
                           const QapiType *type)
{
    if (type->kind == QAPI_KIND_OBJECT && token->type == QTYPE_QDICT) {
        open_members(reader, token, tolerant_allocate(reader, slot, type), type);
    } else if (type->kind == QAPI_KIND_LIST && token->type == QTYPE_QLIST) {
        *QAPI_PUSH(&reader->open, QapiOpenValue) =
            (QapiOpenValue){ .type = type, .token = token, .element = token + 1, .tail = slot };
    } else if (type->kind != QAPI_KIND_ENUM || token->type != QTYPE_QSTRING) {
        qapi_read_typed(token, slot, type, &tolerant_policy, &reader->err);
    } else if (!qapi_quick_read(token, slot, type, &tolerant_policy, 0)) {
        qapi_put_enum(slot, type->lookup->size);
        note_gap(reader, QAPI_GAP_UNKNOWN_VALUE, slot, qapi_token_text(token));
    }
}

static void tolerate_alternate(QapiTolerance *reader, const QapiToken *token, void *slot,
                               const QapiType *type)
{
    const QapiBranch *branch = qapi_find_branch(type->variants, token->type);
    void *value;

    /* The choice between two kinds of number is the strict reader's. */
    if (token->type == QTYPE_QNUM && type->variants->tag_offset) {
        if (tolerant_spend(reader, type->size)) {
            qapi_read_typed(token, slot, type, &tolerant_policy, &reader->err);
        }
        return;
    }
    value = tolerant_allocate(reader, slot, type);
    if (!value) {
        return;
    }
    if (!branch) {
        note_gap(reader, QAPI_GAP_UNKNOWN_KIND, slot,
                 qapi_strdup(qtype_describe((QType)token->type)));
        return;
    }
    qapi_put_enum(value, token->type);
    if (branch->type->kind == QAPI_KIND_OBJECT) {
        open_members(reader, token, qapi_at(value, branch->offset), branch->type);
    } else {
        tolerate_plain(reader, token, qapi_at(value, branch->offset), branch->type);
    }
}

static void tolerate_value(QapiTolerance *reader, const QapiToken *token, void *slot,
                           const QapiType *type)
{
    (type->kind == QAPI_KIND_ALTERNATE ? tolerate_alternate : tolerate_plain)(reader, token, slot,
                                                                              type);
}

static void tolerate_member(QapiTolerance *reader, QapiOpenValue *open)
{
    const QapiMember *member = qapi_next_member(&open->cursor);
    const QapiToken *token;
    void *slot;

    if (!member) {
        reader->open.count--;
        return;
    }
    open->member = member->name;
    token = qapi_token_member(open->token, member->name);
    slot = qapi_at(open->cursor.object, member->offset);
    if (token) {
        if (member->presence >= 0) {
            *(bool *)qapi_at(open->cursor.object, (size_t)member->presence) = true;
        }
        tolerate_value(reader, token, slot, member->type);
    } else if (member->presence == QAPI_REQUIRED) {
        note_gap(reader, open->token ? QAPI_GAP_MISSING : QAPI_GAP_INSIDE_MISSING, slot, NULL);
        make_empty(reader, slot, member->type);
    }
}

static void tolerate_element(QapiTolerance *reader, QapiOpenValue *open)
{
    const QapiToken *token = open->element;
    void *node;

    if (token == qapi_token_after(open->token)) {
        reader->open.count--;
        return;
    }

    /* A node starts with the slot of the next. */
    node = qapi_malloc0(open->type->size);
    qapi_put_pointer(open->tail, node);
    open->tail = node;
    open->element = qapi_token_after(token);
    open->elements++;
    tolerate_value(reader, token, qapi_at(node, open->type->value_offset), open->type->element);
}

static bool holds_pointer(const QapiType *type)
{
    return type->kind == QAPI_KIND_STR ||
           (type->kind >= QAPI_KIND_ANY && type->kind != QAPI_KIND_ENUM);
}

bool qapi_read_tolerantly(const QapiToken *token, void *slot, const QapiType *type,
                          const QapiClientOptions *options, QapiGap **gaps, Error **errp)
{
    enum { SPARE_BYTES = 1 << 20 };
    QapiOpenValue first[QAPI_FIRST_ITEMS / 2];
    QapiTolerance reader = {
        QAPI_STACK_IN(first), options->max_message_size + SPARE_BYTES, options->strict, gaps, NULL,
    };

    *gaps = NULL;
    if (type->kind >= QAPI_KIND_LIST &&
        qapi_quick_read(token, slot, type, &tolerant_policy, reader.budget)) {
        return true;
    }
    tolerate_value(&reader, token, slot, type);
    while (reader.open.count && !reader.err) {
        QapiOpenValue *open = QAPI_TOP(&reader.open, QapiOpenValue);

        (open->type->kind == QAPI_KIND_LIST ? tolerate_element : tolerate_member)(&reader, open);
    }
    if (reader.err) {
        char *path =
            *gaps && reader.is_strict ? qapi_strdup((*gaps)->path) : tolerant_path(&reader);

        if (*path) {
            error_prepend(&reader.err, "At '%.500s': ", path);
        }
        free(path);
        qapi_release_slot(slot, type);
        if (holds_pointer(type)) {
            qapi_put_pointer(slot, NULL);
        }
        qapi_gaps_free(*gaps);
        *gaps = NULL;
    }
    qapi_stack_free(&reader.open);
    error_propagate(errp, reader.err);
    return !reader.err;
}

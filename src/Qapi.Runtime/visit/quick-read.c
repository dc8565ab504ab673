/* Builds C values from tokens. Each part is linked in before it is filled, so none can be lost. */
#include "typed.h"

/* Each member is looked for among the keys, which would take too long with more than this. */
enum { MOST_KEYS = 128 };

typedef struct QapiTerms {
    const QapiPolicy *policy;
    size_t budget;
} QapiTerms;

static bool fill_slot(const QapiToken *token, void *slot, const QapiType *type, QapiTerms *terms,
                      int depth);

static inline void *allocate_into(void *slot, size_t size)
{
    void *value = qapi_malloc0(size);

    qapi_put_pointer(slot, value);
    return value;
}

/* As in the visitor, a negative number stands for a large one where that is unsigned. */
static bool fill_integer(const QapiToken *token, void *slot, QapiKind kind)
{
    if (token->type != QTYPE_QNUM || token->kind == QNUM_DOUBLE ||
        (kind < QAPI_KIND_UINT8 && token->kind != QNUM_I64)) {
        return false;
    }
    switch (kind) {
    case QAPI_KIND_INT8:
        return (*(int8_t *)slot = (int8_t)token->u.i64) == token->u.i64;
    case QAPI_KIND_INT16:
        return (*(int16_t *)slot = (int16_t)token->u.i64) == token->u.i64;
    case QAPI_KIND_INT32:
        return (*(int32_t *)slot = (int32_t)token->u.i64) == token->u.i64;
    case QAPI_KIND_UINT8:
        return (*(uint8_t *)slot = (uint8_t)token->u.u64) == token->u.u64;
    case QAPI_KIND_UINT16:
        return (*(uint16_t *)slot = (uint16_t)token->u.u64) == token->u.u64;
    case QAPI_KIND_UINT32:
        return (*(uint32_t *)slot = (uint32_t)token->u.u64) == token->u.u64;
    default:
        *(uint64_t *)slot = token->u.u64;
        return true;
    }
}

static bool fill_enum(const QapiToken *token, void *slot, const QEnumLookup *lookup,
                      const QapiPolicy *policy)
{
    for (int value = 0; value < lookup->size; value++) {
        if (qapi_token_is(token, lookup->array[value])) {
            qapi_put_enum(slot, value);
            return !lookup->features || !qapi_policy_rejects(policy, lookup->features[value]);
        }
    }
    return false;
}

static bool fill_string(const QapiToken *token, void *slot)
{
    char *text = qapi_malloc((size_t)token->size + 1);

    memcpy(text, token->u.text, token->size);
    text[token->size] = '\0';
    qapi_put_pointer(slot, text);
    return true;
}

/* The key is one of an object's, or its end. The search stops at the end. */
static inline const QapiToken *find_key(const QapiToken *key, const QapiToken *end,
                                        const char *name)
{
    while (key < end && !qapi_token_is(key, name)) {
        key = qapi_token_after(key + 1);
    }
    return key < end ? key : NULL;
}

/* Each member takes one key at most, so a key that is unknown or comes twice is left over. */
static bool fill_members(const QapiToken *token, void *object, const QapiType *type,
                         QapiTerms *terms, int depth)
{
    QapiCursor cursor = qapi_cursor(object, type);
    const QapiToken *end = qapi_token_after(token);
    const QapiToken *untaken = token + 1;
    uint32_t left = token->size;

    if (left > MOST_KEYS) {
        return false;
    }
    for (const QapiMember *member; (member = qapi_next_member(&cursor)) != NULL;) {
        const QapiToken *key = left ? find_key(untaken, end, member->name) : NULL;

        if (!key) {
            if (member->presence == QAPI_REQUIRED) {
                return false;
            }
            continue;
        }
        if (member->presence >= 0) {
            *(bool *)qapi_at(cursor.object, (size_t)member->presence) = true;
        }
        if ((member->features && qapi_policy_rejects(terms->policy, member->features)) ||
            !fill_slot(key + 1, qapi_at(cursor.object, member->offset), member->type, terms,
                       depth)) {
            return false;
        }
        untaken = key == untaken ? qapi_token_after(key + 1) : untaken;
        left--;
    }
    return left == 0;
}

static bool fill_list(const QapiToken *token, void *slot, const QapiType *type, QapiTerms *terms,
                      int depth)
{
    const QapiToken *end = qapi_token_after(token);

    for (token++; token < end; token = qapi_token_after(token)) {
        /* A node starts with the slot of the next. */
        slot = allocate_into(slot, type->size);
        if (!fill_slot(token, qapi_at(slot, type->value_offset), type->element, terms, depth)) {
            return false;
        }
    }
    return true;
}

static bool fill_alternate(const QapiToken *token, void *slot, const QapiType *type,
                           QapiTerms *terms, int depth)
{
    const QapiBranch *branch = qapi_find_branch(type->variants, token->type);
    void *value;

    /* The choice between two kinds of number is the visitor's. */
    if (!branch || (token->type == QTYPE_QNUM && type->variants->tag_offset) ||
        !qapi_spend(&terms->budget, type->size)) {
        return false;
    }
    value = allocate_into(slot, type->size);
    qapi_put_enum(value, token->type);
    value = qapi_at(value, branch->offset);
    return branch->type->kind == QAPI_KIND_OBJECT
               ? fill_members(token, value, branch->type, terms, depth)
               : fill_slot(token, value, branch->type, terms, depth);
}

static bool fill_slot(const QapiToken *token, void *slot, const QapiType *type, QapiTerms *terms,
                      int depth)
{
    switch (type->kind) {
    case QAPI_KIND_STR:
        return token->type == QTYPE_QSTRING && fill_string(token, slot);
    case QAPI_KIND_ENUM:
        return token->type == QTYPE_QSTRING && fill_enum(token, slot, type->lookup, terms->policy);
    case QAPI_KIND_BOOL:
        *(bool *)slot = token->type == QTYPE_QBOOL && token->u.flag;
        return token->type == QTYPE_QBOOL;
    case QAPI_KIND_NUMBER:
        if (token->type == QTYPE_QNUM) {
            *(double *)slot = token->kind == QNUM_DOUBLE ? token->u.dbl
                              : token->kind == QNUM_I64  ? (double)token->u.i64
                                                         : (double)token->u.u64;
        }
        return token->type == QTYPE_QNUM;
    case QAPI_KIND_NULL:
        qapi_put_pointer(slot, qnull());
        return token->type == QTYPE_QNULL;
    case QAPI_KIND_ANY:
        qapi_put_pointer(slot, qapi_token_value(token, NULL));
        return qapi_pointer_in(slot) != NULL;
    case QAPI_KIND_LIST:
        return depth && token->type == QTYPE_QLIST &&
               fill_list(token, slot, type, terms, depth - 1);
    case QAPI_KIND_OBJECT:
        return depth && token->type == QTYPE_QDICT && qapi_spend(&terms->budget, type->size) &&
               fill_members(token, allocate_into(slot, type->size), type, terms, depth - 1);
    case QAPI_KIND_ALTERNATE:
        return depth && fill_alternate(token, slot, type, terms, depth - 1);
    default:
        return fill_integer(token, slot, type->kind);
    }
}

bool qapi_quick_read(const QapiToken *token, void *slot, const QapiType *type,
                     const QapiPolicy *policy, size_t budget)
{
    QapiTerms terms = { policy, budget };

    if (fill_slot(token, slot, type, &terms, QAPI_QUICK_DEPTH)) {
        return true;
    }
    qapi_release_slot(slot, type);
    if (type->kind >= QAPI_KIND_LIST) {
        qapi_put_pointer(slot, NULL);
    }
    return false;
}

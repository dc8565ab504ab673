/*
 * Takes any visitor through any value, as its descriptor says. The part between the marks is also
 * used inside QEMU, and calls only what both runtimes have.
 */
#include "visit.h"

static bool no_branch_fits(Visitor *v, const char *name, QType found, const QapiVariants *variants,
                           Error **errp)
{
    QapiBuffer buffer = { 0 };
    bool takes_null = false;
    char *kinds;

    for (const QapiBranch *branch = variants->branches; branch->type; branch++) {
        takes_null |= branch->tag == QTYPE_QNULL;
        if (branch->tag != QAPI_TAG_NUMBER) {
            qapi_buffer_add(&buffer, buffer.length ? " or " : "");
            qapi_buffer_add(&buffer, qtype_describe((QType)branch->tag));
        }
    }
    kinds = qapi_buffer_take(&buffer);
    qapi_visitor_fail(v, name, errp, "is %s, but must be %s%s", qtype_describe(found),
                      *kinds ? kinds : "absent", takes_null ? "" : " (never null)");
    free(kinds);
    return false;
}

/* BEGIN SHARED */
_Static_assert(sizeof(QType) == sizeof(int), "the walker handles every enum as an int");

static void *at_offset(void *base, size_t offset)
{
    return (char *)base + offset;
}

static const QapiBranch *find_branch(const QapiVariants *variants, int tag)
{
    const QapiBranch *branch = variants->branches;

    while (branch->type && branch->tag != tag) {
        branch++;
    }
    return branch->type ? branch : NULL;
}

static bool is_present(Visitor *v, const QapiMember *member, void *object)
{
    bool is_set;

    if (member->presence == QAPI_REQUIRED) {
        return true;
    }
    if (member->presence != QAPI_UNLESS_NULL) {
        return visit_optional(v, member->name, at_offset(object, (size_t)member->presence));
    }
    is_set = *(void **)at_offset(object, member->offset) != NULL;
    return visit_optional(v, member->name, &is_set);
}

static bool walk_member(Visitor *v, const QapiMember *member, void *object, Error **errp)
{
    if (!is_present(v, member, object)) {
        return true;
    }
    if (member->features) {
        if (visit_policy_reject(v, member->name, member->features, errp)) {
            return false;
        }
        if (visit_policy_skip(v, member->name, member->features)) {
            return true;
        }
    }
    return qapi_visit(v, member->name, at_offset(object, member->offset), errp, member->type);
}

bool qapi_visit_members(Visitor *v, void *object, Error **errp, const QapiType *type)
{
    const QapiVariants *variants = type->variants;
    const QapiBranch *branch;

    if (type->base && !qapi_visit_members(v, object, errp, type->base)) {
        return false;
    }
    for (const QapiMember *member = type->members; member && member->name; member++) {
        if (!walk_member(v, member, object, errp)) {
            return false;
        }
    }
    if (!variants) {
        return true;
    }
    branch = find_branch(variants, *(int *)at_offset(object, variants->tag_offset));
    return !branch || qapi_visit_members(v, at_offset(object, branch->offset), errp, branch->type);
}

/* Ends an object, an alternate or a list. */
static bool finish(Visitor *v, bool ok, void **slot, const QapiType *type)
{
    if (!ok && visit_is_input(v)) {
        qapi_release(*slot, type);
        *slot = NULL;
    }
    return ok;
}

/* The slot holds NULL where input failed half way, and what was built is being freed. */
static bool walk_object(Visitor *v, const char *name, void **slot, Error **errp,
                        const QapiType *type)
{
    bool ok;

    if (!visit_start_struct(v, name, slot, type->size, errp)) {
        return false;
    }
    ok = !*slot || (qapi_visit_members(v, *slot, errp, type) && visit_check_struct(v, errp));
    visit_end_struct(v, slot);
    return finish(v, ok, slot, type);
}

static bool walk_list(Visitor *v, const char *name, void **slot, Error **errp, const QapiType *type)
{
    GenericList *node;
    bool ok;

    if (!visit_start_list(v, name, (GenericList **)slot, type->size, errp)) {
        return false;
    }
    node = *slot;
    while (node && qapi_visit(v, NULL, at_offset(node, type->value_offset), errp, type->element)) {
        node = visit_next_list(v, node, type->size);
    }
    ok = !node && visit_check_list(v, errp);
    visit_end_list(v, slot);
    return finish(v, ok, slot, type);
}

/* An integer that fits takes the integer branch, and any other number the 'number' branch. */
static bool read_either_number(Visitor *v, const char *name, void *value, bool *is_number,
                               const QapiType *integer, Error **errp)
{
    QObject *number = NULL;
    Visitor *attempt;

    if (!visit_type_any(v, name, &number, errp)) {
        return false;
    }
    attempt = qobject_input_visitor_new(number);
    *is_number = (integer->kind >= QAPI_KIND_UINT8 && qnum_get_double((QNum *)number) < 0) ||
                 !qapi_visit(attempt, NULL, value, NULL, integer);
    if (*is_number) {
        *(double *)value = qnum_get_double((QNum *)number);
    }
    visit_free(attempt);
    qobject_unref(number);
    return true;
}

static bool walk_branch(Visitor *v, const char *name, GenericAlternate *alternate, Error **errp,
                        const QapiVariants *variants)
{
    const QapiBranch *branch = find_branch(variants, (int)alternate->type);
    void *value;
    bool ok;

    if (alternate->type == QTYPE_QNUM && variants->tag_offset) {
        const QapiBranch *number = find_branch(variants, QAPI_TAG_NUMBER);
        bool *is_number = at_offset(alternate, variants->tag_offset);

        if (visit_is_input(v) && branch && number) {
            value = at_offset(alternate, branch->offset);
            return read_either_number(v, name, value, is_number, branch->type, errp);
        }
        if (visit_is_input(v)) {
            *is_number = !branch;
        }
        branch = *is_number ? number : branch;
    }
    if (!branch) {
        return visit_is_dealloc(v) || no_branch_fits(v, name, alternate->type, variants, errp);
    }
    value = at_offset(alternate, branch->offset);
    if (branch->type->kind != QAPI_KIND_OBJECT) {
        return qapi_visit(v, name, value, errp, branch->type);
    }
    if (!visit_start_struct(v, name, NULL, 0, errp)) {
        return false;
    }
    ok = qapi_visit_members(v, value, errp, branch->type) && visit_check_struct(v, errp);
    visit_end_struct(v, NULL);
    return ok;
}

static bool walk_alternate(Visitor *v, const char *name, void **slot, Error **errp,
                           const QapiType *type)
{
    bool ok;

    if (!visit_start_alternate(v, name, (GenericAlternate **)slot, type->size, errp)) {
        return false;
    }
    ok = !*slot || walk_branch(v, name, *slot, errp, type->variants);
    visit_end_alternate(v, slot);
    return finish(v, ok, slot, type);
}

bool qapi_visit(Visitor *v, const char *name, void *slot, Error **errp, const QapiType *type)
{
    switch (type->kind) {
    case QAPI_KIND_STR:
        return visit_type_str(v, name, slot, errp);
    case QAPI_KIND_NUMBER:
        return visit_type_number(v, name, slot, errp);
    case QAPI_KIND_INT:
        return visit_type_int(v, name, slot, errp);
    case QAPI_KIND_INT8:
        return visit_type_int8(v, name, slot, errp);
    case QAPI_KIND_INT16:
        return visit_type_int16(v, name, slot, errp);
    case QAPI_KIND_INT32:
        return visit_type_int32(v, name, slot, errp);
    case QAPI_KIND_INT64:
        return visit_type_int64(v, name, slot, errp);
    case QAPI_KIND_UINT8:
        return visit_type_uint8(v, name, slot, errp);
    case QAPI_KIND_UINT16:
        return visit_type_uint16(v, name, slot, errp);
    case QAPI_KIND_UINT32:
        return visit_type_uint32(v, name, slot, errp);
    case QAPI_KIND_UINT64:
        return visit_type_uint64(v, name, slot, errp);
    case QAPI_KIND_SIZE:
        return visit_type_size(v, name, slot, errp);
    case QAPI_KIND_BOOL:
        return visit_type_bool(v, name, slot, errp);
    case QAPI_KIND_ANY:
        return visit_type_any(v, name, slot, errp);
    case QAPI_KIND_NULL:
        return visit_type_null(v, name, slot, errp);
    case QAPI_KIND_ENUM:
        return visit_type_enum(v, name, slot, type->lookup, errp);
    case QAPI_KIND_LIST:
        return walk_list(v, name, slot, errp, type);
    case QAPI_KIND_OBJECT:
        return walk_object(v, name, slot, errp, type);
    case QAPI_KIND_ALTERNATE:
        return walk_alternate(v, name, slot, errp, type);
    }
    abort();
}

void qapi_release(void *value, const QapiType *type)
{
    if (value) {
        Visitor *v = qapi_dealloc_visitor_new();

        qapi_visit(v, NULL, &value, NULL, type);
        visit_free(v);
    }
}
/* END SHARED */

/*
 * Takes any visitor through any value, as its descriptor says. The part between the marks is also
 * used inside QEMU, and calls only what both runtimes have.
 */
#include "cursor.h"

static bool no_branch_fits(Visitor *v, const char *name, QType found, const QapiVariants *variants,
                           Error **errp)
{
    QapiBuffer buffer = { 0 };
    char *kinds;

    /* A client's alternate holds nothing if the server sent an unknown kind. */
    if (v->type == VISITOR_CLONE && found == QTYPE_NONE) {
        return true;
    }
    for (const QapiBranch *branch = variants->branches; branch->type; branch++) {
        if (branch->tag != QAPI_TAG_NUMBER) {
            qapi_buffer_add(&buffer, buffer.length ? " or " : "");
            qapi_buffer_add(&buffer, qtype_describe((QType)branch->tag));
        }
    }
    kinds = qapi_buffer_take(&buffer);
    qapi_visitor_fail(v, name, errp, "is %s, but must be %s", qtype_describe(found),
                      *kinds ? kinds : "absent");
    free(kinds);
    return false;
}

/* BEGIN SHARED */
static bool walk_scalar(Visitor *v, const char *name, void *slot, Error **errp,
                        const QapiType *type)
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
    default:
        abort();
    }
}

/* An object, an alternate or a list that has been started, and not yet ended. */
typedef struct QapiStep {
    const QapiType *type;
    void *slot; /* NULL for an object that lies inside an alternate, or is the caller's */
    const char *name;
    bool is_fresh;     /* none of its parts has been visited */
    void *node;        /* a list's, being visited */
    QapiCursor cursor; /* an object's */
} QapiStep;

typedef struct QapiWalk {
    Visitor *v;
    Error **errp;
    bool ok;
    QapiStack steps;
} QapiWalk;

/* The value is NULL for an empty list, and where a value that lacks parts is being freed. */
static void push_step(QapiWalk *walk, const char *name, void *slot, void *value,
                      const QapiType *type)
{
    QapiStep *step = QAPI_PUSH(&walk->steps, QapiStep);

    *step = (QapiStep){ .type = type, .slot = slot, .name = name, .is_fresh = true, .node = value };
    if (type->kind == QAPI_KIND_OBJECT) {
        step->cursor = qapi_cursor(value, type);
    }
}

/* Visits a scalar, or starts anything else. */
static void walk_into(QapiWalk *walk, const char *name, void *slot, const QapiType *type)
{
    if (type->kind == QAPI_KIND_OBJECT) {
        walk->ok = visit_start_struct(walk->v, name, slot, type->size, walk->errp);
    } else if (type->kind == QAPI_KIND_LIST) {
        walk->ok = visit_start_list(walk->v, name, slot, type->size, walk->errp);
    } else if (type->kind == QAPI_KIND_ALTERNATE) {
        walk->ok = visit_start_alternate(walk->v, name, slot, type->size, walk->errp);
    } else {
        walk->ok = walk_scalar(walk->v, name, slot, walk->errp, type);
        return;
    }
    if (walk->ok) {
        push_step(walk, name, slot, qapi_pointer_in(slot), type);
    }
}

static bool is_wanted(QapiWalk *walk, const QapiMember *member, void *object)
{
    bool is_set = member->presence < 0 && qapi_member_is_set(member, object);
    bool *present = member->presence < 0 ? &is_set : qapi_at(object, (size_t)member->presence);

    if (member->presence != QAPI_REQUIRED && !visit_optional(walk->v, member->name, present)) {
        return false;
    }
    if (!member->features) {
        return true;
    }
    walk->ok = !visit_policy_reject(walk->v, member->name, member->features, walk->errp);
    return walk->ok && !visit_policy_skip(walk->v, member->name, member->features);
}

/* This and walk_element() go into the next part of a step, and return false if it has no more. */
static bool walk_member(QapiWalk *walk, QapiCursor *cursor)
{
    const QapiMember *member = qapi_next_member(cursor);

    if (member && is_wanted(walk, member, cursor->object)) {
        walk_into(walk, member->name, qapi_at(cursor->object, member->offset), member->type);
    }
    return member != NULL;
}

static bool walk_element(QapiWalk *walk, QapiStep *step)
{
    void *node =
        step->is_fresh ? step->node : visit_next_list(walk->v, step->node, step->type->size);

    step->is_fresh = false;
    step->node = node;
    if (node) {
        walk_into(walk, NULL, qapi_at(node, step->type->value_offset), step->type->element);
    }
    return node != NULL;
}

/* An integer that fits takes the integer branch, and any other number the 'number' branch. */
static bool read_either_number(QapiWalk *walk, const char *name, void *value, bool *is_number,
                               const QapiType *integer)
{
    QObject *number = NULL;
    Visitor *attempt;

    if (!visit_type_any(walk->v, name, &number, walk->errp)) {
        return false;
    }
    attempt = qobject_input_visitor_new(number);
    *is_number = (integer->kind >= QAPI_KIND_UINT8 && qnum_get_double((QNum *)number) < 0) ||
                 !walk_scalar(attempt, NULL, value, NULL, integer);
    if (*is_number) {
        *(double *)value = qnum_get_double((QNum *)number);
    }
    visit_free(attempt);
    qobject_unref(number);
    return true;
}

static void walk_branch(QapiWalk *walk, const char *name, void *alternate,
                        const QapiVariants *variants)
{
    QType found = (QType)qapi_enum_in(alternate);
    const QapiBranch *branch;

    if (found == QTYPE_QNUM && variants->tag_offset && visit_is_input(walk->v)) {
        bool *is_number = qapi_at(alternate, variants->tag_offset);

        branch = qapi_find_branch(variants, QTYPE_QNUM);
        *is_number = !branch;
        if (branch && qapi_find_branch(variants, QAPI_TAG_NUMBER)) {
            walk->ok = read_either_number(walk, name, qapi_at(alternate, branch->offset), is_number,
                                          branch->type);
            return;
        }
    }
    branch = qapi_held_branch(alternate, variants);
    if (!branch) {
        walk->ok =
            visit_is_dealloc(walk->v) || no_branch_fits(walk->v, name, found, variants, walk->errp);
    } else if (branch->type->kind != QAPI_KIND_OBJECT) {
        walk_into(walk, name, qapi_at(alternate, branch->offset), branch->type);
    } else {
        walk->ok = visit_start_struct(walk->v, name, NULL, 0, walk->errp);
        if (walk->ok) {
            push_step(walk, name, NULL, qapi_at(alternate, branch->offset), branch->type);
        }
    }
}

static bool walk_part(QapiWalk *walk, QapiStep *step)
{
    if (!step->node) {
        return false;
    }
    if (step->type->kind == QAPI_KIND_OBJECT) {
        return walk_member(walk, &step->cursor);
    }
    if (step->type->kind == QAPI_KIND_LIST) {
        return walk_element(walk, step);
    }
    if (!step->is_fresh) {
        return false;
    }
    step->is_fresh = false;
    walk_branch(walk, step->name, step->node, step->type->variants);
    return true;
}

static void walk_out(QapiWalk *walk, const QapiStep *step)
{
    if (step->type->kind == QAPI_KIND_OBJECT) {
        walk->ok = walk->ok && (!step->node || visit_check_struct(walk->v, walk->errp));
        visit_end_struct(walk->v, step->slot);
    } else if (step->type->kind == QAPI_KIND_LIST) {
        walk->ok = walk->ok && visit_check_list(walk->v, walk->errp);
        visit_end_list(walk->v, step->slot);
    } else {
        visit_end_alternate(walk->v, step->slot);
    }
    if (!walk->ok && step->slot && visit_is_input(walk->v)) {
        qapi_release_slot(step->slot, step->type);
        qapi_put_pointer(step->slot, NULL);
    }
}

/* Goes on until every step has ended, but for so many that the caller will end. */
static bool walk_on(QapiWalk *walk, size_t callers)
{
    while (walk->steps.count) {
        if (walk->ok && walk_part(walk, QAPI_TOP(&walk->steps, QapiStep))) {
            continue;
        }
        if (walk->steps.count > callers) {
            walk_out(walk, QAPI_TOP(&walk->steps, QapiStep));
        }
        walk->steps.count--;
    }
    qapi_stack_free(&walk->steps);
    return walk->ok;
}

bool qapi_visit(Visitor *v, const char *name, void *slot, Error **errp, const QapiType *type)
{
    QapiStep first[QAPI_FIRST_ITEMS / 2];
    QapiWalk walk = { v, errp, true, QAPI_STACK_IN(first) };

    walk_into(&walk, name, slot, type);
    return walk_on(&walk, 0);
}

bool qapi_visit_members(Visitor *v, void *object, Error **errp, const QapiType *type)
{
    QapiStep first[QAPI_FIRST_ITEMS / 2];
    QapiWalk walk = { v, errp, true, QAPI_STACK_IN(first) };

    push_step(&walk, NULL, NULL, object, type);
    return walk_on(&walk, 1);
}
/* END SHARED */

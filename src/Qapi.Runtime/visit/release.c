/* Frees C values. The part between the marks is also used inside QEMU. */
#include "cursor.h"

/* BEGIN SHARED */
/* An object, an alternate, or the rest of a list. */
typedef struct QapiUnfreed {
    void *value;
    const QapiType *type;
} QapiUnfreed;

static inline void release_slot(const void *slot, const QapiType *type, QapiStack *unfreed)
{
    if (type->kind == QAPI_KIND_STR) {
        free(qapi_pointer_in(slot));
    } else if (type->kind == QAPI_KIND_ANY || type->kind == QAPI_KIND_NULL) {
        qobject_unref((QObject *)qapi_pointer_in(slot));
    } else if (type->kind >= QAPI_KIND_LIST && qapi_pointer_in(slot)) {
        *QAPI_PUSH(unfreed, QapiUnfreed) = (QapiUnfreed){ qapi_pointer_in(slot), type };
    }
}

static void release_members(void *object, const QapiType *type, QapiStack *unfreed)
{
    QapiCursor cursor = qapi_cursor(object, type);

    for (const QapiMember *member; (member = qapi_next_member(&cursor)) != NULL;) {
        if (qapi_member_is_set(member, cursor.object)) {
            release_slot(qapi_at(cursor.object, member->offset), member->type, unfreed);
        }
    }
}

static void release_parts(void *value, const QapiType *type, QapiStack *unfreed)
{
    const QapiBranch *branch;

    if (type->kind == QAPI_KIND_OBJECT) {
        release_members(value, type, unfreed);
        return;
    }
    if (type->kind == QAPI_KIND_LIST) {
        release_slot(value, type, unfreed);
        release_slot(qapi_at(value, type->value_offset), type->element, unfreed);
        return;
    }
    branch = qapi_held_branch(value, type->variants);
    if (branch && branch->type->kind == QAPI_KIND_OBJECT) {
        release_members(qapi_at(value, branch->offset), branch->type, unfreed);
    } else if (branch) {
        release_slot(qapi_at(value, branch->offset), branch->type, unfreed);
    }
}

void qapi_release_slot(const void *slot, const QapiType *type)
{
    QapiUnfreed first[QAPI_FIRST_ITEMS];
    QapiStack unfreed = QAPI_STACK_IN(first);

    release_slot(slot, type, &unfreed);
    while (unfreed.count) {
        QapiUnfreed next = QAPI_POP(&unfreed, QapiUnfreed);

        release_parts(next.value, next.type, &unfreed);
        free(next.value);
    }
    qapi_stack_free(&unfreed);
}

void qapi_release(void *value, const QapiType *type)
{
    qapi_release_slot(&value, type);
}
/* END SHARED */

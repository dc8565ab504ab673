/* Finds the parts of a value from its descriptor. What is between the marks also serves in QEMU. */
#ifndef QAPI_RUNTIME_CURSOR_H
#define QAPI_RUNTIME_CURSOR_H

#include "visit.h"

/* BEGIN SHARED */
_Static_assert(sizeof(QType) == sizeof(int), "every enum is handled as an int");

/* Goes through an object's members: those of its bases, its own, and then those of its branch. */
typedef struct QapiCursor {
    void *object; /* where the offset of the last member given counts from */
    const QapiType *type;
    const QapiType *level; /* the type, or the base of it that has the next member */
    const QapiMember *next;
} QapiCursor;

static inline const QapiBranch *qapi_find_branch(const QapiVariants *variants, int tag)
{
    const QapiBranch *branch = variants->branches;

    while (branch->type && branch->tag != tag) {
        branch++;
    }
    return branch->type ? branch : NULL;
}

/* The branch that an alternate holds, or NULL if it is of a kind that it cannot be. */
static inline const QapiBranch *qapi_held_branch(const void *alternate,
                                                 const QapiVariants *variants)
{
    int tag = qapi_enum_in(alternate);
    bool is_number = tag == QTYPE_QNUM && variants->tag_offset &&
                     *(const bool *)qapi_at(alternate, variants->tag_offset);

    return qapi_find_branch(variants, is_number ? QAPI_TAG_NUMBER : tag);
}

/* Moves to the type that derives from base, which is NULL for the outermost. */
static inline void qapi_cursor_descend(QapiCursor *cursor, const QapiType *base)
{
    const QapiType *level = cursor->type;

    while (level->base != base) {
        level = level->base;
    }
    cursor->level = level;
    cursor->next = level->members;
}

static inline QapiCursor qapi_cursor(void *object, const QapiType *type)
{
    QapiCursor cursor = { object, type, NULL, NULL };

    qapi_cursor_descend(&cursor, NULL);
    return cursor;
}

/* NULL at the end. A union's discriminator is read only after the common members were given. */
static inline const QapiMember *qapi_next_member(QapiCursor *cursor)
{
    while (!cursor->next || !cursor->next->name) {
        const QapiVariants *variants = cursor->type->variants;
        const QapiBranch *branch = NULL;

        if (cursor->level != cursor->type) {
            qapi_cursor_descend(cursor, cursor->level);
            continue;
        }
        if (variants) {
            branch = qapi_find_branch(variants,
                                      qapi_enum_in(qapi_at(cursor->object, variants->tag_offset)));
        }
        if (!branch) {
            return NULL;
        }
        *cursor = qapi_cursor(qapi_at(cursor->object, branch->offset), branch->type);
    }
    return cursor->next++;
}

static inline bool qapi_member_is_set(const QapiMember *member, const void *object)
{
    if (member->presence >= 0) {
        return *(const bool *)qapi_at(object, (size_t)member->presence);
    }
    return member->presence == QAPI_REQUIRED || qapi_pointer_in(qapi_at(object, member->offset));
}
/* END SHARED */

#endif

/*
 * The tables in which generated code describes its types. They are the walker's business, and may
 * change with QAPI_RUNTIME_ABI. The part between the marks is also used inside QEMU.
 */
#ifndef QAPI_RUNTIME_DESCRIPTOR_H
#define QAPI_RUNTIME_DESCRIPTOR_H

#include "util.h"

QAPI_BEGIN_DECLS

/* BEGIN SHARED */
typedef enum QapiKind {
    QAPI_KIND_STR,
    QAPI_KIND_NUMBER,
    QAPI_KIND_INT,
    QAPI_KIND_INT8,
    QAPI_KIND_INT16,
    QAPI_KIND_INT32,
    QAPI_KIND_INT64,
    QAPI_KIND_UINT8,
    QAPI_KIND_UINT16,
    QAPI_KIND_UINT32,
    QAPI_KIND_UINT64,
    QAPI_KIND_SIZE,
    QAPI_KIND_BOOL,
    QAPI_KIND_ANY,
    QAPI_KIND_NULL,
    QAPI_KIND_ENUM,
    QAPI_KIND_LIST,
    QAPI_KIND_OBJECT,
    QAPI_KIND_ALTERNATE
} QapiKind;

typedef struct QapiType QapiType;

/* A feature's part of a mask. */
#define QAPI_BIT(feature) ((uint64_t)1 << (feature))

/* A member's presence is one of these, or else the offset of its has_ flag. */
enum { QAPI_REQUIRED = -1, QAPI_UNLESS_NULL = -2 };

/* A table of members ends with a NULL name. */
typedef struct QapiMember {
    const char *name;
    const QapiType *type;
    uint32_t offset;
    int32_t presence;
    uint64_t features;
} QapiMember;

/* Tags the 'number' branch of an alternate in which QTYPE_QNUM is taken by an integer branch. */
enum { QAPI_TAG_NUMBER = -1 };

/* A table of branches ends with a NULL type. */
typedef struct QapiBranch {
    int tag;         /* a value of a union's discriminator, or the QType of an alternate's branch */
    uint32_t offset; /* an object lies there by value */
    const QapiType *type;
} QapiBranch;

typedef struct QapiVariants {
    const QapiBranch *branches;
    uint32_t tag_offset; /* of a union's discriminator, or of an alternate's is_number if any */
} QapiVariants;

struct QapiType {
    QapiKind kind;
    uint32_t size; /* of an object, an alternate, or a list's node */
    union {
        const QapiType *base; /* whose members lie at the same offsets in this object */
        const QapiType *element;
        const QEnumLookup *lookup;
    };
    union {
        const QapiMember *members; /* without those of the base; NULL if there are none */
        size_t value_offset;       /* in a list's node */
    };
    const QapiVariants *variants;
};
/* END SHARED */

QAPI_END_DECLS

#endif

/*
 * Reaches the fields of generated structs, whose real types the runtime does not know. Only
 * memcpy() may do that. The part between the marks is also used inside QEMU.
 */
#ifndef QAPI_RUNTIME_SLOT_H
#define QAPI_RUNTIME_SLOT_H

#include "internal.h"

/* BEGIN SHARED */
static inline void *qapi_at(const void *base, size_t offset)
{
    return (char *)base + offset;
}

static inline void *qapi_pointer_in(const void *slot)
{
    void *pointer;

    memcpy(&pointer, slot, sizeof(pointer));
    return pointer;
}

static inline void qapi_put_pointer(void *slot, const void *pointer)
{
    memcpy(slot, &pointer, sizeof(pointer));
}

static inline int qapi_enum_in(const void *slot)
{
    int value;

    memcpy(&value, slot, sizeof(value));
    return value;
}
/* END SHARED */

static inline void qapi_put_enum(void *slot, int value)
{
    memcpy(slot, &value, sizeof(value));
}

#endif

/* The fields that QEMU 11.2's manual gives. Their order is not promised, so it is another here. */
#pragma once

typedef struct QAPITypeInfo {
    const struct QEnumLookup *lookup;
    const char *masked_name;
    const char *name;
} QAPITypeInfo;

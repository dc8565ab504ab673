#pragma once

enum { QAPI_DEPRECATED, QAPI_UNSTABLE };

typedef struct QEnumLookup {
    const char *const *array;
    const uint64_t *features;
    int size;
} QEnumLookup;

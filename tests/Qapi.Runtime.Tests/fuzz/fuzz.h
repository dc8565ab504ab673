/* What the libFuzzer harnesses share. */
#ifndef FUZZ_H
#define FUZZ_H

#include <stdlib.h>
#include <string.h>

#include "../c/handlers.h"

#define REQUIRE(condition) ((condition) ? (void)0 : abort())

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline char *as_string(const uint8_t *data, size_t size)
{
    return memcpy(qapi_malloc0(size + 1), data, size);
}

#endif

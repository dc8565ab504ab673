/* The checks of the client's test programs. */
#ifndef EXPECT_H
#define EXPECT_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "qapi/qapi.h"

static Error *err;

static inline void expect(bool is_true, int line, const char *what)
{
    if (!is_true) {
        printf("line %d: %s; error: %s\n", line, what, err ? error_get_pretty(err) : "none");
        exit(1);
    }
}

#define EXPECT(condition) expect(condition, __LINE__, #condition)

/* Checks err, and clears it. */
#define EXPECT_ERROR(client, status, part) \
    (EXPECT(err && strstr(error_get_pretty(err), part) && qapi_client_status(client) == (status)), \
     error_free_or_abort(&err))

#endif

/*
 * The first include of every runtime source. The sources are joined into one runtime.c, so no two
 * may have a static name in common.
 */
#ifndef QAPI_RUNTIME_INTERNAL_H
#define QAPI_RUNTIME_INTERNAL_H

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): libc's switches */
#if defined(_MSC_VER) && !defined(_CRT_SECURE_NO_WARNINGS)
#define _CRT_SECURE_NO_WARNINGS
#endif
#if defined(__MINGW32__) && !defined(__USE_MINGW_ANSI_STDIO)
#define __USE_MINGW_ANSI_STDIO 1
#endif
#if defined(q_with_sockets) && !defined(_WIN32) && !defined(_GNU_SOURCE)
#define _GNU_SOURCE
#endif
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

/* In that one file GCC would copy each helper into all its callers, for 40% more code. */
#if defined(__GNUC__) && !defined(__clang__) && __GNUC__ >= 12
#pragma GCC optimize("no-inline-functions")
#endif

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "qapi/error.h"
#include "qapi/util.h"

/* Marks a function that only the runtime's own sources share. Once joined, they make it static. */
#ifndef q_private
#define q_private
#endif

/* Reports a fault of the program, as opposed to its input, and aborts. */
q_private _Noreturn void qapi_panic(const char *message);

/* Returns the array, with room for one item after the count that it holds. */
static inline void *qapi_make_room(void *items, size_t count, size_t *capacity, size_t item_size)
{
    enum { FIRST_ITEMS = 8 };

    if (count < *capacity) {
        return items;
    }
    *capacity = *capacity ? *capacity * 2 : FIRST_ITEMS;
    return qapi_realloc(items, *capacity, item_size);
}

static inline bool qapi_is_digit(int c)
{
    return c >= '0' && c <= '9';
}

/* The value of a digit in a base up to 16. Anything else gives 16. */
static inline unsigned qapi_digit_value(int c)
{
    int lower = c | 0x20;

    if (qapi_is_digit(c)) {
        return (unsigned)(c - '0');
    }
    return lower >= 'a' && lower <= 'f' ? (unsigned)(lower - 'a' + 10) : 16;
}

#endif

/* Numbers to and from text, the same in every locale. */
#ifndef QAPI_RUNTIME_NUMBER_H
#define QAPI_RUNTIME_NUMBER_H

#include "buffer.h"

#include <float.h>

/* Each scanner returns the end of what it read, or NULL if that is no number or does not fit. */
q_private const char *qapi_scan_digits(const char *text, unsigned base, uint64_t *value);

/* Decimal, with an optional sign, fraction and exponent. */
q_private const char *qapi_scan_double(const char *text, double *value);

/* Bytes: hexadecimal, or decimal with an optional fraction and one of B, K, M, G, T, P and E. */
q_private const char *qapi_scan_size(const char *text, uint64_t *value);

/* MinGW's isfinite() draws a conversion warning. */
static inline bool qapi_is_finite(double value)
{
    return value >= -DBL_MAX && value <= DBL_MAX;
}

/* Negates a magnitude of up to 2^63. */
static inline int64_t qapi_negate(uint64_t magnitude)
{
    return magnitude ? -(int64_t)(magnitude - 1) - 1 : 0;
}

/* Adding this bias to a signed integer keeps its order, so that one code serves both kinds. */
#define QAPI_SIGN_BIT ((uint64_t)1 << 63)

static inline int64_t qapi_unbias(uint64_t biased)
{
    return biased < QAPI_SIGN_BIT ? qapi_negate(QAPI_SIGN_BIT - biased)
                                  : (int64_t)(biased - QAPI_SIGN_BIT);
}

q_private void qapi_format_uint(QapiBuffer *out, uint64_t value);
q_private void qapi_format_int(QapiBuffer *out, int64_t value);

/* With just as many digits as it takes to read the same value back. */
q_private void qapi_format_double(QapiBuffer *out, double value);

/* Rounded, such as "1.5 KiB". */
q_private void qapi_format_size(QapiBuffer *out, uint64_t size);

#endif

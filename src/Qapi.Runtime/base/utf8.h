/* UTF-8 in which U+0000 is C0 80, so that any text fits a C string. */
#ifndef QAPI_RUNTIME_UTF8_H
#define QAPI_RUNTIME_UTF8_H

#include "internal.h"

#define QAPI_BAD_CHARACTER UINT32_MAX

/* False for surrogates, noncharacters and anything above U+10FFFF, none of which QMP carries. */
q_private bool qapi_is_character(uint32_t code);

/* Reads a sequence that starts with a byte above 0x7F, and moves past it even if it is bad. */
q_private uint32_t qapi_utf8_decode(const char **text);

/* Writes up to four bytes, and returns their end. */
q_private char *qapi_utf8_encode(char *out, uint32_t code);

#endif

#pragma once

#include "qapi/qapi-builtin-types.h"

typedef struct QLitObject {
    QType type;
    union {
        const char *text;
        struct QLitDictEntry *qdict;
        struct QLitObject *qlist;
    } value;
} QLitObject;

typedef struct QLitDictEntry {
    const char *key;
    QLitObject value;
} QLitDictEntry;

/* clang-format off */
#define QLIT_QSTR(string) { QTYPE_QSTRING, { string } }
#define QLIT_QBOOL(truth) { QTYPE_QBOOL, { #truth } }
#define QLIT_QNULL { QTYPE_QNULL, { "null" } }
/* clang-format on */

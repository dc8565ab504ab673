/* JSON text as a flat array of tokens, from which both JSON values and C values are built. */
#ifndef QAPI_RUNTIME_TAPE_H
#define QAPI_RUNTIME_TAPE_H

#include "../value/containers.h"
#include "text.h"

/* An array's elements follow its token. So do an object's keys and values, in turns. */
typedef struct QapiToken {
    uint8_t type;  /* a QType */
    uint8_t kind;  /* a number's QNumKind */
    uint32_t size; /* a string's bytes, an array's elements or an object's members */
    union {
        const char *text; /* without escapes, and not ended by a NUL */
        size_t span;      /* a container's tokens, with its own */
        int64_t i64;
        uint64_t u64;
        double dbl;
        bool flag;
    } u;
} QapiToken;

typedef struct QapiJsonLimits {
    size_t depth;
    size_t values;
    bool is_literal; /* an array may end with a comma, as in a QLitObject */
} QapiJsonLimits;

#define QAPI_USUAL_LIMITS ((QapiJsonLimits){ QAPI_MAX_NESTING, QAPI_MAX_VALUES, false })

/* It points into itself and into the text, so neither may move. */
typedef struct QapiTape {
    QapiStack tokens;
    char *decoded; /* the strings that had an escape or were not ASCII */
    QapiToken first[64];
} QapiTape;

/* Returns the first token, or NULL. Either way, clear the tape afterwards. Keys may repeat. */
q_private const QapiToken *qapi_tape_read(QapiTape *tape, const char *text, QapiJsonLimits limits,
                                          Error **errp);
q_private void qapi_tape_clear(QapiTape *tape);

/* A new JSON value, or NULL if one of its objects has a key twice. */
q_private QObject *qapi_token_value(const QapiToken *token, Error **errp);

q_private QObject *qapi_json_read(const char *text, QapiJsonLimits limits, Error **errp);

/* The token after a value and all that it holds. */
static inline const QapiToken *qapi_token_after(const QapiToken *token)
{
    return token + (qtype_is_container((QType)token->type) ? token->u.span : 1);
}

/* Whether a string is this text. */
static inline bool qapi_token_is(const QapiToken *string, const char *text)
{
    uint32_t same = 0;

    /* A string has no NUL, so this stops at the text's end. */
    while (same < string->size && string->u.text[same] == text[same]) {
        same++;
    }
    return same == string->size && !text[same];
}

#endif

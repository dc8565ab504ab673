/* Cuts a stream of bytes into JSON messages, by their structure. */
#ifndef QAPI_RUNTIME_FRAMER_H
#define QAPI_RUNTIME_FRAMER_H

#include "../base/buffer.h"

typedef enum QapiFramerState {
    QAPI_FRAMER_BETWEEN, /* between tokens */
    QAPI_FRAMER_STRING,
    QAPI_FRAMER_ESCAPE,
    QAPI_FRAMER_WORD,
    QAPI_FRAMER_RECOVERY, /* after a bad byte, up to the next punctuation or control character */

    /* Inside a number, named for what came last. */
    QAPI_FRAMER_MINUS,
    QAPI_FRAMER_ZERO,
    QAPI_FRAMER_WHOLE,
    QAPI_FRAMER_POINT,
    QAPI_FRAMER_FRACTION,
    QAPI_FRAMER_E,
    QAPI_FRAMER_E_SIGN,
    QAPI_FRAMER_EXPONENT
} QapiFramerState;

/* Set the first three fields and zero the rest. Free text.data in the end. */
typedef struct QapiFramer {
    /* Receives, and owns, either a message or an error. It must not feed the framer. */
    void (*deliver)(void *opaque, QObject *message, Error *err);
    void *opaque;
    size_t size_limit;

    QapiFramerState state;
    char quote;
    int64_t braces;
    int64_t brackets;
    bool is_refused; /* the message is past a limit, and the rest of it is being skipped */
    QapiBuffer text;
} QapiFramer;

q_private void qapi_framer_feed(QapiFramer *framer, const char *bytes, size_t size);

#endif

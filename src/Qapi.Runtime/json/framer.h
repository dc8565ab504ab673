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

/* What the framer has come upon. A message past a limit is reported once, and then skipped. */
typedef enum QapiFinding {
    QAPI_FOUND_NOTHING,
    QAPI_FOUND_BAD_BYTE,
    QAPI_FOUND_TOO_LARGE,
    QAPI_FOUND_TOO_DEEP,
    QAPI_FOUND_MESSAGE
} QapiFinding;

/* Set the limits and zero the rest. Free text.data in the end. */
typedef struct QapiFramer {
    size_t size_limit;
    size_t depth_limit;

    QapiFinding found;
    unsigned char bad_byte;
    QapiBuffer text; /* once a message is found, it is here, with a NUL after it */

    QapiFramerState state;
    unsigned char quote;
    int64_t braces;
    int64_t brackets;
    bool is_refused; /* the message is past a limit, and the rest of it is being skipped */
} QapiFramer;

/* Reads until it has found something, and returns the number of bytes that it took. */
q_private size_t qapi_framer_read(QapiFramer *framer, const char *bytes, size_t size);

/* Forgets what was found, so that reading can go on. */
q_private void qapi_framer_next(QapiFramer *framer);

#endif

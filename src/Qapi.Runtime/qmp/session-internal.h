/* The insides of a session. */
#ifndef QAPI_RUNTIME_SESSION_INTERNAL_H
#define QAPI_RUNTIME_SESSION_INTERNAL_H

#include "dispatch.h"
#include "../json/framer.h"

/* A request, or the error that came in place of one. */
typedef struct QapiPending {
    struct QapiPending *next;
    QObject *request;
    Error *err;
} QapiPending;

typedef struct QapiQueue {
    QapiPending *first;
    QapiPending *last;
    bool is_running;
} QapiQueue;

struct QapiSession {
    QapiSessionOptions options;
    QapiFramer framer;
    QapiQueue in_band;
    QapiQueue out_of_band;
    QapiBuffer output; /* messages that wait for the send callback to return */
    bool is_sending;
    bool is_negotiated;
    bool has_oob;
    bool is_closed;
    unsigned calls; /* the session's functions on the stack; the last to leave frees it if closed */
};

/* Finds a command for a session: one of the program's, or else one that every session has. */
q_private const QmpCommand *qapi_session_resolve(const void *context, const char *name,
                                                 Error **errp);

#endif

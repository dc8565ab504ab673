/* A queue of strings, packed so that many short ones take little more than their bytes. */
#ifndef QAPI_RUNTIME_QUEUE_H
#define QAPI_RUNTIME_QUEUE_H

#include "../base/internal.h"

typedef struct QapiChunk QapiChunk;

/* All zeros is an empty queue, which holds no memory. */
typedef struct QapiQueue {
    QapiChunk *first;
    QapiChunk *last;
    size_t count;
    size_t bytes; /* of all its memory */
} QapiQueue;

/* Copies text, which has no NUL. */
q_private void qapi_queue_add(QapiQueue *queue, const char *text, size_t length);

/* The oldest string, or NULL. It stays where it is until it is dropped. */
q_private const char *qapi_queue_first(const QapiQueue *queue);

q_private void qapi_queue_drop_first(QapiQueue *queue);
q_private void qapi_queue_clear(QapiQueue *queue);

#endif

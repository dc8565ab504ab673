#include "queue.h"

/* Small enough for malloc()'s quickest path. A longer string gets a chunk to itself. */
enum { CHUNK_BYTES = 976 };

struct QapiChunk {
    QapiChunk *next;
    size_t start;
    size_t end;
    size_t capacity;
    char strings[];
};

void qapi_queue_add(QapiQueue *queue, const char *text, size_t length)
{
    QapiChunk *chunk = queue->last;

    if (!chunk || length >= chunk->capacity - chunk->end) {
        size_t capacity = length < CHUNK_BYTES ? CHUNK_BYTES : length + 1;

        chunk = qapi_malloc(sizeof(*chunk) + capacity);
        chunk->next = NULL;
        chunk->start = chunk->end = 0;
        chunk->capacity = capacity;
        *(queue->last ? &queue->last->next : &queue->first) = chunk;
        queue->last = chunk;
        queue->bytes += sizeof(*chunk) + capacity;
    }
    memcpy(chunk->strings + chunk->end, text, length);
    chunk->strings[chunk->end + length] = '\0';
    chunk->end += length + 1;
    queue->count++;
}

const char *qapi_queue_first(const QapiQueue *queue)
{
    return queue->first ? queue->first->strings + queue->first->start : NULL;
}

void qapi_queue_drop_first(QapiQueue *queue)
{
    QapiChunk *chunk = queue->first;

    queue->count--;
    chunk->start += strlen(chunk->strings + chunk->start) + 1;
    if (chunk->start == chunk->end) {
        queue->first = chunk->next;
        queue->last = chunk->next ? queue->last : NULL;
        queue->bytes -= sizeof(*chunk) + chunk->capacity;
        free(chunk);
    }
}

void qapi_queue_clear(QapiQueue *queue)
{
    while (queue->first) {
        qapi_queue_drop_first(queue);
    }
}

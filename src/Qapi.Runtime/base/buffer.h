/* A growing string. */
#ifndef QAPI_RUNTIME_BUFFER_H
#define QAPI_RUNTIME_BUFFER_H

#include "internal.h"

/* All zeros is an empty buffer. Once data exists, it has room for a NUL after length bytes. */
typedef struct QapiBuffer {
    char *data;
    size_t length;
    size_t capacity;
    bool has_replacement; /* JSON was written with U+FFFD in place of bytes that are no character */
} QapiBuffer;

q_private void qapi_buffer_grow(QapiBuffer *buffer, size_t extra);
q_private void qapi_buffer_printf(QapiBuffer *buffer, const char *format, ...) QAPI_PRINTF(2, 3);
q_private void qapi_buffer_vprintf(QapiBuffer *buffer, const char *format, va_list arguments)
    QAPI_PRINTF(2, 0);

/* Hands over the text, with a NUL at its end, and leaves the buffer empty. */
q_private char *qapi_buffer_take(QapiBuffer *buffer);

static inline void qapi_buffer_append(QapiBuffer *buffer, const char *bytes, size_t size)
{
    if (!buffer->data || size >= buffer->capacity - buffer->length) {
        qapi_buffer_grow(buffer, size);
    }
    memcpy(buffer->data + buffer->length, bytes, size);
    buffer->length += size;
}

static inline void qapi_buffer_put(QapiBuffer *buffer, char c)
{
    qapi_buffer_append(buffer, &c, 1);
}

static inline void qapi_buffer_add(QapiBuffer *buffer, const char *text)
{
    qapi_buffer_append(buffer, text, strlen(text));
}

#endif

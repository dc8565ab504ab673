#include "buffer.h"

enum { FIRST_CAPACITY = 256 };

void qapi_buffer_grow(QapiBuffer *buffer, size_t extra)
{
    size_t needed = buffer->length + extra;

    if (needed < extra || needed > SIZE_MAX / 2) {
        qapi_panic("out of memory");
    }
    if (!buffer->data || needed >= buffer->capacity) {
        buffer->capacity = needed < FIRST_CAPACITY ? FIRST_CAPACITY : needed * 2;
        buffer->data = qapi_realloc(buffer->data, buffer->capacity, 1);
    }
}

void qapi_buffer_vprintf(QapiBuffer *buffer, const char *format, va_list arguments)
{
    va_list again;
    int size;

    va_copy(again, arguments);
    size = vsnprintf(NULL, 0, format, again);
    va_end(again);
    if (size > 0) {
        qapi_buffer_grow(buffer, (size_t)size);
        (void)vsnprintf(buffer->data + buffer->length, (size_t)size + 1, format, arguments);
        buffer->length += (size_t)size;
    }
}

void qapi_buffer_printf(QapiBuffer *buffer, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    qapi_buffer_vprintf(buffer, format, arguments);
    va_end(arguments);
}

char *qapi_buffer_take(QapiBuffer *buffer)
{
    char *text;

    qapi_buffer_grow(buffer, 0);
    text = buffer->data;
    text[buffer->length] = '\0';
    memset(buffer, 0, sizeof(*buffer));
    return text;
}

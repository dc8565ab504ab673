#include "internal.h"

_Noreturn void qapi_panic(const char *message)
{
    (void)fprintf(stderr, "qapi: %s\n", message);
    abort();
}

static void *checked(void *memory)
{
    if (!memory) {
        qapi_panic("out of memory");
    }
    return memory;
}

void *qapi_malloc(size_t size)
{
    return checked(malloc(size ? size : 1));
}

void *qapi_malloc0(size_t size)
{
    return memset(qapi_malloc(size), 0, size);
}

void *qapi_realloc(void *memory, size_t count, size_t size)
{
    if (size && count > SIZE_MAX / size) {
        return checked(NULL);
    }
    return checked(realloc(memory, count && size ? count * size : 1));
}

void *qapi_memdup(const void *memory, size_t size)
{
    return memory ? memcpy(qapi_malloc(size), memory, size) : NULL;
}

char *qapi_strdup(const char *text)
{
    return text ? qapi_memdup(text, strlen(text) + 1) : NULL;
}

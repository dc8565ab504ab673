/*
 * The runtime keeps its place in a nested value in arrays, and not by recursion, so that no depth
 * can exhaust a thread's stack. The part between the marks is also used inside QEMU.
 */
#ifndef QAPI_RUNTIME_STACK_H
#define QAPI_RUNTIME_STACK_H

#include "internal.h"

/* BEGIN SHARED */
/* An array of items of one size. It starts in the caller's own array, which spares malloc(). */
typedef struct QapiStack {
    void *items;
    size_t count;
    size_t capacity;
    bool is_allocated;
} QapiStack;

enum { QAPI_FIRST_ITEMS = 24 };

#define QAPI_STACK_IN(array) ((QapiStack){ (array), 0, sizeof(array) / sizeof((array)[0]), false })

/* A push may move the items, and so outdates all pointers to them. */
#define QAPI_PUSH(stack, type) ((type *)qapi_stack_push((stack), sizeof(type)))
#define QAPI_TOP(stack, type) ((type *)(stack)->items + (stack)->count - 1)
#define QAPI_POP(stack, type) (((type *)(stack)->items)[--(stack)->count])

static inline void qapi_stack_grow(QapiStack *stack, size_t size)
{
    void *items =
        qapi_realloc(stack->is_allocated ? stack->items : NULL, stack->capacity * 2, size);

    stack->items = stack->is_allocated ? items : memcpy(items, stack->items, stack->count * size);
    stack->capacity *= 2;
    stack->is_allocated = true;
}

static inline void *qapi_stack_push(QapiStack *stack, size_t size)
{
    if (stack->count == stack->capacity) {
        qapi_stack_grow(stack, size);
    }
    return (char *)stack->items + stack->count++ * size;
}

static inline void qapi_stack_free(const QapiStack *stack)
{
    if (stack->is_allocated) {
        free(stack->items);
    }
}
/* END SHARED */

#endif

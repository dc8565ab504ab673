/* The calls that can time out, as a binary heap in which each knows its place. */
#include "client-internal.h"

static bool is_due_sooner(const QapiClientCall *call, const QapiClientCall *other)
{
    return call->deadline != other->deadline ? call->deadline < other->deadline
                                             : call->id < other->id;
}

static void put_in_heap(const QapiDeadlines *heap, size_t place, QapiClientCall *call)
{
    heap->calls[place] = call;
    call->heap_place = place;
}

/* Fills a vacant place with the call, which then moves up or down to where it belongs. */
static void settle_in_heap(const QapiDeadlines *heap, size_t place, QapiClientCall *call)
{
    while (place && is_due_sooner(call, heap->calls[(place - 1) / 2])) {
        put_in_heap(heap, place, heap->calls[(place - 1) / 2]);
        place = (place - 1) / 2;
    }
    for (size_t child = 2 * place + 1; child < heap->count; child = 2 * place + 1) {
        if (child + 1 < heap->count && is_due_sooner(heap->calls[child + 1], heap->calls[child])) {
            child++;
        }
        if (!is_due_sooner(heap->calls[child], call)) {
            break;
        }
        put_in_heap(heap, place, heap->calls[child]);
        place = child;
    }
    put_in_heap(heap, place, call);
}

void qapi_deadlines_add(QapiDeadlines *heap, QapiClientCall *call)
{
    heap->calls = (QapiClientCall **)qapi_make_room((void *)heap->calls, heap->count,
                                                    &heap->capacity, sizeof(QapiClientCall *));
    settle_in_heap(heap, heap->count++, call);
}

void qapi_deadlines_remove(QapiDeadlines *heap, const QapiClientCall *call)
{
    QapiClientCall *last = heap->calls[--heap->count];

    if (last != call) {
        settle_in_heap(heap, call->heap_place, last);
    }
}

void qapi_deadlines_change(const QapiDeadlines *heap, QapiClientCall *call, int64_t deadline)
{
    call->deadline = deadline;
    settle_in_heap(heap, call->heap_place, call);
}

/*
 * Knows whose command is running. Handlers that are coroutines stop and go on in any order, unseen
 * by the runtime, but each has its own stack. So the current call is the one whose frame is the
 * nearest of those that the asking function's frame could have grown from.
 */
#include "../base/thread.h"
#include "session-internal.h"

/* A sanitizer may move a local variable off the stack, so that is the last choice. */
#if defined(__GNUC__) || defined(__clang__)
#define q_frame_of(local) ((uintptr_t)__builtin_frame_address(0))
#elif defined(_MSC_VER)
#include <intrin.h>
#define q_frame_of(local) ((uintptr_t)_AddressOfReturnAddress())
#else
#define q_frame_of(local) ((uintptr_t)(&(local)))
#endif

/* An outer frame has a greater address, except on PA-RISC. */
#ifdef __hppa__
#define q_height_of(local) (~q_frame_of(local))
#else
#define q_height_of(local) q_frame_of(local)
#endif

static q_thread_local QapiCall *newest_call;

static void enter_handler(QapiCall *call, QapiResult *result)
{
    QObject *value = NULL;

    if (call->handler) {
        call->handler->call(call->arguments, result, &call->err);
    } else {
        call->fn(call->arguments, &value, &call->err);
        result->q_pointer = value;
    }
}

void qapi_run_as_current(QapiCall *call, QapiResult *result)
{
    QapiCall **link = &newest_call;

    call->frame = q_height_of(link);
    call->older = *link;
    *link = call;
    enter_handler(call, result);
    while (*link != call) {
        link = &(*link)->older;
    }
    *link = call->older;
}

QapiCall *qapi_current_call(void)
{
    QapiCall *nearest = NULL;
    uintptr_t here = q_height_of(nearest);

    for (QapiCall *call = newest_call; call; call = call->older) {
        if (call->frame >= here && (!nearest || call->frame < nearest->frame)) {
            nearest = call;
        }
    }
    return nearest;
}

QapiSession *qapi_session_current(void)
{
    const QapiCall *call = qapi_current_call();

    return call ? call->session : NULL;
}

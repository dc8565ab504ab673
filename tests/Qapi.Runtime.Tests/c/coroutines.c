/* Runs each session's handler as a coroutine, and ends them in the order in which they began. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <ucontext.h>

#include "handlers.h"

enum { CLIENTS = 3, STACK_BYTES = 256 * 1024 };

static ucontext_t scheduler;
static ucontext_t coroutines[CLIENTS];
static QapiSession *sessions[CLIENTS];
static int running;

static void print_current(const char *where)
{
    QapiSession *session = qapi_session_current();

    printf("%s:%s ", where, session ? (const char *)qapi_session_opaque(session) : "none");
}

static void yield_in_a_handler(QDict *args, QObject **ret, Error **errp)
{
    (void)args, (void)ret, (void)errp;
    print_current("before");
    swapcontext(&coroutines[running], &scheduler);
    print_current("after");
}

static void print_reply(void *name, const char *bytes, size_t size)
{
    (void)bytes, (void)size;
    printf("reply:%s ", (const char *)name);
}

static void feed_one_request(void)
{
    static const char request[] = "{'execute': 'yield'}";

    qapi_session_feed(sessions[running], request, strlen(request));
}

static void prepare(ucontext_t *coroutine, char *stack)
{
    getcontext(coroutine);
    coroutine->uc_stack.ss_sp = stack;
    coroutine->uc_stack.ss_size = STACK_BYTES;
    coroutine->uc_link = &scheduler;
    makecontext(coroutine, feed_one_request, 0);
}

int main(void)
{
    static char names[CLIENTS][2] = { "a", "b", "c" };
    static char stacks[CLIENTS][STACK_BYTES];
    static QmpCommandList commands;

    qmp_register_command(&commands, "yield", yield_in_a_handler, 0, 0);
    for (running = 0; running < CLIENTS; running++) {
        sessions[running] = qapi_session_new(&(QapiSessionOptions){
            .commands = &commands,
            .send = print_reply,
            .opaque = names[running],
            .guest_agent = true,
        });

        /* The stacks lie in neither the order of the calls nor its reverse. */
        prepare(&coroutines[running], stacks[(running + 1) % CLIENTS]);
        swapcontext(&scheduler, &coroutines[running]);
    }
    print_current("outside");

    /* The second client hangs up while its handler waits. */
    qapi_session_free(sessions[1]);
    sessions[1] = NULL;
    for (running = 0; running < CLIENTS; running++) {
        swapcontext(&scheduler, &coroutines[running]);
        qapi_session_free(sessions[running]);
    }
    print_current("outside");
    qapi_commands_clear(&commands);
    return 0;
}

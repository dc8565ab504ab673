/*
 * Usage: table ADDRESS agent|qmp pipelined|blocking CONNECT-TIMEOUT SILENCE MAX-SIZE CALL...
 *
 * Makes the calls of one row of the table of peers. A call is "call TIMEOUT" or "silent TIMEOUT".
 * Prints a line on how connecting ended, and one for each call. Before each call it prints "ready",
 * and waits for a byte of input.
 */
#include "qapi-client.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { FIRST_CALL = 7, MOST_CALLS = 20 };

typedef struct Call {
    bool is_silent;
    char outcome[100];
} Call;

static QapiClient *client;
static int ended;

static void note_outcome(void *result, Error *err, void *opaque)
{
    Call *call = opaque;
    QapiClientStatus status = qapi_client_status(client);

    if (status == QAPI_CLIENT_REFUSED) {
        snprintf(call->outcome, sizeof(call->outcome), "refused %s", error_get_class(err));
    } else if (err) {
        strcpy(call->outcome, status == QAPI_CLIENT_TIMED_OUT  ? "timeout"
                              : status == QAPI_CLIENT_BAD_CALL ? "bad call"
                                                               : "failed");
    } else if (call->is_silent) {
        strcpy(call->outcome, *(bool *)result ? "done" : "false without an error");
    } else {
        snprintf(call->outcome, sizeof(call->outcome), "%" PRId64, *(int64_t *)result);
    }
    error_free(err);
    ended++;
}

static void make_call(Call *call, int number, bool is_pipelined)
{
    QapiResult result;
    Error *err = NULL;

    if (is_pipelined) {
        qapi_client_then(client, note_outcome, call);
    }
    if (call->is_silent) {
        result.q_bool = qmp_call_guest_vanish(client, number, &err);
    } else {
        int64_t value = qmp_call_guest_sync(client, number, &err);

        memcpy(&result, &value, sizeof(value));
    }
    if (!is_pipelined) {
        note_outcome(&result, err, call);
    }
}

int main(int argc, char **argv)
{
    static Call calls[MOST_CALLS];
    QapiClientOptions options = { .guest_agent = strcmp(argv[2], "agent") == 0,
                                  .connect_timeout = atoi(argv[4]),
                                  .silence = atoi(argv[5]),
                                  .max_message_size = (size_t)atoi(argv[6]) };
    int count = argc - FIRST_CALL;
    Error *err = NULL;

    client = qapi_client_connect_with(argv[1], &options, &err);
    if (!client) {
        puts(strstr(error_get_pretty(err), "in time") ? "timeout" : "failed");
        error_free(err);
        return 0;
    }
    puts("connected");
    for (int i = 0; i < count; i++) {
        puts("ready");
        fflush(stdout);
        getchar();
        calls[i].is_silent = argv[FIRST_CALL + i][0] == 's';
        qapi_client_within(client, atoi(strchr(argv[FIRST_CALL + i], ' ')));
        make_call(&calls[i], i + 1, strcmp(argv[3], "pipelined") == 0);
    }
    while (ended < count) {
        qapi_client_poll(client, -1, NULL);
    }
    for (int i = 0; i < count; i++) {
        puts(calls[i].outcome);
    }
    qapi_client_free(client);
    return 0;
}

/*
 * Where a client keeps its calls: each in the list of its stage, and those that were sent also in a
 * hash table. A server that stalls leaves any number of them, so no step may search a list.
 */
#include "client-internal.h"

enum { FIRST_BUCKETS = 16 };

static QapiClientCall **bucket_of_id(const QapiClient *client, int64_t id)
{
    uint64_t hash = (uint64_t)id * UINT64_C(0x9E3779B97F4A7C15) >> 32;

    return &client->buckets[hash & (client->bucket_count - 1)];
}

static void put_in_bucket(const QapiClient *client, QapiClientCall *call)
{
    QapiClientCall **bucket = bucket_of_id(client, call->id);

    call->next_in_bucket = *bucket;
    *bucket = call;
}

static void make_room_for_sent_call(QapiClient *client)
{
    size_t count = 0;

    for (int stage = QAPI_STAGE_SENT; stage <= QAPI_STAGE_SENT_OOB; stage++) {
        count += client->calls[stage].count;
    }
    if (count < client->bucket_count) {
        return;
    }
    free((void *)client->buckets);
    client->bucket_count = count ? 2 * client->bucket_count : FIRST_BUCKETS;
    client->buckets =
        (QapiClientCall **)qapi_malloc0(client->bucket_count * sizeof(QapiClientCall *));
    for (int stage = QAPI_STAGE_SENT; stage <= QAPI_STAGE_SENT_OOB; stage++) {
        for (QapiClientCall *call = client->calls[stage].first; call; call = call->next) {
            put_in_bucket(client, call);
        }
    }
}

void qapi_client_insert_call(QapiClient *client, QapiClientStage stage, QapiClientCall *before,
                             QapiClientCall *call)
{
    QapiClientCalls *list = &client->calls[stage];

    call->stage = stage;
    if (qapi_call_is_sent(call)) {
        make_room_for_sent_call(client);
        put_in_bucket(client, call);
        client->is_passing_fd |= call->wishes.has_fd;
    }
    call->previous = before;
    call->next = before ? before->next : list->first;
    *(before ? &before->next : &list->first) = call;
    *(call->next ? &call->next->previous : &list->last) = call;
    list->count++;
}

void qapi_client_remove_call(QapiClient *client, QapiClientCall *call)
{
    QapiClientCalls *list = &client->calls[call->stage];

    if (qapi_call_is_sent(call)) {
        QapiClientCall **link = bucket_of_id(client, call->id);

        while (*link != call) {
            link = &(*link)->next_in_bucket;
        }
        *link = call->next_in_bucket;
        client->is_passing_fd &= !call->wishes.has_fd;
    }
    *(call->previous ? &call->previous->next : &list->first) = call->next;
    *(call->next ? &call->next->previous : &list->last) = call->previous;
    list->count--;
    call->stage = QAPI_STAGE_NONE;
}

QapiClientCall *qapi_client_sent_call(const QapiClient *client, int64_t id)
{
    QapiClientCall *call = client->buckets ? *bucket_of_id(client, id) : NULL;

    while (call && call->id != id) {
        call = call->next_in_bucket;
    }
    return call;
}

QapiClientCall *qapi_client_oldest_call(const QapiClient *client, QapiClientStage from,
                                        QapiClientStage to)
{
    QapiClientCall *oldest = NULL;

    for (size_t stage = from; stage <= to; stage++) {
        QapiClientCall *call = client->calls[stage].first;

        oldest = call && (!oldest || call->id < oldest->id) ? call : oldest;
    }
    return oldest;
}

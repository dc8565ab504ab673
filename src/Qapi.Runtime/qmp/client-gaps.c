/* Tells the program how its latest call went, and where the value has gaps. */
#include "client-internal.h"

/* A server can make up paths without end, through a type that holds itself. */
enum { MOST_GAPS_REPORTED = 1000 };

void qapi_gaps_free(QapiGap *gaps)
{
    while (gaps) {
        QapiGap *next = gaps->next;

        free(gaps->path);
        free(gaps->text);
        free(gaps);
        gaps = next;
    }
}

/* The line leaves out indexes and the server's own words, so that it is the same each time. */
static char *describe_gap(const char *source, const QapiGap *gap)
{
    QapiBuffer line = { 0 };
    bool is_index = false;

    if (gap->kind == QAPI_GAP_SKIPPED_EVENT) {
        qapi_buffer_printf(&line, "an event %s does not fit the schema, and was skipped", source);
        return qapi_buffer_take(&line);
    }
    qapi_buffer_printf(&line, "%s came without '", source);
    for (const char *c = gap->path; *c; c++) {
        is_index = is_index && *c != ']';
        if (!is_index) {
            qapi_buffer_put(&line, *c);
        }
        is_index = is_index || *c == '[';
    }
    qapi_buffer_add(&line, "', which is left empty");
    return qapi_buffer_take(&line);
}

static void print_gap_once(QapiClient *client, const char *source, const QapiGap *gap)
{
    char *line;

    if ((gap->kind != QAPI_GAP_MISSING && gap->kind != QAPI_GAP_SKIPPED_EVENT) ||
        qdict_size(client->reported) > MOST_GAPS_REPORTED) {
        return;
    }
    line = describe_gap(source, gap);
    if (!qdict_haskey(client->reported, line)) {
        qdict_put_null(client->reported, line);
        (void)fprintf(stderr, "warning: %s%s\n", line,
                      qdict_size(client->reported) > MOST_GAPS_REPORTED ? "; no more are reported"
                                                                        : "");
    }
    free(line);
}

static int compare_addresses(const void *one, const void *other)
{
    uintptr_t left = *(const uintptr_t *)one;
    uintptr_t right = *(const uintptr_t *)other;

    return (left > right) - (left < right);
}

/* A program asks about each element of a list, and an old server leaves a gap in each. */
static void index_missing_members(QapiClient *client)
{
    size_t capacity = 0;

    free(client->missing);
    client->missing = NULL;
    client->missing_count = 0;
    for (const QapiGap *gap = client->gaps; gap; gap = gap->next) {
        if (gap->kind == QAPI_GAP_MISSING || gap->kind == QAPI_GAP_INSIDE_MISSING) {
            client->missing = qapi_make_room(client->missing, client->missing_count, &capacity,
                                             sizeof(uintptr_t));
            client->missing[client->missing_count++] = (uintptr_t)gap->member;
        }
    }
    if (client->missing) {
        qsort(client->missing, client->missing_count, sizeof(uintptr_t), compare_addresses);
    }
}

void qapi_client_conclude(QapiClient *client, const char *source, QapiClientStatus status,
                          QapiGap *gaps)
{
    /* The callback may make calls, which conclude too, so the client gets the gaps last. */
    for (const QapiGap *gap = gaps; gap && !client->is_freed; gap = gap->next) {
        if (client->options.on_gap) {
            client->options.on_gap(source, gap, client->options.opaque);
        } else {
            print_gap_once(client, source, gap);
        }
    }
    qapi_gaps_free(client->gaps);
    client->gaps = gaps;
    client->status = status;
    index_missing_members(client);
}

QapiClientStatus qapi_client_status(const QapiClient *client)
{
    return client->status;
}

const QapiGap *qapi_client_gaps(const QapiClient *client)
{
    return client->gaps;
}

bool qapi_client_is_missing(const QapiClient *client, const void *member)
{
    uintptr_t address = (uintptr_t)member;

    return client->missing && bsearch(&address, client->missing, client->missing_count,
                                      sizeof(address), compare_addresses) != NULL;
}

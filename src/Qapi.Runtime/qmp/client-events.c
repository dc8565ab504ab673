/* Keeps a client's events as text, and reads them for callbacks and for waits. */
#include "client-internal.h"

static QapiEventListener **find_event_listener(QapiClient *client, const char *name)
{
    QapiEventListener **link = &client->listeners;

    while (*link && strcmp((*link)->event->name, name) != 0) {
        link = &(*link)->next;
    }
    return link;
}

void qapi_client_listen(QapiClient *client, const QapiClientEvent *event,
                        QapiClientAnyFunc *callback, void *opaque)
{
    QapiEventListener **link = find_event_listener(client, event->name);
    QapiEventListener listener = { *link ? (*link)->next : NULL, event, callback, opaque };

    free(*link);
    *link = callback ? qapi_memdup(&listener, sizeof(listener)) : listener.next;
}

/* The event is NULL, or the oldest of its name. */
static QapiKeptEvent *remove_kept_event(QapiKeptEvents *events, QapiKeptEvent *event)
{
    if (event) {
        *(event == events->first ? &events->first : &event->previous->next) = event->next;
        *(event->next ? &event->next->previous : &events->last) = event->previous;
        if (event->kind) {
            event->kind->first = event->next_of_kind;
        }
        events->count--;
        events->size -= event->size;
    }
    return event;
}

static QapiAwaitedKind *find_awaited_kind(const QapiKeptEvents *events, const char *name)
{
    QapiAwaitedKind *kind = events->kinds;

    while (kind && strcmp((const char *)(kind + 1), name) != 0) {
        kind = kind->next;
    }
    return kind;
}

static void add_to_kind(QapiAwaitedKind *kind, QapiKeptEvent *event)
{
    event->kind = kind;
    *(kind->first ? &kind->last->next_of_kind : &kind->first) = event;
    kind->last = event;
}

/* Only the first wait for a name looks at the events of other names. */
static QapiKeptEvent *oldest_event_named(QapiKeptEvents *events, const char *name)
{
    QapiAwaitedKind *kind = find_awaited_kind(events, name);
    size_t name_size = strlen(name) + 1;

    if (!kind) {
        kind = qapi_malloc0(sizeof(*kind) + name_size);
        memcpy(kind + 1, name, name_size);
        kind->next = events->kinds;
        events->kinds = kind;
        for (QapiKeptEvent *event = events->first; event; event = event->next) {
            if (strcmp(event->name, name) == 0) {
                add_to_kind(kind, event);
            }
        }
    }
    return kind->first;
}

static void add_kept_event(QapiClient *client, QapiKeptEvents *events, const char *name,
                           const QapiBuffer *text, bool is_heard)
{
    size_t name_size = strlen(name) + 1;
    size_t size = name_size + text->length + 1;
    QapiAwaitedKind *kind = find_awaited_kind(events, name);
    QapiKeptEvent *event;
    char *bytes;

    while (events->first && (events->count >= client->options.max_events ||
                             events->size + size > client->options.max_message_size)) {
        QapiKeptEvent *oldest = remove_kept_event(events, events->first);

        client->lost_events += !oldest->is_heard;
        free(oldest);
    }
    event = qapi_malloc(sizeof(*event) + size);
    bytes = (char *)(event + 1);
    memcpy(bytes, name, name_size);
    memcpy(bytes + name_size, text->data, text->length + 1);
    *event = (QapiKeptEvent){ .previous = events->last,
                              .name = bytes,
                              .text = bytes + name_size,
                              .size = size,
                              .is_heard = is_heard };
    *(events->first ? &events->last->next : &events->first) = event;
    events->last = event;
    events->count++;
    events->size += size;
    if (kind) {
        add_to_kind(kind, event);
    }
}

void qapi_client_keep_event(QapiClient *client, const char *name, const QapiBuffer *text)
{
    bool is_heard = client->options.on_event || *find_event_listener(client, name);

    if (is_heard) {
        add_kept_event(client, &client->unheard, name, text, false);
    }
    add_kept_event(client, &client->kept, name, text, is_heard);
}

static int64_t time_of_event(const QapiToken *event)
{
    enum { MILLION = 1000000 };
    const QapiToken *stamp = qapi_token_member(event, "timestamp");
    const QapiToken *whole = qapi_token_member(stamp, "seconds");
    const QapiToken *part = qapi_token_member(stamp, "microseconds");

    if (!whole || whole->type != QTYPE_QNUM || whole->kind != QNUM_I64 || !part ||
        part->type != QTYPE_QNUM || part->kind != QNUM_I64 || whole->u.u64 >= INT64_MAX / MILLION ||
        part->u.u64 >= MILLION) {
        return -1;
    }
    return whole->u.i64 * MILLION + part->u.i64;
}

/* Concludes with an event's data, which is NULL after an error or if the kind has none. */
static void *read_kept_event(QapiClient *client, const QapiKeptEvent *kept,
                             const QapiClientEvent *event, Error **errp)
{
    static const QapiToken no_data = { .type = QTYPE_QDICT, .u.span = 1 };
    QapiTape tape;
    const QapiToken *whole = qapi_tape_read(&tape, kept->text, QAPI_USUAL_LIMITS, NULL);
    const QapiToken *token = qapi_token_member(whole, "data");
    int64_t when = time_of_event(whole);
    QapiGap *gaps = NULL;
    Error *err = NULL;
    void *data = NULL;

    if (event->data) {
        qapi_read_tolerantly(token ? token : &no_data, &data, event->data, &client->options, &gaps,
                             &err);
    }
    qapi_tape_clear(&tape);
    qapi_client_conclude(client, event->name, err ? QAPI_CLIENT_BAD_REPLY : QAPI_CLIENT_OK, gaps);
    client->event_time = when;
    error_prepend(&err, "Cannot read the event '%s': ", event->name);
    error_propagate(errp, err);
    return data;
}

/* Takes the error over. */
static void report_skipped_event(QapiClient *client, const char *name, Error *err)
{
    QapiGap gap = {
        NULL, QAPI_GAP_SKIPPED_EVENT, NULL, qapi_strdup(""), qapi_strdup(error_get_pretty(err)),
    };

    error_free(err);
    qapi_client_conclude(client, name, QAPI_CLIENT_BAD_REPLY, qapi_memdup(&gap, sizeof(gap)));
}

static void tell_event_listener(QapiClient *client, const QapiKeptEvent *kept,
                                const QapiClientEvent *event)
{
    Error *err = NULL;
    void *data = read_kept_event(client, kept, event, &err);

    /* The callback for gaps may have changed it. */
    const QapiEventListener *listener = *find_event_listener(client, kept->name);

    if (err) {
        report_skipped_event(client, event->name, err);
    } else if (listener && listener->event == event && !client->is_freed) {
        if (event->deliver) {
            event->deliver(listener->callback, data, listener->opaque);
        } else {
            ((void (*)(void *))listener->callback)(listener->opaque);
        }
    }
    if (data) {
        qapi_release(data, event->data);
    }
}

bool qapi_client_tell_event(QapiClient *client)
{
    QapiKeptEvent *kept =
        client->is_freed ? NULL : remove_kept_event(&client->unheard, client->unheard.first);
    const QapiEventListener *listener;

    if (!kept) {
        return false;
    }
    if (client->options.on_event) {
        QObject *whole = qobject_from_json(kept->text, NULL);

        if (whole) {
            client->options.on_event(qobject_to(QDict, whole), client->options.opaque);
        }
        client->lost_events += !whole;
        qobject_unref(whole);
    }
    listener = *find_event_listener(client, kept->name);
    if (listener) {
        tell_event_listener(client, kept, listener->event);
    }
    free(kept);
    return true;
}

static void hold_awaited(QapiClient *client, void *data, const QapiType *type)
{
    if (client->awaited) {
        qapi_release(client->awaited, client->awaited_type);
    }
    client->awaited = data;
    client->awaited_type = type;
}

bool qapi_client_take_event(QapiClient *client, const QapiClientEvent *event, Error **errp)
{
    QapiKeptEvent *kept =
        remove_kept_event(&client->kept, oldest_event_named(&client->kept, event->name));

    if (!kept) {
        return false;
    }
    hold_awaited(client, read_kept_event(client, kept, event, errp), event->data);
    free(kept);
    return true;
}

static void drop_kept_events(QapiKeptEvents *events)
{
    while (events->first) {
        free(remove_kept_event(events, events->first));
    }
}

void qapi_client_forget_events(QapiClient *client)
{
    drop_kept_events(&client->kept);
}

void qapi_client_clear_events(QapiClient *client)
{
    drop_kept_events(&client->kept);
    drop_kept_events(&client->unheard);
    hold_awaited(client, NULL, NULL);
    while (client->kept.kinds) {
        QapiAwaitedKind *next = client->kept.kinds->next;

        free(client->kept.kinds);
        client->kept.kinds = next;
    }
    while (client->listeners) {
        QapiEventListener *next = client->listeners->next;

        free(client->listeners);
        client->listeners = next;
    }
}

uint64_t qapi_client_lost_events(const QapiClient *client)
{
    return client->lost_events;
}

int64_t qapi_client_event_time(const QapiClient *client)
{
    return client->event_time;
}

/* Turns a call's arguments, and what the program has asked of it, into a request. */
#include "client-internal.h"

QapiClient *qapi_client_within(QapiClient *client, int timeout)
{
    client->wishes.has_timeout = true;
    client->wishes.timeout = timeout;
    return client;
}

QapiClient *qapi_client_out_of_band(QapiClient *client)
{
    client->wishes.is_oob = true;
    return client;
}

QapiClient *qapi_client_with_fd(QapiClient *client, int fd)
{
    /* A second one spoils the call, as the first would be lost. */
    client->wishes.fd = client->wishes.has_fd ? -1 : fd;
    client->wishes.has_fd = true;
    return client;
}

QapiClient *qapi_client_with_arguments(QapiClient *client, QDict *arguments)
{
    QDict *all = client->wishes.arguments ? client->wishes.arguments : qdict_new();

    for (const QDictEntry *entry = arguments ? arguments->first : NULL; entry;
         entry = entry->next) {
        qdict_put_obj(all, entry->key, qobject_ref(entry->value));
    }
    qobject_unref(arguments);
    client->wishes.arguments = all;
    return client;
}

QapiClient *qapi_client_then(QapiClient *client, QapiClientReplyFunc *callback, void *opaque)
{
    client->wishes.then = callback;
    client->wishes.opaque = opaque;
    return client;
}

QapiClientWishes qapi_client_take_wishes(QapiClient *client)
{
    QapiClientWishes wishes = client->wishes;

    client->wishes = (QapiClientWishes){ 0 };
    wishes.timeout = wishes.has_timeout ? wishes.timeout : client->options.timeout;
    return wishes;
}

/* The text ends with an object, which the members join. */
static void splice_arguments(QapiBuffer *text, const QDict *more)
{
    text->length--;
    for (const QDictEntry *entry = more->first; entry; entry = entry->next) {
        qapi_buffer_add(text, text->data[text->length - 1] == '{' ? "" : ", ");
        qapi_json_write_string(text, entry->key);
        qapi_buffer_add(text, ": ");
        qapi_json_write(text, entry->value, false);
    }
    qapi_buffer_put(text, '}');
}

/* QEMU answers a request that it cannot parse with any number of errors, none with an id. */
static void check_request_text(const QapiBuffer *text, bool is_spliced, Error **errp)
{
    QapiTape tape;

    if (text->length > QAPI_MAX_MESSAGE_SIZE) {
        error_setg(errp, "The request is larger than a server takes");
    } else if (text->has_replacement) {
        error_setg(errp, "One of its strings is not UTF-8, or has a noncharacter");
    } else if (is_spliced) {
        qobject_unref(qobject_from_json(text->data, errp));
    } else if (text->length > QAPI_MAX_NESTING) {
        qapi_tape_read(&tape, text->data, QAPI_USUAL_LIMITS, errp);
        qapi_tape_clear(&tape);
    }
}

static void write_call_text(const QapiClient *client, QapiClientCall *call, const QapiType *type,
                            void *arguments, Error **errp)
{
    static const QapiPolicy as_given = { false, false, false, false };
    const QDict *more = call->wishes.arguments;
    QapiBuffer *text = &call->request;

    qapi_buffer_add(text, call->wishes.is_oob ? "{\"exec-oob\": " : "{\"execute\": ");
    qapi_json_write_string(text, call->name);
    qapi_buffer_add(text, type ? ", \"arguments\": " : more ? ", \"arguments\": {}" : "");
    if (type && !qapi_write_typed(text, &arguments, type, &as_given, errp)) {
        return;
    }
    if (more && text->data[text->length - 1] != '}') {
        error_setg(errp, "Its arguments are no object, so none can be added");
        return;
    }
    if (more) {
        splice_arguments(text, more);
    }

    /* Agents before 4.0 refuse an id, and one call at a time needs none. */
    if (!client->options.guest_agent) {
        qapi_buffer_printf(text, ", \"id\": %" PRId64, call->id);
    }
    qapi_buffer_printf(text, "}\n"); /* with a NUL, for the check */
    check_request_text(text, type && more, errp);
}

static const char *obstacle_to_call(const QapiClient *client, const QapiClientCommand *command,
                                    const QapiClientWishes *wishes)
{
    if (wishes->is_oob && !(command->options & QCO_ALLOW_OOB)) {
        return "It cannot run out of band";
    }
    if (wishes->has_fd && !client->transport.passes_fds) {
        return "This connection cannot pass file descriptors";
    }
    if (wishes->has_fd && wishes->fd < 0) {
        return "A call can pass one file descriptor, which must be open";
    }
    return client->is_sending && !wishes->then ? "The send callback cannot wait" : NULL;
}

QapiClientCall *qapi_client_start_call(QapiClient *client, const QapiClientCommand *command,
                                       void *arguments, QapiClientWishes wishes)
{
    QapiClientCall *call = qapi_malloc0(sizeof(*call));
    const char *obstacle = obstacle_to_call(client, command, &wishes);
    QapiClientStatus status = QAPI_CLIENT_BAD_CALL;
    Error *err = NULL;

    call->name = qapi_strdup(command->name);
    call->id = ++client->last_id;
    call->result_type = command->result;
    call->wishes = wishes;
    call->deadline = qapi_client_deadline(client, wishes.timeout);
    call->is_silent = (command->options & QCO_NO_SUCCESS_RESP) && !command->result;
    if (client->farewell) {
        status = QAPI_CLIENT_CLOSED;
        error_setg(&err, "%s", client->farewell);
    } else if (obstacle) {
        error_setg(&err, "%s", obstacle);
    } else {
        write_call_text(client, call, command->arguments, arguments, &err);
    }
    qobject_unref(wishes.arguments);
    call->wishes.arguments = NULL;
    if (err) {
        error_prepend(&err, "Cannot call '%s': ", call->name);
        qapi_client_end_call(client, call, status, err);
    } else {
        qapi_client_enqueue(client, call);
    }
    return call;
}

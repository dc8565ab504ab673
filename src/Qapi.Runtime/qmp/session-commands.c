/* The commands that every session has. A program's own command of the same name comes first. */
#include "introspection.h"
#include "session-internal.h"

/* Their arguments are read as a schema's are, from descriptors. */
typedef struct CapabilityList {
    struct CapabilityList *next;
    int value;
} CapabilityList;

typedef struct Negotiation {
    CapabilityList *enable;
} Negotiation;

static const char *const capability_names[] = { "oob" };
static const QEnumLookup capability_lookup = { capability_names, NULL, 1 };
static const QapiType capability_type = { .kind = QAPI_KIND_ENUM, .lookup = &capability_lookup };
static const QapiType capability_list_type = {
    .kind = QAPI_KIND_LIST,
    .size = sizeof(CapabilityList),
    .element = &capability_type,
    .value_offset = offsetof(CapabilityList, value),
};
static const QapiMember negotiation_members[] = {
    { "enable", &capability_list_type, offsetof(Negotiation, enable), QAPI_UNLESS_NULL, 0 },
    { 0 },
};
static const QapiType negotiation_type = {
    .kind = QAPI_KIND_OBJECT,
    .size = sizeof(Negotiation),
    .members = negotiation_members,
};
static const QapiMember sync_members[] = { { "id", &q_type_int, 0, QAPI_REQUIRED, 0 }, { 0 } };
static const QapiType sync_type = {
    .kind = QAPI_KIND_OBJECT,
    .size = sizeof(int64_t),
    .members = sync_members,
};

static bool check_arguments(QDict *args, const QapiType *type, Error **errp)
{
    void *arguments = qapi_read_arguments(qobject_input_visitor_new, args, type, errp);
    bool ok = arguments != NULL;

    qapi_release(arguments, type);
    return ok;
}

static void negotiate(QDict *args, QObject **ret, Error **errp)
{
    QapiSession *session = qapi_session_current();
    const QList *enable = qdict_get_qlist(args, "enable");

    (void)ret;
    if (!check_arguments(args, &negotiation_type, errp)) {
        return;
    }
    if (session->is_negotiated) {
        error_set(errp, QAPI_COMMAND_NOT_FOUND, "The capabilities have been negotiated already");
        return;
    }
    session->is_negotiated = true;
    session->has_oob = enable && !qlist_empty(enable);
    if (session->has_oob) {
        qapi_session_sort_waiting(session);
    }
}

static void guest_sync(QDict *args, QObject **ret, Error **errp)
{
    if (check_arguments(args, &sync_type, errp)) {
        *ret = qobject_ref(qdict_get(args, "id"));
    }
}

static void guest_ping(QDict *args, QObject **ret, Error **errp)
{
    (void)ret;
    check_arguments(args, &qapi_no_arguments, errp);
}

static void query_commands(QDict *args, QObject **ret, Error **errp);
static void query_schema(QDict *args, QObject **ret, Error **errp);

enum { NEGOTIATE, QUERY_COMMANDS, QUERY_SCHEMA, FIRST_FOR_AGENTS, BUILT_IN_COUNT = 6 };

static const QmpCommand built_in[BUILT_IN_COUNT] = {
    { .name = (char *)"qmp_capabilities", .fn = negotiate, .enabled = true },
    { .name = (char *)"query-commands", .fn = query_commands, .enabled = true },
    { .name = (char *)"query-qmp-schema", .fn = query_schema, .enabled = true },
    { .name = (char *)"guest-sync", .fn = guest_sync, .enabled = true },
    { .name = (char *)"guest-sync-delimited", .fn = guest_sync, .enabled = true },
    { .name = (char *)"guest-ping", .fn = guest_ping, .enabled = true },
};

static bool offers(const QapiSession *session, int index)
{
    return (index >= FIRST_FOR_AGENTS) == session->options.guest_agent &&
           (index != QUERY_SCHEMA || session->options.schema) &&
           !qmp_find_command(session->options.commands, built_in[index].name);
}

/* A command of the session's, or the note that it is disabled. */
static const QmpCommand *provided(const QapiSession *session, int index)
{
    const QmpCommand *note = qapi_find_disabled(session->options.commands, built_in[index].name);

    return note ? note : &built_in[index];
}

static void list_command(const QmpCommand *cmd, void *list)
{
    if (cmd->enabled) {
        QDict *info = qdict_new();

        qdict_put_str(info, "name", cmd->name);
        qlist_append(list, info);
    }
}

static void query_commands(QDict *args, QObject **ret, Error **errp)
{
    const QapiSession *session = qapi_session_current();

    if (!check_arguments(args, &qapi_no_arguments, errp)) {
        return;
    }
    *ret = QOBJECT(qlist_new());
    qmp_for_each_command(session->options.commands, list_command, *ret);
    for (int i = 0; i < BUILT_IN_COUNT; i++) {
        if (offers(session, i)) {
            list_command(provided(session, i), *ret);
        }
    }
}

static void query_schema(QDict *args, QObject **ret, Error **errp)
{
    const QapiSession *session = qapi_session_current();
    QList *items;

    if (!check_arguments(args, &qapi_no_arguments, errp)) {
        return;
    }
    *ret = qobject_from_qlit(session->options.schema);
    items = qobject_to(QList, *ret);
    for (int i = 0; items && i < FIRST_FOR_AGENTS; i++) {
        if (i == NEGOTIATE || offers(session, i)) {
            qapi_describe_built_in(items, built_in[i].name);
        }
    }
    qapi_drop_hidden(items);
}

const QmpCommand *qapi_session_resolve(const QapiSession *session, const char *name, Error **errp)
{
    const QmpCommand *own;

    if (!session->options.guest_agent && strcmp(name, built_in[NEGOTIATE].name) == 0) {
        return provided(session, NEGOTIATE);
    }
    if (!session->options.guest_agent && !session->is_negotiated) {
        error_set(errp, QAPI_COMMAND_NOT_FOUND, "The first command must be 'qmp_capabilities'");
        return NULL;
    }
    own = qmp_find_command(session->options.commands, name);
    for (int i = 0; !own && i < BUILT_IN_COUNT; i++) {
        if (strcmp(name, built_in[i].name) == 0 && offers(session, i)) {
            return provided(session, i);
        }
    }
    return own;
}

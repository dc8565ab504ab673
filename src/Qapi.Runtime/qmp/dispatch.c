/* From a request to its reply. */
#include "session-internal.h"
#include "../value/containers.h"

bool qmp_is_oob(const QDict *request)
{
    return qdict_haskey(request, "exec-oob") && !qdict_haskey(request, "execute");
}

QDict *qmp_error_response(Error *err)
{
    QDict *reply = qdict_new();
    QDict *error = qdict_new();

    qdict_put_str(error, "class", error_get_class(err));
    qdict_put_str(error, "desc", error_get_pretty(err));
    qdict_put(reply, "error", error);
    error_free(err);
    return reply;
}

static bool check_member(const QDictEntry *entry, bool allow_oob, Error **errp)
{
    bool is_oob = strcmp(entry->key, "exec-oob") == 0;
    QType type = entry->value->base.type;
    QType expected = type;

    if (is_oob && !allow_oob) {
        error_setg(errp, "'exec-oob' needs the capability 'oob', which is not enabled");
        return false;
    }
    if (is_oob || strcmp(entry->key, "execute") == 0) {
        expected = QTYPE_QSTRING;
    } else if (strcmp(entry->key, "arguments") == 0) {
        expected = QTYPE_QDICT;
    } else if (strcmp(entry->key, "id") != 0) {
        error_setg(errp, "A request cannot have the member '%.200s'", entry->key);
        return false;
    }
    if (type != expected) {
        error_setg(errp, "'%s' is %s, but must be %s", entry->key, qtype_describe(type),
                   qtype_describe(expected));
    }
    return type == expected;
}

const char *qapi_check_request(const QDict *request, bool allow_oob, Error **errp)
{
    const char *in_band;
    const char *out_of_band;

    if (!request) {
        error_setg(errp, "A request must be a JSON object");
        return NULL;
    }
    for (const QDictEntry *entry = request->first; entry; entry = entry->next) {
        if (!check_member(entry, allow_oob, errp)) {
            return NULL;
        }
    }
    in_band = qdict_get_try_str(request, "execute");
    out_of_band = qdict_get_try_str(request, "exec-oob");
    if (!in_band == !out_of_band) {
        error_setg(errp, in_band ? "A request cannot have both 'execute' and 'exec-oob'"
                                 : "A request must name its command in 'execute'");
        return NULL;
    }
    return in_band ? in_band : out_of_band;
}

bool qapi_check_command(const QmpCommand *cmd, const char *name, bool is_oob, Error **errp)
{
    const char *feature = cmd ? qapi_policy_rejects(&qapi_policy, cmd->features) : NULL;

    if (!cmd) {
        error_set(errp, QAPI_COMMAND_NOT_FOUND, "There is no command '%.200s'", name);
    } else if (feature) {
        error_set(errp, QAPI_COMMAND_NOT_FOUND, "The command '%s' is %s, and the policy rejects it",
                  name, feature);
    } else if (!cmd->enabled) {
        error_set(errp, QAPI_COMMAND_NOT_FOUND, "The command '%s' is disabled%s%s", name,
                  cmd->disable_reason ? ": " : "", cmd->disable_reason ? cmd->disable_reason : "");
    } else if (is_oob && !(cmd->options & QCO_ALLOW_OOB)) {
        error_setg(errp, "The command '%s' cannot run out of band", name);
    } else {
        return true;
    }
    return false;
}

static QDict *run(const QmpCommand *cmd, QDict *args)
{
    QapiCall call = { .session = qapi_session_current(), .fn = cmd->fn };
    bool replies = qmp_has_success_response(cmd);
    QapiResult slot = { 0 };
    QObject *result;
    QDict *reply;

    call.arguments = args ? qobject_ref(args) : qdict_new();
    qapi_run_as_current(&call, &slot);
    qobject_unref((QDict *)call.arguments);
    result = call.later ? NULL : slot.q_pointer;
    if (call.later) {
        qapi_refuse_later_reply(&call.err);
    }
    if (call.err || !replies) {
        qobject_unref(result);
        return call.err ? qmp_error_response(call.err) : NULL;
    }
    reply = qdict_new();
    qdict_put_obj(reply, "return", result ? result : QOBJECT(qdict_new()));
    return reply;
}

QDict *qmp_dispatch(const QmpCommandList *cmds, QObject *request, bool allow_oob)
{
    QDict *members = qobject_to(QDict, request);
    QObject *id = members ? qdict_get(members, "id") : NULL;
    Error *err = NULL;
    const char *name = qapi_check_request(members, allow_oob, &err);
    const QmpCommand *cmd = name ? qmp_find_command(cmds, name) : NULL;
    QDict *reply;

    if (name && qapi_check_command(cmd, name, qmp_is_oob(members), &err)) {
        reply = run(cmd, qdict_get_qdict(members, "arguments"));
    } else {
        reply = qmp_error_response(err);
    }
    if (reply && id) {
        qdict_put_obj(reply, "id", qobject_ref(id));
    }
    return reply;
}

#include "introspection.h"

#include "../value/containers.h"

/* Each command, and then the types that it reaches. No schema's type can have a name with "q_". */
static const char *const built_in_descriptions[] = {
    "[{'name': 'qmp_capabilities', 'meta-type': 'command',"
    "  'arg-type': 'q_negotiation', 'ret-type': 'q_none'},"
    " {'name': 'q_negotiation', 'meta-type': 'object',"
    "  'members': [{'name': 'enable', 'type': '[q_capability]', 'default': null}]},"
    " {'name': 'q_none', 'meta-type': 'object', 'members': []},"
    " {'name': '[q_capability]', 'meta-type': 'array', 'element-type': 'q_capability'},"
    " {'name': 'q_capability', 'meta-type': 'enum',"
    "  'members': [{'name': 'oob'}], 'values': ['oob']}]",

    "[{'name': 'query-commands', 'meta-type': 'command',"
    "  'arg-type': 'q_none', 'ret-type': '[q_command]'},"
    " {'name': 'q_none', 'meta-type': 'object', 'members': []},"
    " {'name': '[q_command]', 'meta-type': 'array', 'element-type': 'q_command'},"
    " {'name': 'q_command', 'meta-type': 'object', 'members': [{'name': 'name', 'type': 'str'}]},"
    " {'name': 'str', 'meta-type': 'builtin', 'json-type': 'string'}]",

    "[{'name': 'query-qmp-schema', 'meta-type': 'command',"
    "  'arg-type': 'q_none', 'ret-type': '[any]'},"
    " {'name': 'q_none', 'meta-type': 'object', 'members': []},"
    " {'name': '[any]', 'meta-type': 'array', 'element-type': 'any'},"
    " {'name': 'any', 'meta-type': 'builtin', 'json-type': 'value'}]",
};

static bool is_named(const QObject *item, const char *name)
{
    const QDict *members = qobject_to(QDict, item);
    const char *own = members ? qdict_get_try_str(members, "name") : NULL;

    return own && strcmp(own, name) == 0;
}

static bool describes(const QList *items, const char *name)
{
    const QListEntry *entry = items->first;

    while (entry && !is_named(entry->value, name)) {
        entry = entry->next;
    }
    return entry != NULL;
}

static void add_missing(QList *items, const QList *more)
{
    for (const QListEntry *entry = more->first; entry; entry = entry->next) {
        if (!describes(items, qdict_get_str(qobject_to(QDict, entry->value), "name"))) {
            qlist_append_obj(items, qobject_ref(entry->value));
        }
    }
}

void qapi_describe_built_in(QList *items, const char *name)
{
    size_t count = sizeof(built_in_descriptions) / sizeof(built_in_descriptions[0]);

    for (size_t i = 0; i < count && !describes(items, name); i++) {
        QList *description =
            qobject_to(QList, qobject_from_json(built_in_descriptions[i], &error_abort));

        if (is_named(qlist_peek(description), name)) {
            add_missing(items, description);
        }
        qobject_unref(description);
    }
}

static bool is_hidden(const QDict *item)
{
    const QList *names = qdict_get_qlist(item, "features");
    uint64_t features = 0;

    for (const QListEntry *entry = names ? names->first : NULL; entry; entry = entry->next) {
        const char *name = qstring_get_str(qobject_to(QString, entry->value));

        features |= (uint64_t)(strcmp(name, "deprecated") == 0) << QAPI_DEPRECATED;
        features |= (uint64_t)(strcmp(name, "unstable") == 0) << QAPI_UNSTABLE;
    }
    return qapi_policy_hides(&qapi_policy, features);
}

void qapi_drop_hidden(QList *items)
{
    for (size_t left = items ? qlist_size(items) : 0; left > 0; left--) {
        QDict *item = qobject_to(QDict, qlist_pop(items));
        bool is_type = qdict_haskey(item, "meta-type") && !qdict_haskey(item, "arg-type");

        if (!is_type && is_hidden(item)) {
            qobject_unref(item);
        } else {
            qapi_drop_hidden(qdict_haskey(item, "values") ? NULL
                                                          : qdict_get_qlist(item, "members"));
            qlist_append(items, item);
        }
    }
}

/* The list of commands. */
#include "dispatch.h"

/* The index of the first command whose name is not before the given one. */
static size_t position(const QmpCommandList *cmds, const char *name)
{
    size_t low = 0;
    size_t high = cmds->count;

    while (low < high) {
        size_t middle = low + (high - low) / 2;

        if (strcmp(cmds->sorted[middle]->name, name) < 0) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static QmpCommand *find_command(const QmpCommandList *cmds, const char *name)
{
    size_t index = position(cmds, name);

    return index < cmds->count && strcmp(cmds->sorted[index]->name, name) == 0 ? cmds->sorted[index]
                                                                               : NULL;
}

static QmpCommand *insert(QmpCommandList *cmds, const char *name)
{
    size_t index = position(cmds, name);
    QmpCommand *cmd = qapi_malloc0(sizeof(*cmd));

    cmds->sorted = qapi_make_room(cmds->sorted, cmds->count, &cmds->capacity, sizeof(QmpCommand *));
    memmove(cmds->sorted + index + 1, cmds->sorted + index,
            (cmds->count++ - index) * sizeof(QmpCommand *));
    cmds->sorted[index] = cmd;
    cmd->name = qapi_strdup(name);
    cmd->enabled = true;
    return cmd;
}

static QmpCommand *find_or_insert(QmpCommandList *cmds, const char *name)
{
    QmpCommand *cmd = find_command(cmds, name);

    return cmd ? cmd : insert(cmds, name);
}

void qapi_commands_init(QmpCommandList *cmds)
{
    memset(cmds, 0, sizeof(*cmds));
}

void qapi_commands_clear(QmpCommandList *cmds)
{
    for (size_t i = 0; i < cmds->count; i++) {
        free(cmds->sorted[i]->name);
        free(cmds->sorted[i]->disable_reason);
        free(cmds->sorted[i]);
    }
    free(cmds->sorted);
    if (cmds->unregistered) {
        qapi_commands_clear(cmds->unregistered);
        free(cmds->unregistered);
    }
    qapi_commands_init(cmds);
}

void qmp_register_command(QmpCommandList *cmds, const char *name, QmpCommandFunc *fn,
                          QmpCommandOptions options, uint64_t features)
{
    QmpCommand *cmd = find_or_insert(cmds, name);

    cmd->fn = fn;
    cmd->options = options;
    cmd->features = features;
    cmd->generated = NULL;
}

void qapi_commands_init_from(QmpCommandList *cmds, const QapiCommandEntry *table)
{
    qapi_commands_init(cmds);
    for (; table->name; table++) {
        qmp_register_command(cmds, table->name, table->marshaller, table->options, table->features);
        find_or_insert(cmds, table->name)->generated = table;
    }
}

const QmpCommand *qapi_find_disabled(const QmpCommandList *cmds, const char *name)
{
    const QmpCommand *cmd = cmds->unregistered ? find_command(cmds->unregistered, name) : NULL;

    return cmd && !cmd->enabled ? cmd : NULL;
}

const QmpCommand *qmp_find_command(const QmpCommandList *cmds, const char *name)
{
    return find_command(cmds, name);
}

static void set_enabled(QmpCommandList *cmds, const char *name, bool enabled, const char *reason)
{
    QmpCommand *cmd = find_command(cmds, name);
    char *copy = qapi_strdup(reason);

    if (!cmd) {
        cmds->unregistered = cmds->unregistered ? cmds->unregistered : qapi_malloc0(sizeof(*cmds));
        cmd = find_or_insert(cmds->unregistered, name);
    }
    free(cmd->disable_reason);
    cmd->disable_reason = copy;
    cmd->enabled = enabled;
}

void qmp_disable_command(QmpCommandList *cmds, const char *name, const char *reason)
{
    set_enabled(cmds, name, false, reason);
}

void qmp_enable_command(QmpCommandList *cmds, const char *name)
{
    set_enabled(cmds, name, true, NULL);
}

bool qmp_command_is_enabled(const QmpCommand *cmd)
{
    return cmd->enabled;
}

const char *qmp_command_name(const QmpCommand *cmd)
{
    return cmd->name;
}

bool qmp_has_success_response(const QmpCommand *cmd)
{
    return !(cmd->options & QCO_NO_SUCCESS_RESP);
}

void qmp_for_each_command(const QmpCommandList *cmds, qmp_cmd_callback_fn fn, void *opaque)
{
    for (size_t i = 0; i < cmds->count; i++) {
        fn(cmds->sorted[i], opaque);
    }
}

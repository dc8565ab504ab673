/* The commands that a program offers, and how a request reaches one. */
#ifndef QAPI_RUNTIME_COMMANDS_H
#define QAPI_RUNTIME_COMMANDS_H

#include "base.h"

QAPI_BEGIN_DECLS

/* Borrows args. Sets *errp, or *ret to a new reference, or neither for the result {}. */
typedef void QmpCommandFunc(QDict *args, QObject **ret, Error **errp);

/* A mask of the QCO_ flags. */
typedef unsigned QmpCommandOptions;

enum {
    QCO_NO_SUCCESS_RESP = 1 << 0,
    QCO_ALLOW_OOB = 1 << 1,
    QCO_ALLOW_PRECONFIG = 1 << 2, /* kept for the program; the runtime has no use for it */
    QCO_COROUTINE = 1 << 3        /* likewise */
};

typedef struct QmpCommand {
    char *name;
    QmpCommandFunc *fn;
    QmpCommandOptions options;
    uint64_t features;
    bool enabled;
    char *disable_reason;
} QmpCommand;

/* All zeros is an empty list. The fields are private. */
typedef struct QmpCommandList {
    QmpCommand **sorted;
    size_t count;
    size_t capacity;
} QmpCommandList;

/* Makes a list empty, whatever its bytes were. qmp_init_marshal() starts with this. */
q_api void qapi_commands_init(QmpCommandList *cmds);

/* Frees what a list holds, and leaves it empty. */
q_api void qapi_commands_clear(QmpCommandList *cmds);

/* Adds a command, or replaces the one of that name. The name is copied. */
q_api void qmp_register_command(QmpCommandList *cmds, const char *name, QmpCommandFunc *fn,
                                QmpCommandOptions options, uint64_t features);

q_api const QmpCommand *qmp_find_command(const QmpCommandList *cmds, const char *name);

/* Clients then get CommandNotFound, with the reason unless it is NULL. */
q_api void qmp_disable_command(QmpCommandList *cmds, const char *name, const char *reason);
q_api void qmp_enable_command(QmpCommandList *cmds, const char *name);

q_api bool qmp_command_is_enabled(const QmpCommand *cmd);
q_api const char *qmp_command_name(const QmpCommand *cmd);
q_api bool qmp_has_success_response(const QmpCommand *cmd);

/* Calls fn for each command, in the order of their names. */
typedef void (*qmp_cmd_callback_fn)(const QmpCommand *cmd, void *opaque);
q_api void qmp_for_each_command(const QmpCommandList *cmds, qmp_cmd_callback_fn fn, void *opaque);

/* Runs one request, with no session. Returns the reply, or NULL if the command sends none. */
q_api QDict *qmp_dispatch(const QmpCommandList *cmds, QObject *request, bool allow_oob);

q_api bool qmp_is_oob(const QDict *request);

/* The reply for an error, which it frees. */
q_api QDict *qmp_error_response(Error *err);

/* An event with its name and the time, and no data yet. */
q_api QDict *qmp_event_build_dict(const char *event_name);

QAPI_END_DECLS

#endif

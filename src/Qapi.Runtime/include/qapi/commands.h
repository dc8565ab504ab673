/* The commands that a program offers, and how a request reaches one. */
#ifndef QAPI_RUNTIME_COMMANDS_H
#define QAPI_RUNTIME_COMMANDS_H

#include "descriptor.h"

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

/* The next three types are for generated code, and may change with QAPI_RUNTIME_ABI. */
typedef union QapiResult {
    void *q_pointer;
    int q_enum;
    bool q_bool;
    double q_number;
    int8_t q_int8;
    int16_t q_int16;
    int32_t q_int32;
    int64_t q_int64;
    uint8_t q_uint8;
    uint16_t q_uint16;
    uint32_t q_uint32;
    uint64_t q_uint64;
} QapiResult;

typedef struct QapiHandler {
    const QapiType *arguments;
    const QapiType *result; /* NULL if there is none */
    void (*call)(void *args, QapiResult *ret, Error **errp);
} QapiHandler;

/* A table of these ends with a NULL name. */
typedef struct QapiCommandEntry {
    const char *name;
    QmpCommandFunc *marshaller;
    const QapiHandler *handler;
    QmpCommandOptions options;
    uint64_t features;
} QapiCommandEntry;

typedef struct QmpCommand {
    char *name;
    QmpCommandFunc *fn;
    QmpCommandOptions options;
    uint64_t features;
    bool enabled;
    char *disable_reason;
    const QapiCommandEntry *generated; /* private; NULL unless qmp_init_marshal() registered it */
} QmpCommand;

/* All zeros is an empty list. The fields are private. */
typedef struct QmpCommandList {
    QmpCommand **sorted;
    size_t count;
    size_t capacity;
    struct QmpCommandList *unregistered; /* the names that were disabled and are not in the list */
} QmpCommandList;

/* The bodies of qmp_marshal_NAME() and qmp_init_marshal(). */
q_api void qapi_marshal(QDict *args, QObject **ret, Error **errp, const QapiHandler *handler);
q_api void qapi_commands_init_from(QmpCommandList *cmds, const QapiCommandEntry *table);

/* Makes a list empty, whatever its bytes were. */
q_api void qapi_commands_init(QmpCommandList *cmds);

/* Frees what a list holds, and leaves it empty. */
q_api void qapi_commands_clear(QmpCommandList *cmds);

/* Adds a command, or replaces the one of that name. The name is copied. */
q_api void qmp_register_command(QmpCommandList *cmds, const char *name, QmpCommandFunc *fn,
                                QmpCommandOptions options, uint64_t features);

q_api const QmpCommand *qmp_find_command(const QmpCommandList *cmds, const char *name);

/*
 * Clients then get CommandNotFound, with the reason unless it is NULL. This also works on the
 * commands that sessions provide themselves.
 */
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

/* The steps of dispatch that sessions share with qmp_dispatch(). */
#ifndef QAPI_RUNTIME_DISPATCH_H
#define QAPI_RUNTIME_DISPATCH_H

#include "../base/internal.h"
#include "qapi/qapi.h"

#define QAPI_COMMAND_NOT_FOUND "CommandNotFound"

/* The command's name, or NULL if the request is malformed or NULL. */
q_private const char *qapi_check_request(const QDict *request, bool allow_oob, Error **errp);

/* Whether a command, which is NULL if the name is unknown, may run. */
q_private bool qapi_check_command(const QmpCommand *cmd, const char *name, bool is_oob,
                                  Error **errp);

/* What qmp_disable_command() noted of a name that was not in the list, or NULL. */
q_private const QmpCommand *qapi_find_disabled(const QmpCommandList *cmds, const char *name);

/* A generated command's arguments, for qapi_release(). NULL after an error. Takes NULL for {}. */
q_private void *qapi_arguments_within(QDict *args, const QapiType *type, size_t budget,
                                      Error **errp);

#endif

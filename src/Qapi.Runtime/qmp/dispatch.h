/* Dispatch, for a caller that decides what each command name means. */
#ifndef QAPI_RUNTIME_DISPATCH_H
#define QAPI_RUNTIME_DISPATCH_H

#include "../base/internal.h"
#include "qapi/qapi.h"

#define QAPI_COMMAND_NOT_FOUND "CommandNotFound"

/* Returns NULL for an unknown command, and may then set a better error than the usual one. */
typedef const QmpCommand *QapiResolver(const void *context, const char *name, Error **errp);

q_private QDict *qapi_dispatch(QapiResolver *resolve, const void *context, QObject *request,
                               bool allow_oob);

#endif

/* Turns a schema's introspection data into what is true of a session. */
#ifndef QAPI_RUNTIME_INTROSPECTION_H
#define QAPI_RUNTIME_INTROSPECTION_H

#include "dispatch.h"

/* Adds a command that QMP sessions provide, with its types, unless the schema has that command. */
q_private void qapi_describe_built_in(QList *items, const char *name);

/* Drops the commands, events and members that the policy hides. Types stay, as others name them. */
q_private void qapi_drop_hidden(QList *items);

#endif

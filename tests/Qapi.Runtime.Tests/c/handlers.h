/* The server side of testassets/everything, which the tests, the test server and the fuzzers share.
 */
#ifndef HANDLERS_H
#define HANDLERS_H

#include "qapi-commands.h"
#include "qapi-events.h"
#include "qapi-introspect.h"
#include "qapi-visit.h"

/* The generated commands, and the one that is marshalled by hand. */
void register_commands(QmpCommandList *commands);

/* Events go to this session, or else to the one whose command is running. */
extern QapiSession *event_session;

extern bool quit_was_called;

/* If this is set, 'echo' and 'ping' answer later, and pass it their reply and arguments. */
extern void (*answer_later)(QapiReply *reply, const Bundle *arguments);

#endif

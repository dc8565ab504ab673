/* The whole public interface of the runtime, except visitor-impl.h. */
#ifndef QAPI_RUNTIME_QAPI_H
#define QAPI_RUNTIME_QAPI_H

#include "base.h"
#include "commands.h"
#include "descriptor.h"
#include "error.h"
#include "json.h"
#include "policy.h"
#include "qlit.h"
#include "qobject.h"
#include "session.h"
#include "util.h"
#include "visitor.h"
#include "visitors.h"
#include "walker.h"

#endif

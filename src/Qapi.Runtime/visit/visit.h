/* The first include of this layer's sources. */
#ifndef QAPI_RUNTIME_VISIT_H
#define QAPI_RUNTIME_VISIT_H

#include "../base/buffer.h"
#include "../base/slot.h"
#include "../value/containers.h"
#include "qapi/visitor-impl.h"
#include "qapi/visitors.h"
#include "qapi/walker.h"

#endif

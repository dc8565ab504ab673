/* This folder stands in for QEMU's headers, as far as generated types, type information and
 * introspection need them. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define G_DEFINE_AUTOPTR_CLEANUP_FUNC(type, release)

typedef struct Error Error;
typedef struct QDict QDict;
typedef struct QNull QNull;
typedef struct QObject QObject;
typedef struct Visitor Visitor;

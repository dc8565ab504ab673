/* What every other header needs: the version, type names and memory. */
#ifndef QAPI_RUNTIME_BASE_H
#define QAPI_RUNTIME_BASE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "symbols.h"

/*
 * Changes whenever generated code and runtime stop fitting each other. Generated headers test it,
 * and the walker's symbol carries it, so a wrong pairing neither compiles nor links.
 */
#define QAPI_RUNTIME_ABI 2
#define qapi_visit q_visit_abi2

#ifdef __cplusplus
#define QAPI_BEGIN_DECLS extern "C" {
#define QAPI_END_DECLS }
#define QAPI_CAST_LIKE(model, pointer) static_cast<decltype(+(model))>(pointer)
#else
#define QAPI_BEGIN_DECLS
#define QAPI_END_DECLS
#define QAPI_CAST_LIKE(model, pointer) (pointer)
#endif

#if defined(__clang__)
#define QAPI_PRINTF(text, first) __attribute__((__format__(__printf__, text, first)))
#elif defined(__GNUC__)
#define QAPI_PRINTF(text, first) __attribute__((__format__(__gnu_printf__, text, first)))
#else
#define QAPI_PRINTF(text, first)
#endif

/* These mark the generated and the runtime's functions and variables that are for users. */
#ifdef QAPI_EXPORT
#define q_generated QAPI_EXPORT
#else
#define q_generated
#endif
#if defined(QAPI_RUNTIME_EXPORT)
#define q_api QAPI_RUNTIME_EXPORT
#elif defined(QAPI_EXPORT)
#define q_api QAPI_EXPORT
#else
#define q_api
#endif

/*
 * A schema's symbols carry tags, which tell them from another library's. On ELF a weak alias keeps
 * the plain name too. Elsewhere a schema without a Prefix has the plain names and no tags.
 */
#ifndef QAPI_PLAIN_SYMBOLS
#define q_tags_with_prefix
#endif
#if defined(q_tags_with_prefix) && defined(__ELF__) && defined(__GNUC__)
#define q_tags_without_prefix
#define q_quoted(name) #name
#define q_plain_name(name) \
    extern q_generated __typeof__(name) q_plain_name_##name __asm__(q_symbol_prefix #name) \
        __attribute__((__weak__, __alias__(q_quoted(name))));
#else
#define q_plain_name(name)
#endif

/*
 * These tell the optimiser that a struct is also reached as its base. GCC's C compiler misses the
 * attribute for pointers that were declared earlier, and may then crash, so for it the base lies
 * over the members. An initializer that lists them in order is not at fault for lacking that
 * union's braces. MSVC needs neither.
 */
#if defined(__GNUC__) && !defined(__clang__) && !defined(__cplusplus)
#define q_derived
/* clang-format off */
#define q_begin_derived _Pragma("GCC diagnostic ignored \"-Wmissing-braces\"") union { struct {
#define q_end_derived(base) }; base q_base; };
/* clang-format on */
#else
#if defined(__GNUC__) || defined(__clang__)
#define q_derived __attribute__((__may_alias__))
#else
#define q_derived
#endif
#define q_begin_derived
#define q_end_derived(base)
#endif

/* Marks a helper of QEMU's that a program may have its own copy of. The runtime calls none. */
#if defined(__GNUC__) && !defined(_WIN32)
#define q_replaceable __attribute__((__weak__))
#else
#define q_replaceable
#endif

/* Calls a function with a variable's address when its scope ends. MSVC has no such thing. */
#if defined(__GNUC__) || defined(__clang__)
#define q_on_leaving(function) __attribute__((__cleanup__(function)))
#endif

#if defined(__cplusplus)
#define q_like(pointer) decltype(+(pointer))
#elif defined(QAPI_NO_TYPEOF)
#elif defined(__GNUC__) || defined(__clang__) || (defined(_MSC_VER) && _MSC_VER >= 1939)
#define q_like(pointer) __typeof__(pointer)
#endif

QAPI_BEGIN_DECLS

typedef struct Error Error;
typedef struct QBool QBool;
typedef struct QDict QDict;
typedef struct QList QList;
typedef struct QNull QNull;
typedef struct QNum QNum;
typedef struct QObject QObject;
typedef struct QString QString;
typedef struct Visitor Visitor;

/* These abort when memory runs out. Release their results with free(). */
q_api void *qapi_malloc(size_t size);
q_api void *qapi_malloc0(size_t size);
q_api void *qapi_realloc(void *memory, size_t count, size_t size);

/* Both copy NULL to NULL. */
q_api void *qapi_memdup(const void *memory, size_t size);
q_api char *qapi_strdup(const char *text);

QAPI_END_DECLS

#endif

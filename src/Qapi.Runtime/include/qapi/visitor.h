/*
 * The calls that take a visitor through a value. An input visitor builds the value, an output
 * visitor reads it, and others copy or free it. Generated visit_type_T() functions make these
 * calls; a program makes them itself only to walk something that has no schema type.
 *
 * The name is the member's, inside a struct. It is NULL for a list's element, and may be NULL for
 * the outermost value. Every start that succeeds needs its end, even after an error.
 */
#ifndef QAPI_RUNTIME_VISITOR_H
#define QAPI_RUNTIME_VISITOR_H

#include "../qapi-builtin-types.h"
#include "policy.h"
#include "util.h"

QAPI_BEGIN_DECLS

/* How every generated list, and every generated alternate, starts. */
typedef struct GenericList {
    struct GenericList *next;
} GenericList;

typedef struct GenericAlternate {
    QType type;
} GenericAlternate;

/* Stores an output visitor's result, at the address that its constructor was given. */
q_api void visit_complete(Visitor *v, void *result);
q_api void visit_free(Visitor *v);

q_api bool visit_is_input(Visitor *v);
q_api bool visit_is_dealloc(Visitor *v);

/* With obj NULL, nothing is allocated, and the members live wherever the caller says. */
q_api bool visit_start_struct(Visitor *v, const char *name, void **obj, size_t size, Error **errp);
q_api bool visit_check_struct(Visitor *v, Error **errp); /* fails if input has members left over */
q_api void visit_end_struct(Visitor *v, void **obj);

/* With list NULL, likewise, and visit_next_list() is not called. */
q_api bool visit_start_list(Visitor *v, const char *name, GenericList **list, size_t size,
                            Error **errp);
q_api GenericList *visit_next_list(Visitor *v, GenericList *tail, size_t size);
q_api bool visit_check_list(Visitor *v, Error **errp);
q_api void visit_end_list(Visitor *v, void **list);

q_api bool visit_start_alternate(Visitor *v, const char *name, GenericAlternate **obj, size_t size,
                                 Error **errp);
q_api void visit_end_alternate(Visitor *v, void **obj);

/* An input visitor sets *present. Returns *present. */
q_api bool visit_optional(Visitor *v, const char *name, bool *present);

q_api void visit_set_policy(Visitor *v, const QapiPolicy *policy);
q_api bool visit_policy_reject(Visitor *v, const char *name, uint64_t features, Error **errp);
q_api bool visit_policy_skip(Visitor *v, const char *name, uint64_t features);

q_api bool visit_type_enum(Visitor *v, const char *name, int *obj, const QEnumLookup *lookup,
                           Error **errp);
q_api bool visit_type_int(Visitor *v, const char *name, int64_t *obj, Error **errp);
q_api bool visit_type_int8(Visitor *v, const char *name, int8_t *obj, Error **errp);
q_api bool visit_type_int16(Visitor *v, const char *name, int16_t *obj, Error **errp);
q_api bool visit_type_int32(Visitor *v, const char *name, int32_t *obj, Error **errp);
q_api bool visit_type_int64(Visitor *v, const char *name, int64_t *obj, Error **errp);
q_api bool visit_type_uint8(Visitor *v, const char *name, uint8_t *obj, Error **errp);
q_api bool visit_type_uint16(Visitor *v, const char *name, uint16_t *obj, Error **errp);
q_api bool visit_type_uint32(Visitor *v, const char *name, uint32_t *obj, Error **errp);
q_api bool visit_type_uint64(Visitor *v, const char *name, uint64_t *obj, Error **errp);
q_api bool visit_type_size(Visitor *v, const char *name, uint64_t *obj, Error **errp);
q_api bool visit_type_bool(Visitor *v, const char *name, bool *obj, Error **errp);
q_api bool visit_type_str(Visitor *v, const char *name, char **obj, Error **errp);
q_api bool visit_type_number(Visitor *v, const char *name, double *obj, Error **errp);
q_api bool visit_type_any(Visitor *v, const char *name, QObject **obj, Error **errp);
q_api bool visit_type_null(Visitor *v, const char *name, QNull **obj, Error **errp);

/* Sets the error "Parameter 'full.path' " and the formatted text. Returns false. */
q_api bool qapi_visitor_fail(Visitor *v, const char *name, Error **errp, const char *format, ...)
    QAPI_PRINTF(4, 5);

QAPI_END_DECLS

#endif

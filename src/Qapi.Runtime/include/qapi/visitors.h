/* The runtime's visitors. Each serves one visit, and is freed with visit_free(). */
#ifndef QAPI_RUNTIME_VISITORS_H
#define QAPI_RUNTIME_VISITORS_H

#include "descriptor.h"

/* The most elements that one range, such as 1-9, stands for. */
#define QAPI_MAX_RANGE 65536

QAPI_BEGIN_DECLS

/* From JSON. The visitor holds its own reference to the value. */
q_api Visitor *qobject_input_visitor_new(QObject *value);

/* To JSON. After the visit, visit_complete(v, result) hands over the value. */
q_api Visitor *qobject_output_visitor_new(QObject **result);

/* The same two, following qapi_policy. */
q_api Visitor *qobject_input_visitor_new_qmp(QObject *value);
q_api Visitor *qobject_output_visitor_new_qmp(QObject **result);

/* From text: one scalar, or a list of integers such as "1-3,5". The text is copied. */
q_api Visitor *string_input_visitor_new(const char *text);

/* To such text, which visit_complete(v, result) hands over. The human form adds hex and units. */
q_api Visitor *string_output_visitor_new(bool human, char **result);

/* Frees what it visits. qapi_free_T() is the short way. */
q_api Visitor *qapi_dealloc_visitor_new(void);

/* Replaces each pointer that it visits by one to a copy. QAPI_CLONE() is the short way. */
q_api Visitor *qapi_clone_visitor_new(void);

q_api void *qapi_clone(const QapiType *type, const void *source);
q_api void qapi_clone_members(const QapiType *type, void *target, const void *source);

q_api void *qapi_from_json(const QapiType *type, const char *text, Error **errp);
q_api char *qapi_to_json(const QapiType *type, const void *value);

/* The conditional makes the compiler check the pointer's type. */
#define QAPI_POINTER_TO(type, pointer) (1 ? (pointer) : (type *)0)

/* A deep copy of a struct, union, alternate or list. NULL gives NULL. */
#define QAPI_CLONE(type, source) ((type *)qapi_clone(&q_type_##type, QAPI_POINTER_TO(type, source)))

/* Likewise for a struct or union, into memory that exists. */
#define QAPI_CLONE_MEMBERS(type, target, source) \
    qapi_clone_members(&q_type_##type, (target), QAPI_POINTER_TO(type, source))

/* Naming a struct keeps an enum from compiling. */
#define q_of_struct(type, descriptor) ((void)sizeof(struct type), &(descriptor))

/*
 * Reads a struct, union, alternate or list, for the caller to free. Gives NULL after an error, and
 * also for an empty list.
 */
#define QAPI_FROM_JSON(type, text, errp) \
    ((type *)qapi_from_json(q_of_struct(type, q_type_##type), (text), (errp)))

/* Text on one line, for the caller to free(). NULL if the value lacks a part or has a bad enum. */
#define QAPI_TO_JSON(type, value) \
    qapi_to_json(q_of_struct(type, q_type_##type), QAPI_POINTER_TO(type, value))

QAPI_END_DECLS

#endif

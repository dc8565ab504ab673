/*
 * For writing a visitor. Make a zeroed Visitor the first member of your struct, set its type, and
 * set the callbacks that you need. Each backs the visit_ function of the same name.
 *
 * Without start_struct, start_list or a type_ callback, a value of that kind gives an error.
 * Without type_size, sizes go to type_uint64. An input visitor needs start_alternate for
 * alternates. Any other callback may be left out. Enums go through type_str.
 */
#ifndef QAPI_RUNTIME_VISITOR_IMPL_H
#define QAPI_RUNTIME_VISITOR_IMPL_H

#include "visitor.h"

QAPI_BEGIN_DECLS

typedef enum VisitorType {
    VISITOR_INPUT = 1,
    VISITOR_OUTPUT,
    VISITOR_CLONE,
    VISITOR_DEALLOC
} VisitorType;

struct Visitor {
    /* An input visitor allocates size zeroed bytes for *obj, *list and each next node. */
    bool (*start_struct)(Visitor *v, const char *name, void **obj, size_t size, Error **errp);
    bool (*check_struct)(Visitor *v, Error **errp);
    void (*end_struct)(Visitor *v, void **obj);
    bool (*start_list)(Visitor *v, const char *name, GenericList **list, size_t size, Error **errp);
    GenericList *(*next_list)(Visitor *v, GenericList *tail, size_t size);
    bool (*check_list)(Visitor *v, Error **errp);
    void (*end_list)(Visitor *v, void **list);
    bool (*start_alternate)(Visitor *v, const char *name, GenericAlternate **obj, size_t size,
                            Error **errp);
    void (*end_alternate)(Visitor *v, void **obj);

    bool (*type_int64)(Visitor *v, const char *name, int64_t *obj, Error **errp);
    bool (*type_uint64)(Visitor *v, const char *name, uint64_t *obj, Error **errp);
    bool (*type_size)(Visitor *v, const char *name, uint64_t *obj, Error **errp);
    bool (*type_bool)(Visitor *v, const char *name, bool *obj, Error **errp);
    bool (*type_str)(Visitor *v, const char *name, char **obj, Error **errp);
    bool (*type_number)(Visitor *v, const char *name, double *obj, Error **errp);
    bool (*type_any)(Visitor *v, const char *name, QObject **obj, Error **errp);
    bool (*type_null)(Visitor *v, const char *name, QNull **obj, Error **errp);

    void (*optional)(Visitor *v, const char *name, bool *present);

    /* Without these, an input visitor rejects, and an output visitor skips, as its policy says. */
    bool (*policy_reject)(Visitor *v, const char *name, uint64_t features, Error **errp);
    bool (*policy_skip)(Visitor *v, const char *name, uint64_t features);

    /* The full path of the value being visited, from malloc(). Without it, errors give the name. */
    char *(*path)(Visitor *v, const char *name);

    void (*complete)(Visitor *v, void *result);
    void (*free)(Visitor *v);

    VisitorType type;
    QapiPolicy policy;
};

QAPI_END_DECLS

#endif

/* Takes text through the two string visitors. */
#ifndef REWRITE_H
#define REWRITE_H

#include "handlers.h"

/* NULL if the text is refused. The type is a list or a scalar that needs no freeing. */
static inline char *rewrite(const char *text, const QapiType *type, bool human, Error **errp)
{
    Visitor *input = string_input_visitor_new(text);
    union {
        void *pointer;
        uint64_t integer;
        double real;
    } slot = { .integer = 0 };
    char *result = NULL;

    if (qapi_visit(input, "value", &slot, errp, type)) {
        Visitor *output = string_output_visitor_new(human, &result);

        qapi_visit(output, "value", &slot, &error_abort, type);
        visit_complete(output, &result);
        visit_free(output);
        qapi_release(type->kind == QAPI_KIND_LIST ? slot.pointer : NULL, type);
    }
    visit_free(input);
    return result;
}

#endif

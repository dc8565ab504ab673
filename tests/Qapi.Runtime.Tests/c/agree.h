/* Holds the quick way between text and C values against the visitors. */
#ifndef AGREE_H
#define AGREE_H

#include <stdlib.h>
#include <string.h>

#include "handlers.h"

/* The text that a Bundle is written back as, or else the error. */
static inline char *through_visitors(const char *text)
{
    Error *err = NULL;
    QObject *json = qobject_from_json(text, &err);
    Visitor *input = qobject_input_visitor_new(json);
    QObject *result;
    Visitor *output = qobject_output_visitor_new(&result);
    Bundle *bundle = NULL;
    char *answer;

    if (json && visit_type_Bundle(input, NULL, &bundle, &err)) {
        visit_type_Bundle(output, NULL, &bundle, &error_abort);
        visit_complete(output, &result);
    }
    answer = err ? qapi_strdup(error_get_pretty(err)) : qapi_json_format(result, false);
    error_free(err);
    qapi_free_Bundle(bundle);
    qobject_unref(result);
    visit_free(output);
    visit_free(input);
    qobject_unref(json);
    return answer;
}

static inline char *the_quick_way(const char *text)
{
    Error *err = NULL;
    Bundle *bundle = QAPI_FROM_JSON(Bundle, text, &err);
    char *answer = err ? qapi_strdup(error_get_pretty(err)) : QAPI_TO_JSON(Bundle, bundle);

    error_free(err);
    qapi_free_Bundle(bundle);
    return answer;
}

#endif

/* Whatever the JSON reader accepts survives writing and reading, and a trip through a C value. */
#include "fuzz.h"

#include "../c/agree.h"

static void write_and_read(const QObject *value, bool pretty)
{
    char *text = qapi_json_format(value, pretty);
    QObject *again = qobject_from_json(text, &error_abort);
    char *text_again = qapi_json_format(again, pretty);

    /* The value may differ: 1.0 is written as 1, and -0.0 as -0, which is read as 0. */
    REQUIRE(strcmp(text, text_again) == 0 || strstr(text, "-0"));
    free(text_again);
    qobject_unref(again);
    free(text);
}

static void visit(QObject *value)
{
    Visitor *input = qobject_input_visitor_new(value);
    Bundle *bundle = NULL;
    Error *err = NULL;
    bool ok = visit_type_Bundle(input, NULL, &bundle, &err);

    REQUIRE(ok == (bundle != NULL) && ok == (err == NULL));
    if (ok) {
        Bundle *copy = QAPI_CLONE(Bundle, bundle);
        QObject *result;
        Visitor *output = qobject_output_visitor_new(&result);

        visit_type_Bundle(output, NULL, &copy, &error_abort);
        visit_complete(output, &result);
        REQUIRE(qdict_size((QDict *)result) == qdict_size((QDict *)value));
        qobject_unref(result);
        visit_free(output);
        qapi_free_Bundle(copy);
    }
    qapi_free_Bundle(bundle);
    error_free(err);
    visit_free(input);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = as_string(data, size);
    Error *err = NULL;
    QObject *value = qobject_from_json(text, &err);
    char *quick = the_quick_way(text);
    char *slow = through_visitors(text);

    REQUIRE(!value != !err && strcmp(quick, slow) == 0);
    free(quick);
    free(slow);
    if (value) {
        write_and_read(value, size % 2);
        visit(value);
    }
    qobject_unref(value);
    error_free(err);
    free(text);
    return 0;
}

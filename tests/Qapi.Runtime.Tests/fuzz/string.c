/* Whatever the string input visitor accepts, the output visitor writes as text that reads the same. */
#include "fuzz.h"

static const QapiType *const types[] = {
    &q_type_intList, &q_type_uint64List, &q_type_uint8List, &q_type_int, &q_type_uint64, &q_type_size,
    &q_type_number,  &q_type_bool,       &q_type_Mood,      &q_type_int8, &q_type_strList, &q_type_Bundle,
};

/* NULL if the text is refused. */
static char *rewrite(const char *text, const QapiType *type, bool human)
{
    Visitor *input = string_input_visitor_new(text);
    union {
        void *pointer;
        uint64_t integer;
        double real;
    } slot = { .integer = 0 };
    Error *err = NULL;
    char *result = NULL;

    if (qapi_visit(input, "value", &slot, &err, type)) {
        Visitor *output = string_output_visitor_new(human, &result);

        qapi_visit(output, "value", &slot, &error_abort, type);
        visit_complete(output, &result);
        visit_free(output);
        qapi_release(type->kind == QAPI_KIND_LIST ? slot.pointer : NULL, type);
    }
    REQUIRE(!result != !err);
    error_free(err);
    visit_free(input);
    return result;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const QapiType *type = types[size ? data[0] % (sizeof(types) / sizeof(const QapiType *)) : 0];
    char *text = as_string(data + (size > 0), size - (size > 0));
    char *first = rewrite(text, type, false);
    char *second = first ? rewrite(first, type, false) : NULL;

    /* Merged ranges may be too long to read back. */
    REQUIRE(second ? strcmp(first, second) == 0 : !first || type->kind == QAPI_KIND_LIST);
    free(rewrite(text, type, true));
    free(second);
    free(first);
    free(text);
    return 0;
}

/* Whatever the string input visitor accepts, the output visitor writes as text that reads the same.
 */
#include "../c/rewrite.h"
#include "fuzz.h"

static const QapiType *const types[] = {
    &q_type_intList, &q_type_uint64List, &q_type_uint8List, &q_type_int,
    &q_type_uint64,  &q_type_size,       &q_type_number,    &q_type_bool,
    &q_type_Mood,    &q_type_int8,       &q_type_strList,   &q_type_Bundle,
};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const QapiType *type = types[size ? data[0] % (sizeof(types) / sizeof(const QapiType *)) : 0];
    char *text = as_string(data + (size > 0), size - (size > 0));
    Error *err = NULL;
    char *first = rewrite(text, type, false, &err);
    char *second = first ? rewrite(first, type, false, NULL) : NULL;

    REQUIRE(!first != !err);
    error_free(err);

    /* Merged ranges may be too long to read back. */
    REQUIRE(second ? strcmp(first, second) == 0 : !first || type->kind == QAPI_KIND_LIST);
    free(rewrite(text, type, true, NULL));
    free(second);
    free(first);
    free(text);
    return 0;
}

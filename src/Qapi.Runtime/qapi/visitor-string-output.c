/* Writes a scalar, or a list of integers, as text. */
#include "number.h"
#include "visitor-impl.h"

enum { FIRST_CAPACITY = 16 };

typedef struct Output {
    Visitor visitor;
    bool human;
    QapiBuffer text;
    bool in_list;
    const char *list_name;
    uint64_t bias; /* QAPI_SIGN_BIT if the integers are signed */
    uint64_t *integers;
    size_t count;
    size_t capacity;
} Output;

static int compare(const void *a, const void *b)
{
    uint64_t x = *(const uint64_t *)a;
    uint64_t y = *(const uint64_t *)b;

    return (x > y) - (x < y);
}

static void write_integer(Output *output, uint64_t biased, bool hex)
{
    if (hex) {
        qapi_buffer_printf(&output->text, "0x%" PRIx64, biased - output->bias);
    } else if (output->bias) {
        qapi_format_int(&output->text, qapi_unbias(biased));
    } else {
        qapi_format_uint(&output->text, biased);
    }
}

static void write_ranges(Output *output, bool hex)
{
    const uint64_t *sorted = output->integers;
    size_t last;

    for (size_t first = 0; first < output->count; first = last + 1) {
        last = first;
        while (last + 1 < output->count && sorted[last + 1] - sorted[last] <= 1) {
            last++;
        }
        qapi_buffer_add(&output->text, first ? "," : "");
        write_integer(output, sorted[first], hex);
        if (sorted[last] != sorted[first]) {
            qapi_buffer_put(&output->text, '-');
            write_integer(output, sorted[last], hex);
        }
    }
}

static void flush_integers(Output *output)
{
    if (!output->count) {
        return;
    }
    qsort(output->integers, output->count, sizeof(uint64_t), compare);
    write_ranges(output, false);
    if (output->human) {
        qapi_buffer_add(&output->text, " (");
        write_ranges(output, true);
        qapi_buffer_put(&output->text, ')');
    }
    output->count = 0;
}

static bool add_integer(Visitor *v, const char *name, uint64_t bits, uint64_t bias, Error **errp)
{
    Output *output = (Output *)v;

    if (output->count && output->bias != bias) {
        return qapi_visitor_fail(v, name, errp, "mixes signed and unsigned integers");
    }
    if (output->count == output->capacity) {
        output->capacity = output->capacity ? output->capacity * 2 : FIRST_CAPACITY;
        output->integers = qapi_realloc(output->integers, output->capacity, sizeof(uint64_t));
    }
    output->bias = bias;
    output->integers[output->count++] = bits + bias;
    if (!output->in_list) {
        flush_integers(output);
    }
    return true;
}

static bool type_int64(Visitor *v, const char *name, int64_t *obj, Error **errp)
{
    return add_integer(v, name, (uint64_t)*obj, QAPI_SIGN_BIT, errp);
}

static bool type_uint64(Visitor *v, const char *name, uint64_t *obj, Error **errp)
{
    return add_integer(v, name, *obj, 0, errp);
}

static bool type_size(Visitor *v, const char *name, uint64_t *obj, Error **errp)
{
    Output *output = (Output *)v;

    if (output->in_list || !output->human) {
        return type_uint64(v, name, obj, errp);
    }
    qapi_buffer_printf(&output->text, "%" PRIu64 " (", *obj);
    qapi_format_size(&output->text, *obj);
    qapi_buffer_put(&output->text, ')');
    return true;
}

/* Where to write, or NULL with an error inside a list. */
static QapiBuffer *scalar(Visitor *v, Error **errp)
{
    Output *output = (Output *)v;

    if (output->in_list) {
        qapi_visitor_fail(v, output->list_name, errp,
                          "is a list, and text can hold only a list of integers");
        return NULL;
    }
    return &output->text;
}

static bool type_number(Visitor *v, const char *name, double *obj, Error **errp)
{
    QapiBuffer *text = scalar(v, errp);

    (void)name;
    if (text) {
        qapi_format_double(text, *obj);
    }
    return text != NULL;
}

static bool type_bool(Visitor *v, const char *name, bool *obj, Error **errp)
{
    QapiBuffer *text = scalar(v, errp);

    (void)name;
    if (text) {
        qapi_buffer_add(text, *obj ? "true" : "false");
    }
    return text != NULL;
}

static bool type_str(Visitor *v, const char *name, char **obj, Error **errp)
{
    QapiBuffer *text = scalar(v, errp);
    bool human = ((Output *)v)->human;

    (void)name;
    if (text && *obj) {
        qapi_buffer_printf(text, human ? "\"%s\"" : "%s", *obj);
    } else if (text && human) {
        qapi_buffer_add(text, "<null>");
    }
    return text != NULL;
}

static bool type_null(Visitor *v, const char *name, QNull **obj, Error **errp)
{
    char *none = NULL;

    (void)obj;
    return type_str(v, name, &none, errp);
}

static bool start_list(Visitor *v, const char *name, GenericList **list, size_t size, Error **errp)
{
    Output *output = (Output *)v;

    (void)list, (void)size;
    if (!scalar(v, errp)) {
        return false;
    }
    output->in_list = true;
    output->list_name = name;
    return true;
}

static void end_list(Visitor *v, void **list)
{
    (void)list;
    flush_integers((Output *)v);
    ((Output *)v)->in_list = false;
}

static void complete(Visitor *v, void *result)
{
    *(char **)result = qapi_buffer_take(&((Output *)v)->text);
}

static void destroy(Visitor *v)
{
    Output *output = (Output *)v;

    free(output->text.data);
    free(output->integers);
    free(output);
}

Visitor *string_output_visitor_new(bool human, char **result)
{
    static const Output fresh = {
        .visitor = {
            .type = VISITOR_OUTPUT,
            .start_list = start_list,
            .end_list = end_list,
            .type_int64 = type_int64,
            .type_uint64 = type_uint64,
            .type_size = type_size,
            .type_bool = type_bool,
            .type_str = type_str,
            .type_number = type_number,
            .type_null = type_null,
            .complete = complete,
            .free = destroy,
        },
    };
    Output *output = qapi_memdup(&fresh, sizeof(fresh));

    output->human = human;
    *result = NULL;
    return &output->visitor;
}

/* Writes a scalar, or a list of integers, as text. */
#include "visit.h"
#include "../base/number.h"

typedef struct TextOutput {
    Visitor visitor;
    bool human;
    QapiBuffer text;
    bool in_list;
    const char *list_name;
    uint64_t bias; /* QAPI_SIGN_BIT if the integers are signed */
    uint64_t *integers;
    size_t count;
    size_t capacity;
} TextOutput;

static int compare_integers(const void *a, const void *b)
{
    uint64_t x = *(const uint64_t *)a;
    uint64_t y = *(const uint64_t *)b;

    return (x > y) - (x < y);
}

static void write_integer(TextOutput *output, uint64_t biased, bool hex)
{
    if (hex) {
        qapi_buffer_printf(&output->text, "0x%" PRIx64, biased - output->bias);
    } else if (output->bias) {
        qapi_format_int(&output->text, qapi_unbias(biased));
    } else {
        qapi_format_uint(&output->text, biased);
    }
}

static void write_ranges(TextOutput *output, bool hex)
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

static void flush_integers(TextOutput *output)
{
    if (!output->count) {
        return;
    }
    qsort(output->integers, output->count, sizeof(uint64_t), compare_integers);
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
    TextOutput *output = (TextOutput *)v;

    if (output->count && output->bias != bias) {
        return qapi_visitor_fail(v, name, errp, "mixes signed and unsigned integers");
    }
    output->integers =
        qapi_make_room(output->integers, output->count, &output->capacity, sizeof(uint64_t));
    output->bias = bias;
    output->integers[output->count++] = bits + bias;
    if (!output->in_list) {
        flush_integers(output);
    }
    return true;
}

static bool text_out_int64(Visitor *v, const char *name, int64_t *obj, Error **errp)
{
    return add_integer(v, name, (uint64_t)*obj, QAPI_SIGN_BIT, errp);
}

static bool text_out_uint64(Visitor *v, const char *name, uint64_t *obj, Error **errp)
{
    return add_integer(v, name, *obj, 0, errp);
}

static bool text_out_size(Visitor *v, const char *name, uint64_t *obj, Error **errp)
{
    TextOutput *output = (TextOutput *)v;

    if (output->in_list || !output->human) {
        return text_out_uint64(v, name, obj, errp);
    }
    qapi_buffer_printf(&output->text, "%" PRIu64 " (", *obj);
    qapi_format_size(&output->text, *obj);
    qapi_buffer_put(&output->text, ')');
    return true;
}

/* Where to write, or NULL with an error inside a list. */
static QapiBuffer *text_out_scalar(Visitor *v, Error **errp)
{
    TextOutput *output = (TextOutput *)v;

    if (output->in_list) {
        qapi_visitor_fail(v, output->list_name, errp,
                          "is a list, and text can hold only a list of integers");
        return NULL;
    }
    return &output->text;
}

static bool text_out_number(Visitor *v, const char *name, double *obj, Error **errp)
{
    QapiBuffer *text = text_out_scalar(v, errp);

    (void)name;
    if (text) {
        qapi_format_double(text, *obj);
    }
    return text != NULL;
}

static bool text_out_bool(Visitor *v, const char *name, bool *obj, Error **errp)
{
    QapiBuffer *text = text_out_scalar(v, errp);

    (void)name;
    if (text) {
        qapi_buffer_add(text, *obj ? "true" : "false");
    }
    return text != NULL;
}

static bool text_out_str(Visitor *v, const char *name, char **obj, Error **errp)
{
    QapiBuffer *text = text_out_scalar(v, errp);
    bool human = ((TextOutput *)v)->human;

    (void)name;
    if (text && *obj) {
        qapi_buffer_printf(text, human ? "\"%s\"" : "%s", *obj);
    } else if (text && human) {
        qapi_buffer_add(text, "<null>");
    }
    return text != NULL;
}

static bool text_out_null(Visitor *v, const char *name, QNull **obj, Error **errp)
{
    char *none = NULL;

    (void)obj;
    return text_out_str(v, name, &none, errp);
}

static bool text_out_start_list(Visitor *v, const char *name, GenericList **list, size_t size,
                                Error **errp)
{
    TextOutput *output = (TextOutput *)v;

    (void)list, (void)size;
    if (!text_out_scalar(v, errp)) {
        return false;
    }
    output->in_list = true;
    output->list_name = name;
    return true;
}

static void text_out_end_list(Visitor *v, void **list)
{
    (void)list;
    flush_integers((TextOutput *)v);
    ((TextOutput *)v)->in_list = false;
}

static void text_out_complete(Visitor *v, void *result)
{
    *(char **)result = qapi_buffer_take(&((TextOutput *)v)->text);
}

static void text_out_destroy(Visitor *v)
{
    TextOutput *output = (TextOutput *)v;

    free(output->text.data);
    free(output->integers);
    free(output);
}

Visitor *string_output_visitor_new(bool human, char **result)
{
    static const TextOutput fresh = {
        .visitor = {
            .type = VISITOR_OUTPUT,
            .start_list = text_out_start_list,
            .end_list = text_out_end_list,
            .type_int64 = text_out_int64,
            .type_uint64 = text_out_uint64,
            .type_size = text_out_size,
            .type_bool = text_out_bool,
            .type_str = text_out_str,
            .type_number = text_out_number,
            .type_null = text_out_null,
            .complete = text_out_complete,
            .free = text_out_destroy,
        },
    };
    TextOutput *output = qapi_memdup(&fresh, sizeof(fresh));

    output->human = human;
    *result = NULL;
    return &output->visitor;
}

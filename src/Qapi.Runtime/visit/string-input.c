/* Builds a scalar, or a list of integers, from text. */
#include "visit.h"

#include "qapi/json.h"
#include "../base/number.h"
#include "path.h"

typedef struct TextInput {
    Visitor visitor;
    char *text;
    bool in_list;
    const char *list_name;
    const char *rest; /* the list's text after the current range */
    uint64_t next;    /* the current range's next element */
    uint64_t left;    /* and how many it still has */
    size_t count;     /* the elements that were asked for */
} TextInput;

static char *text_in_path(Visitor *v, const char *name)
{
    TextInput *input = (TextInput *)v;
    QapiBuffer text = { 0 };

    qapi_path_add_name(&text, input->in_list ? input->list_name : name);
    if (input->in_list && input->count) {
        qapi_path_add_index(&text, input->count - 1);
    }
    return qapi_buffer_take(&text);
}

static const char *skip_spaces(const char *text)
{
    return text + strspn(text, " \t\n\r");
}

/* Reads decimal, 0x for hexadecimal, or 0 for octal. A signed value comes biased. */
static const char *scan_integer(const char *text, bool is_signed, uint64_t *value)
{
    const char *at = skip_spaces(text);
    bool negative = *at == '-';

    at += negative || *at == '+';
    if (at[0] == '0' && (at[1] == 'x' || at[1] == 'X')) {
        at = qapi_scan_digits(at + 2, 16, value);
    } else {
        at = qapi_scan_digits(at, at[0] == '0' ? 8 : 10, value);
    }
    if (!at || !is_signed) {
        return negative ? NULL : at;
    }
    if (*value > (negative ? QAPI_SIGN_BIT : QAPI_SIGN_BIT - 1)) {
        return NULL;
    }
    *value = negative ? QAPI_SIGN_BIT - *value : QAPI_SIGN_BIT + *value;
    return at;
}

static bool read_range(TextInput *input, bool is_signed, Error **errp)
{
    Visitor *v = &input->visitor;
    const char *at = scan_integer(input->rest, is_signed, &input->next);
    uint64_t last = input->next;

    if (at && *at == '-') {
        at = scan_integer(at + 1, is_signed, &last);
    }
    if (!at || (*at && *at != ',') || last < input->next) {
        return qapi_visitor_fail(v, NULL, errp, "must be an integer or a rising range such as 1-3");
    }
    if (last - input->next >= QAPI_MAX_RANGE) {
        return qapi_visitor_fail(v, NULL, errp, "is a range of more than %d elements",
                                 QAPI_MAX_RANGE);
    }
    input->left = last - input->next + 1;
    input->rest = at + (*at == ',');
    return true;
}

static bool read_integer(Visitor *v, const char *name, bool is_signed, uint64_t *value,
                         Error **errp)
{
    TextInput *input = (TextInput *)v;

    if (!input->in_list) {
        const char *end = scan_integer(input->text, is_signed, value);

        return (end && !*end) ||
               qapi_visitor_fail(v, name, errp, "must be an integer within its range");
    }
    if (++input->count > QAPI_MAX_VALUES) {
        return qapi_visitor_fail(v, NULL, errp, "is past the limit on a list's length");
    }
    if (!input->left && !read_range(input, is_signed, errp)) {
        return false;
    }
    input->left--;
    *value = input->next++;
    return true;
}

static bool text_in_int64(Visitor *v, const char *name, int64_t *obj, Error **errp)
{
    uint64_t value = 0;

    if (!read_integer(v, name, true, &value, errp)) {
        return false;
    }
    *obj = qapi_unbias(value);
    return true;
}

static bool text_in_uint64(Visitor *v, const char *name, uint64_t *obj, Error **errp)
{
    uint64_t value = 0;

    if (!read_integer(v, name, false, &value, errp)) {
        return false;
    }
    *obj = value;
    return true;
}

/* The whole text, or NULL with an error inside a list. */
static const char *text_in_scalar(Visitor *v, const char *name, Error **errp)
{
    if (((TextInput *)v)->in_list) {
        qapi_visitor_fail(v, name, errp, "is a list, and text can hold only a list of integers");
        return NULL;
    }
    return ((TextInput *)v)->text;
}

static bool text_in_size(Visitor *v, const char *name, uint64_t *obj, Error **errp)
{
    TextInput *input = (TextInput *)v;
    const char *end;
    uint64_t value;

    if (input->in_list) {
        return text_in_uint64(v, name, obj, errp);
    }
    end = qapi_scan_size(skip_spaces(input->text), &value);
    if (!end || *end) {
        return qapi_visitor_fail(v, name, errp, "must be a size below 16E, such as 512 or 1.5M");
    }
    *obj = value;
    return true;
}

static bool text_in_number(Visitor *v, const char *name, double *obj, Error **errp)
{
    const char *text = text_in_scalar(v, name, errp);
    const char *end;
    double value;

    if (!text) {
        return false;
    }
    end = qapi_scan_double(skip_spaces(text), &value);
    if (!end || *end) {
        return qapi_visitor_fail(v, name, errp, "must be a finite decimal number");
    }
    *obj = value;
    return true;
}

static bool text_in_bool(Visitor *v, const char *name, bool *obj, Error **errp)
{
    const char *text = text_in_scalar(v, name, errp);

    return text && (qapi_bool_parse(name, text, obj, NULL) ||
                    qapi_visitor_fail(v, name, errp, "must be 'on' or 'off'"));
}

static bool text_in_str(Visitor *v, const char *name, char **obj, Error **errp)
{
    *obj = qapi_strdup(text_in_scalar(v, name, errp));
    return *obj != NULL;
}

static bool text_in_null(Visitor *v, const char *name, QNull **obj, Error **errp)
{
    const char *text = text_in_scalar(v, name, errp);

    *obj = text && !*text ? qnull() : NULL;
    return *obj || (text && qapi_visitor_fail(v, name, errp, "must be empty"));
}

static bool has_more(const TextInput *input)
{
    return input->left || *input->rest;
}

static bool text_in_start_list(Visitor *v, const char *name, GenericList **list, size_t size,
                               Error **errp)
{
    TextInput *input = (TextInput *)v;

    if (!text_in_scalar(v, name, errp)) {
        return false;
    }
    input->rest = input->text;
    input->in_list = true;
    input->list_name = name;
    input->left = input->count = 0;
    if (list && has_more(input)) {
        *list = qapi_malloc0(size);
    }
    return true;
}

static GenericList *text_in_next_list(Visitor *v, GenericList *tail, size_t size)
{
    tail->next = has_more((TextInput *)v) ? qapi_malloc0(size) : NULL;
    return tail->next;
}

static bool text_in_check_list(Visitor *v, Error **errp)
{
    return !has_more((TextInput *)v) ||
           qapi_visitor_fail(v, NULL, errp, "must be the last element");
}

static void text_in_end_list(Visitor *v, void **list)
{
    (void)list;
    ((TextInput *)v)->in_list = false;
}

static void text_in_destroy(Visitor *v)
{
    free(((TextInput *)v)->text);
    free(v);
}

Visitor *string_input_visitor_new(const char *text)
{
    static const TextInput fresh = {
        .visitor = {
            .type = VISITOR_INPUT,
            .start_list = text_in_start_list,
            .next_list = text_in_next_list,
            .check_list = text_in_check_list,
            .end_list = text_in_end_list,
            .type_int64 = text_in_int64,
            .type_uint64 = text_in_uint64,
            .type_size = text_in_size,
            .type_bool = text_in_bool,
            .type_str = text_in_str,
            .type_number = text_in_number,
            .type_null = text_in_null,
            .path = text_in_path,
            .free = text_in_destroy,
        },
    };
    TextInput *input = qapi_memdup(&fresh, sizeof(fresh));

    input->text = qapi_strdup(text ? text : "");
    return &input->visitor;
}

#include "indent.h"

enum { INDENT_BYTES = 4, INDENTED_LEVELS = 24 };

/* Without a place to write to, it only counts. */
typedef struct QapiLayout {
    char *out;
    uint64_t length;
} QapiLayout;

static void lay_bytes(QapiLayout *layout, const char *bytes, size_t size)
{
    if (layout->out) {
        memcpy(layout->out + layout->length, bytes, size);
    }
    layout->length += size;
}

static void lay_break(QapiLayout *layout, size_t depth)
{
    lay_bytes(layout, "\n", 1);
    if (layout->out) {
        memset(layout->out + layout->length, ' ', depth * INDENT_BYTES);
    }
    layout->length += depth * INDENT_BYTES;
}

/* The end of a string, of an empty container, or else of one byte. */
static const char *after_piece(const char *at)
{
    if (*at != '"') {
        return at + ((at[0] == '{' && at[1] == '}') || (at[0] == '[' && at[1] == ']') ? 2 : 1);
    }
    for (at++; *at != '"'; at++) {
        at += *at == '\\';
    }
    return at + 1;
}

static void lay_out(QapiLayout *layout, const char *at, const char *end)
{
    size_t depth = 0;

    while (at < end) {
        const char *next = after_piece(at);
        bool opens = (*at == '{' || *at == '[') && next == at + 1;

        if ((*at == '}' || *at == ']') && depth-- <= INDENTED_LEVELS) {
            lay_break(layout, depth);
        }
        lay_bytes(layout, at, (size_t)(next - at));
        depth += opens;
        if ((opens || *at == ',') && depth <= INDENTED_LEVELS) {
            lay_break(layout, depth);
            next += !opens; /* the space after a comma */
        }
        at = next;
    }
}

void qapi_json_indent(QapiBuffer *text, size_t most_added)
{
    enum { SPARE_BYTES = 8 }; /* so that a line end need not double the buffer */
    QapiLayout layout = { NULL, 0 };
    size_t length;

    lay_out(&layout, text->data, text->data + text->length);
    if (layout.length - text->length > most_added) {
        return;
    }
    length = (size_t)layout.length;
    layout = (QapiLayout){ qapi_malloc(length + SPARE_BYTES), 0 };
    lay_out(&layout, text->data, text->data + text->length);
    free(text->data);
    *text = (QapiBuffer){ layout.out, length, length + SPARE_BYTES, text->has_replacement };
}

#include "../value/containers.h"
#include "text.h"
#include "../base/number.h"
#include "../base/utf8.h"

/* Deeper items stay on their container's line, or the indents could outgrow any memory. */
enum { MOST_INDENTS = 24 };

/* An object or an array that is being written, with its next item. */
typedef struct QapiUnwritten {
    const QDictEntry *member;
    const QListEntry *element;
    bool is_dict;
    bool is_started;
} QapiUnwritten;

static void write_code_unit(QapiBuffer *out, uint32_t unit)
{
    qapi_buffer_add(out, "\\u");
    for (int shift = 12; shift >= 0; shift -= 4) {
        qapi_buffer_put(out, "0123456789ABCDEF"[unit >> shift & 15]);
    }
}

/* Returns the end of the character. */
static const char *write_escaped(QapiBuffer *out, const char *at)
{
    static const char meanings[] = "\"\\\b\f\n\r\t";
    static const char letters[] = "\"\\bfnrt";
    const char *meaning = strchr(meanings, *at);
    uint32_t code = (unsigned char)*at < 0x80 ? (unsigned char)*at++ : qapi_utf8_decode(&at);

    if (meaning) {
        qapi_buffer_put(out, '\\');
        qapi_buffer_put(out, letters[meaning - meanings]);
    } else if (code == QAPI_BAD_CHARACTER) {
        write_code_unit(out, 0xFFFD);
        out->has_replacement = true;
    } else if (code > 0xFFFF) {
        write_code_unit(out, 0xD800 + ((code - 0x10000) >> 10));
        write_code_unit(out, 0xDC00 + (code & 0x3FF));
    } else {
        write_code_unit(out, code);
    }
    return at;
}

void qapi_json_write_string(QapiBuffer *out, const char *text)
{
    qapi_buffer_put(out, '"');
    while (*text) {
        const char *end = text;

        while (*end >= ' ' && *end <= '~' && *end != '"' && *end != '\\') {
            end++;
        }
        qapi_buffer_append(out, text, (size_t)(end - text));
        text = *end ? write_escaped(out, end) : end;
    }
    qapi_buffer_put(out, '"');
}

void qapi_json_write_double(QapiBuffer *out, double value)
{
    if (qapi_is_finite(value)) {
        qapi_format_double(out, value);
    } else {
        qapi_buffer_add(out, "null");
    }
}

static void start_line(QapiBuffer *out, size_t indents)
{
    qapi_buffer_put(out, '\n');
    while (indents--) {
        qapi_buffer_add(out, "    ");
    }
}

/* Writes a scalar, or opens a container and leaves it on the stack. */
static void start_value(QapiBuffer *out, const QObject *value, QapiStack *open)
{
    QType type = value ? value->base.type : QTYPE_QNULL;

    if (type == QTYPE_QDICT) {
        qapi_buffer_put(out, '{');
        *QAPI_PUSH(open, QapiUnwritten) =
            (QapiUnwritten){ .member = ((const QDict *)value)->first, .is_dict = true };
    } else if (type == QTYPE_QLIST) {
        qapi_buffer_put(out, '[');
        *QAPI_PUSH(open, QapiUnwritten) =
            (QapiUnwritten){ .element = ((const QList *)value)->first };
    } else if (type == QTYPE_QSTRING) {
        qapi_json_write_string(out, ((const QString *)value)->string);
    } else if (type == QTYPE_QBOOL) {
        qapi_buffer_add(out, ((const QBool *)value)->value ? "true" : "false");
    } else if (type == QTYPE_QNUM && qapi_is_finite(qnum_get_double((const QNum *)value))) {
        qapi_format_qnum(out, (const QNum *)value);
    } else {
        qapi_buffer_add(out, "null");
    }
}

static void start_item(QapiBuffer *out, QapiStack *open, bool has_lines)
{
    QapiUnwritten *container = QAPI_TOP(open, QapiUnwritten);
    const QObject *value;

    if (container->is_started) {
        qapi_buffer_append(out, ", ", has_lines ? 1 : 2);
    }
    container->is_started = true;
    if (has_lines) {
        start_line(out, open->count);
    }
    if (container->member) {
        qapi_json_write_string(out, container->member->key);
        qapi_buffer_add(out, ": ");
        value = container->member->value;
        container->member = container->member->next;
    } else {
        value = container->element->value;
        container->element = container->element->next;
    }
    start_value(out, value, open);
}

void qapi_json_write(QapiBuffer *out, const QObject *value, bool pretty)
{
    QapiUnwritten first[QAPI_FIRST_ITEMS];
    QapiStack open = QAPI_STACK_IN(first);

    start_value(out, value, &open);
    while (open.count) {
        const QapiUnwritten *container = QAPI_TOP(&open, QapiUnwritten);
        bool has_lines = pretty && open.count <= MOST_INDENTS;

        if (container->member || container->element) {
            start_item(out, &open, has_lines);
            continue;
        }
        open.count--;
        if (has_lines && container->is_started) {
            start_line(out, open.count);
        }
        qapi_buffer_put(out, container->is_dict ? '}' : ']');
    }
    qapi_stack_free(&open);
}

char *qapi_json_format(const QObject *value, bool pretty)
{
    QapiBuffer out = { 0 };

    qapi_json_write(&out, value, pretty);
    return qapi_buffer_take(&out);
}

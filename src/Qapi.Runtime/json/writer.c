#include "../value/containers.h"
#include "text.h"
#include "../base/number.h"
#include "../base/utf8.h"

/* A depth is the number of indents, or this for output on one line. */
enum { ONE_LINE = -1 };

static void write_value(QapiBuffer *out, const QObject *value, int depth);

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
    } else if (code > 0xFFFF) {
        write_code_unit(out, 0xD800 + ((code - 0x10000) >> 10));
        write_code_unit(out, 0xDC00 + (code & 0x3FF));
    } else {
        write_code_unit(out, code);
    }
    return at;
}

static void write_string(QapiBuffer *out, const char *text)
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

static void start_line(QapiBuffer *out, int depth)
{
    if (depth != ONE_LINE) {
        qapi_buffer_put(out, '\n');
        while (depth--) {
            qapi_buffer_add(out, "    ");
        }
    }
}

/* Returns the item's depth. */
static int start_item(QapiBuffer *out, bool is_first, int depth)
{
    int inner = depth == ONE_LINE ? ONE_LINE : depth + 1;

    if (!is_first) {
        qapi_buffer_append(out, ", ", depth == ONE_LINE ? 2 : 1);
    }
    start_line(out, inner);
    return inner;
}

static void write_dict(QapiBuffer *out, const QDict *dict, int depth)
{
    qapi_buffer_put(out, '{');
    for (const QDictEntry *entry = dict->first; entry; entry = entry->next) {
        int inner = start_item(out, entry == dict->first, depth);

        write_string(out, entry->key);
        qapi_buffer_add(out, ": ");
        write_value(out, entry->value, inner);
    }
    start_line(out, dict->first ? depth : ONE_LINE);
    qapi_buffer_put(out, '}');
}

static void write_list(QapiBuffer *out, const QList *list, int depth)
{
    qapi_buffer_put(out, '[');
    for (const QListEntry *entry = list->first; entry; entry = entry->next) {
        write_value(out, entry->value, start_item(out, entry == list->first, depth));
    }
    start_line(out, list->first ? depth : ONE_LINE);
    qapi_buffer_put(out, ']');
}

static void write_value(QapiBuffer *out, const QObject *value, int depth)
{
    QType type = value ? value->base.type : QTYPE_QNULL;

    if (type == QTYPE_QDICT) {
        write_dict(out, (const QDict *)value, depth);
    } else if (type == QTYPE_QLIST) {
        write_list(out, (const QList *)value, depth);
    } else if (type == QTYPE_QSTRING) {
        write_string(out, ((const QString *)value)->string);
    } else if (type == QTYPE_QBOOL) {
        qapi_buffer_add(out, ((const QBool *)value)->value ? "true" : "false");
    } else if (type == QTYPE_QNUM && qapi_is_finite(qnum_get_double((const QNum *)value))) {
        qapi_format_qnum(out, (const QNum *)value);
    } else {
        qapi_buffer_add(out, "null");
    }
}

void qapi_json_write(QapiBuffer *out, const QObject *value, bool pretty)
{
    write_value(out, value, pretty ? 0 : ONE_LINE);
}

char *qapi_json_format(const QObject *value, bool pretty)
{
    QapiBuffer out = { 0 };

    qapi_json_write(&out, value, pretty);
    return qapi_buffer_take(&out);
}

#include "../value/containers.h"
#include "text.h"
#include "../base/number.h"
#include "../base/utf8.h"

typedef struct Reader {
    const char *text;
    const char *at;
    bool is_literal;
    size_t values;
    QapiBuffer scratch; /* the last string that had an escape or was not ASCII */
    Error **errp;
} Reader;

typedef struct Slice {
    const char *start;
    size_t length;
} Slice;

static QObject *read_value(Reader *reader, int depth);

static bool fail(Reader *reader, const char *problem)
{
    error_setg(reader->errp, "Invalid JSON at byte %" PRIu64 ": %s",
               (uint64_t)(reader->at - reader->text) + 1, problem);
    return false;
}

static char peek(Reader *reader)
{
    while (qapi_json_is_space(*reader->at)) {
        reader->at++;
    }
    return *reader->at;
}

static bool take(Reader *reader, char c)
{
    bool found = peek(reader) == c;

    reader->at += found;
    return found;
}

static bool take_word(Reader *reader, const char *word)
{
    size_t length = strlen(word);
    bool found = strncmp(reader->at, word, length) == 0;

    reader->at += found ? length : 0;
    return found;
}

static uint32_t read_code_unit(Reader *reader)
{
    uint32_t unit = 0;

    if (!take_word(reader, "\\u")) {
        return QAPI_BAD_CHARACTER;
    }
    for (int i = 0; i < 4; i++) {
        if (qapi_digit_value(*reader->at) > 15) {
            return QAPI_BAD_CHARACTER;
        }
        unit = unit << 4 | qapi_digit_value(*reader->at++);
    }
    return unit;
}

static uint32_t read_escape(Reader *reader)
{
    static const char letters[] = "\"'\\/bfnrt";
    static const char meanings[] = "\"'\\/\b\f\n\r\t";
    const char *letter = reader->at[1] ? strchr(letters, reader->at[1]) : NULL;
    uint32_t code;

    if (letter) {
        reader->at += 2;
        return (uint32_t)meanings[letter - letters];
    }
    code = read_code_unit(reader);
    if (code >> 10 == 0xD800 >> 10) {
        uint32_t low = read_code_unit(reader);

        if (low >> 10 == 0xDC00 >> 10) {
            code = 0x10000 + ((code & 0x3FF) << 10 | (low & 0x3FF));
        }
    }
    return qapi_is_character(code) ? code : QAPI_BAD_CHARACTER;
}

static Slice read_plain_run(Reader *reader, char quote)
{
    const char *at = reader->at;
    Slice run = { at, 0 };

    while ((unsigned char)(*at - ' ') < 0x60 && *at != quote && *at != '\\') {
        at++;
    }
    run.length = (size_t)(at - run.start);
    reader->at = at;
    return run;
}

/* The slice lasts until the next string is read. */
static bool read_string(Reader *reader, Slice *string)
{
    char quote = *reader->at++;
    QapiBuffer *scratch = &reader->scratch;

    *string = read_plain_run(reader, quote);
    scratch->length = 0;
    while (*reader->at != quote) {
        bool is_escape = *reader->at == '\\';
        uint32_t code;

        if ((unsigned char)*reader->at < ' ') {
            return fail(reader, *reader->at ? "a control character must be escaped"
                                            : "the string is not closed");
        }
        code = is_escape ? read_escape(reader) : qapi_utf8_decode(&reader->at);
        if (code == QAPI_BAD_CHARACTER) {
            return fail(reader, is_escape ? "this escape is not a character" : "this is not UTF-8");
        }
        qapi_buffer_append(scratch, string->start, string->length);
        qapi_utf8_encode(scratch, code);
        *string = read_plain_run(reader, quote);
    }
    reader->at++;
    if (scratch->length) {
        qapi_buffer_append(scratch, string->start, string->length);
        string->start = scratch->data;
        string->length = scratch->length;
    }
    return true;
}

static QNum *read_number(Reader *reader)
{
    const char *start = reader->at;
    bool negative = *start == '-';
    const char *digits = start + negative;
    const char *end = digits;
    uint64_t magnitude;
    double value;

    while (qapi_is_digit(*end)) {
        end++;
    }
    if (end == digits || (*digits == '0' && end > digits + 1) ||
        (*end == '.' && !qapi_is_digit(end[1]))) {
        fail(reader, "this number is malformed");
        return NULL;
    }
    if (*end != '.' && *end != 'e' && *end != 'E' && qapi_scan_digits(digits, 10, &magnitude) &&
        (!negative || magnitude <= (uint64_t)INT64_MAX + 1)) {
        reader->at = end;
        return negative ? qnum_from_int(qapi_negate(magnitude)) : qnum_from_uint(magnitude);
    }
    end = qapi_scan_double(start, &value);
    if (!end) {
        fail(reader, "this number is too large");
        return NULL;
    }
    reader->at = end;
    return qnum_from_double(value);
}

static bool read_members(Reader *reader, QDict *dict, int depth)
{
    if (take(reader, '}')) {
        return true;
    }
    do {
        QDictEntry *entry;
        Slice key;

        if (peek(reader) != '"' && peek(reader) != '\'') {
            return fail(reader, "expected a key in quotes");
        }
        if (!read_string(reader, &key)) {
            return false;
        }
        entry = qdict_enter(dict, key.start, key.length);
        if (entry->value) {
            return fail(reader, "the object has this key already");
        }
        if (!take(reader, ':')) {
            return fail(reader, "expected ':'");
        }
        entry->value = read_value(reader, depth);
        if (!entry->value) {
            return false;
        }
    } while (take(reader, ','));
    return take(reader, '}') || fail(reader, "expected ',' or '}'");
}

static bool read_elements(Reader *reader, QList *list, int depth)
{
    do {
        QObject *element;

        if ((qlist_empty(list) || reader->is_literal) && take(reader, ']')) {
            return true;
        }
        element = read_value(reader, depth);
        if (!element) {
            return false;
        }
        qlist_append_obj(list, element);
    } while (take(reader, ','));
    return take(reader, ']') || fail(reader, "expected ',' or ']'");
}

static QObject *read_container(Reader *reader, int depth)
{
    bool is_object = *reader->at == '{';
    QObject *value;

    if (depth > QAPI_MAX_NESTING) {
        fail(reader, "the nesting is past the limit of 1024 levels");
        return NULL;
    }
    reader->at++;
    value = is_object ? QOBJECT(qdict_new()) : QOBJECT(qlist_new());
    if (is_object ? read_members(reader, (QDict *)value, depth)
                  : read_elements(reader, (QList *)value, depth)) {
        return value;
    }
    qobject_unref(value);
    return NULL;
}

static QObject *read_value(Reader *reader, int depth)
{
    char c = peek(reader);
    Slice string;

    if (++reader->values > QAPI_MAX_VALUES && !reader->is_literal) {
        fail(reader, "the number of values is past the limit of 2097152");
        return NULL;
    }
    if (c == '"' || c == '\'') {
        return read_string(reader, &string)
                   ? QOBJECT(qstring_from_substr(string.start, 0, string.length))
                   : NULL;
    }
    if (c == '{' || c == '[') {
        return read_container(reader, depth + 1);
    }
    if (c == '-' || qapi_is_digit(c)) {
        return QOBJECT(read_number(reader));
    }
    if (take_word(reader, "true") || take_word(reader, "false")) {
        return QOBJECT(qbool_from_bool(c == 't'));
    }
    if (take_word(reader, "null")) {
        return QOBJECT(qnull());
    }
    fail(reader, "expected a value");
    return NULL;
}

QObject *qapi_json_read(const char *text, bool is_literal, Error **errp)
{
    Reader reader = { .text = text, .at = text, .is_literal = is_literal, .errp = errp };
    QObject *value = read_value(&reader, 0);

    free(reader.scratch.data);
    if (value && peek(&reader)) {
        qobject_unref(value);
        fail(&reader, "expected nothing more after the value");
        return NULL;
    }
    return value;
}

QObject *qobject_from_json(const char *text, Error **errp)
{
    return qapi_json_read(text, false, errp);
}

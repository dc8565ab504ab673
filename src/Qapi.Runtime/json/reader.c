/* The runtime's one JSON grammar. */
#include "../base/number.h"
#include "../base/utf8.h"
#include "tape.h"

typedef struct Reader {
    QapiTape *tape;
    const char *text;
    const char *at;
    char *unused; /* the rest of the tape's decoded strings */
    size_t open;  /* the innermost open container, whose span so far is the next outer one */
    size_t depth;
    size_t values;
    QapiJsonLimits limits;
    Error **errp;
} Reader;

static bool fail(Reader *reader, const char *problem)
{
    error_setg(reader->errp, "Invalid JSON at byte %" PRIu64 ": %s",
               (uint64_t)(reader->at - reader->text) + 1, problem);
    return false;
}

static bool fail_at_limit(Reader *reader, const char *what, size_t limit, const char *unit)
{
    error_setg(reader->errp,
               "Invalid JSON at byte %" PRIu64 ": the %s is past the limit of %" PRIu64 "%s",
               (uint64_t)(reader->at - reader->text) + 1, what, (uint64_t)limit, unit);
    return false;
}

static inline char peek(Reader *reader)
{
    while (qapi_json_is_space(*reader->at)) {
        reader->at++;
    }
    return *reader->at;
}

static inline bool take(Reader *reader, char c)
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

static inline const char *skip_plain(const char *at, char quote)
{
    while ((unsigned char)(*at - ' ') < 0x60 && *at != quote && *at != '\\') {
        at++;
    }
    return at;
}

/* No string grows by decoding, so the rest of the text is room enough for all that follow. */
static bool decode_string(Reader *reader, char quote)
{
    if (!reader->unused) {
        reader->unused = reader->tape->decoded = qapi_malloc(strlen(reader->at));
    }
    for (;;) {
        const char *end = skip_plain(reader->at, quote);
        uint32_t code;

        memcpy(reader->unused, reader->at, (size_t)(end - reader->at));
        reader->unused += end - reader->at;
        reader->at = end;
        if (*end == quote) {
            return true;
        }
        if ((unsigned char)*end < ' ') {
            return fail(reader,
                        *end ? "a control character must be escaped" : "the string is not closed");
        }
        code = *end == '\\' ? read_escape(reader) : qapi_utf8_decode(&reader->at);
        if (code == QAPI_BAD_CHARACTER) {
            return fail(reader,
                        *end == '\\' ? "this escape is not a character" : "this is not UTF-8");
        }
        reader->unused = qapi_utf8_encode(reader->unused, code);
    }
}

static bool read_string(Reader *reader, QapiToken *token)
{
    char quote = *reader->at++;
    const char *start = reader->at;
    const char *end = skip_plain(start, quote);

    if (*end == quote) {
        reader->at = end + 1;
    } else {
        start = reader->unused;
        if (!decode_string(reader, quote)) {
            return false;
        }
        start = start ? start : reader->tape->decoded;
        end = reader->unused;
        reader->at++;
    }
    token->type = QTYPE_QSTRING;
    token->u.text = start;
    token->size = (uint32_t)(end - start);
    return token->size == (size_t)(end - start) ||
           fail_at_limit(reader, "string", UINT32_MAX, " bytes");
}

static bool read_number(Reader *reader, QapiToken *token)
{
    bool negative = *reader->at == '-';
    const char *digits = reader->at + negative;
    const char *end = digits;
    uint64_t magnitude = 0;

    for (; qapi_is_digit(*end); end++) {
        magnitude = magnitude * 10 + (uint64_t)(*end - '0');
    }
    if (end == digits || (*digits == '0' && end > digits + 1) ||
        (*end == '.' && !qapi_is_digit(end[1]))) {
        return fail(reader, "this number is malformed");
    }
    token->type = QTYPE_QNUM;

    /* Nineteen digits cannot have wrapped around. */
    if (*end != '.' && *end != 'e' && *end != 'E' &&
        (end - digits <= 19 || qapi_scan_digits(digits, 10, &magnitude)) &&
        (!negative || magnitude <= QAPI_SIGN_BIT)) {
        token->kind = negative || magnitude < QAPI_SIGN_BIT ? QNUM_I64 : QNUM_U64;
        token->u.u64 = negative ? 0 - magnitude : magnitude;
    } else {
        token->kind = QNUM_DOUBLE;
        end = qapi_scan_double(reader->at, &token->u.dbl);
    }
    reader->at = end ? end : reader->at;
    return end || fail(reader, "this number is too large");
}

static bool open_container(Reader *reader, QapiToken *token)
{
    if (++reader->depth > reader->limits.depth) {
        return fail_at_limit(reader, "nesting", reader->limits.depth, " levels");
    }
    token->type = *reader->at++ == '{' ? QTYPE_QDICT : QTYPE_QLIST;
    token->size = 0;
    token->u.span = reader->open;
    reader->open = reader->tape->tokens.count - 1;
    return true;
}

static void close_container(Reader *reader, QapiToken *token)
{
    size_t outer = token->u.span;

    token->u.span = reader->tape->tokens.count - reader->open;
    reader->open = outer;
    reader->depth--;
}

/* Reads a scalar, or the bracket that opens a container. */
static inline bool read_token(Reader *reader)
{
    QapiToken *token = QAPI_PUSH(&reader->tape->tokens, QapiToken);
    char c = peek(reader);

    if (++reader->values > reader->limits.values) {
        return fail_at_limit(reader, "number of values", reader->limits.values, "");
    }
    if (c == '"' || c == '\'') {
        return read_string(reader, token);
    }
    if (c == '{' || c == '[') {
        return open_container(reader, token);
    }
    if (c == '-' || qapi_is_digit(c)) {
        return read_number(reader, token);
    }
    token->type = c == 'n' ? QTYPE_QNULL : QTYPE_QBOOL;
    token->u.flag = c == 't';
    return take_word(reader, c == 't'   ? "true"
                             : c == 'f' ? "false"
                                        : "null") ||
           fail(reader, "expected a value");
}

static inline bool read_key(Reader *reader)
{
    if (peek(reader) != '"' && *reader->at != '\'') {
        return fail(reader, "expected a key in quotes");
    }
    return read_string(reader, QAPI_PUSH(&reader->tape->tokens, QapiToken)) &&
           (take(reader, ':') || fail(reader, "expected ':'"));
}

/* Closes the containers that end here, and moves to the next value, if there is one. */
static inline bool read_between(Reader *reader)
{
    while (reader->depth) {
        QapiToken *container = (QapiToken *)reader->tape->tokens.items + reader->open;
        bool is_dict = container->type == QTYPE_QDICT;
        bool has_comma = container->size && take(reader, ',');

        if ((!has_comma || (reader->limits.is_literal && !is_dict)) &&
            take(reader, is_dict ? '}' : ']')) {
            close_container(reader, container);
        } else if (container->size && !has_comma) {
            return fail(reader, is_dict ? "expected ',' or '}'" : "expected ',' or ']'");
        } else {
            container->size++;
            return !is_dict || read_key(reader);
        }
    }
    return !peek(reader) || fail(reader, "expected nothing more after the value");
}

const QapiToken *qapi_tape_read(QapiTape *tape, const char *text, QapiJsonLimits limits,
                                Error **errp)
{
    Reader reader = { .tape = tape, .text = text, .at = text, .limits = limits, .errp = errp };

    tape->tokens = QAPI_STACK_IN(tape->first);
    tape->decoded = NULL;
    do {
        if (!read_token(&reader) || !read_between(&reader)) {
            return NULL;
        }
    } while (reader.depth);
    return tape->tokens.items;
}

void qapi_tape_clear(QapiTape *tape)
{
    qapi_stack_free(&tape->tokens);
    free(tape->decoded);
}

#include "framer.h"
#include "text.h"

/* A larger buffer is not kept for the next message. */
enum { KEPT_CAPACITY = 1024 };

static bool resets_parser(unsigned char c)
{
    return c < ' ' || c >= 0xFE;
}

static bool is_punctuation(unsigned char c)
{
    return c == '{' || c == '}' || c == '[' || c == ']' || c == ':' || c == ',';
}

static bool is_letter(unsigned char c)
{
    return c >= 'a' && c <= 'z';
}

/* BETWEEN if the word or number ended before c, and RECOVERY if c makes it malformed. */
static QapiFramerState next_state(QapiFramerState state, unsigned char c)
{
    bool digit = qapi_is_digit(c);
    QapiFramerState after_fraction = c == 'e' || c == 'E' ? QAPI_FRAMER_E : QAPI_FRAMER_BETWEEN;
    QapiFramerState after_whole = c == '.' ? QAPI_FRAMER_POINT : after_fraction;

    switch (state) {
    case QAPI_FRAMER_MINUS:
        return c == '0' ? QAPI_FRAMER_ZERO : digit ? QAPI_FRAMER_WHOLE : QAPI_FRAMER_RECOVERY;
    case QAPI_FRAMER_ZERO:
        return digit ? QAPI_FRAMER_RECOVERY : after_whole;
    case QAPI_FRAMER_WHOLE:
        return digit ? QAPI_FRAMER_WHOLE : after_whole;
    case QAPI_FRAMER_POINT:
        return digit ? QAPI_FRAMER_FRACTION : QAPI_FRAMER_RECOVERY;
    case QAPI_FRAMER_FRACTION:
        return digit ? QAPI_FRAMER_FRACTION : after_fraction;
    case QAPI_FRAMER_E:
        return c == '-' || c == '+' ? QAPI_FRAMER_E_SIGN : next_state(QAPI_FRAMER_E_SIGN, c);
    case QAPI_FRAMER_E_SIGN:
        return digit ? QAPI_FRAMER_EXPONENT : QAPI_FRAMER_RECOVERY;
    case QAPI_FRAMER_EXPONENT:
        return digit ? QAPI_FRAMER_EXPONENT : QAPI_FRAMER_BETWEEN;
    default:
        return is_letter(c) ? QAPI_FRAMER_WORD : QAPI_FRAMER_BETWEEN;
    }
}

static bool is_between_messages(const QapiFramer *framer)
{
    return framer->state == QAPI_FRAMER_BETWEEN && !framer->braces && !framer->brackets;
}

/* A message ends with the token that leaves nothing open, or that closes too much. */
static inline void end_token(QapiFramer *framer)
{
    framer->state = QAPI_FRAMER_BETWEEN;
    if ((framer->braces | framer->brackets) <= 0) {
        framer->braces = framer->brackets = 0;
        framer->found = QAPI_FOUND_MESSAGE;
    }
}

static void reject_byte(QapiFramer *framer, unsigned char c)
{
    framer->found = QAPI_FOUND_BAD_BYTE;
    framer->bad_byte = c;
    framer->state = QAPI_FRAMER_RECOVERY;
    framer->braces = framer->brackets = 0;
}

static inline void start_token(QapiFramer *framer, unsigned char c)
{
    if (c == '"' || c == '\'') {
        framer->state = QAPI_FRAMER_STRING;
        framer->quote = c;
    } else if (c == '{' || c == '[') {
        ++*(c == '{' ? &framer->braces : &framer->brackets);
        if ((uint64_t)(framer->braces + framer->brackets) > framer->depth_limit &&
            !framer->is_refused) {
            framer->found = QAPI_FOUND_TOO_DEEP;
        }
    } else if (is_punctuation(c)) {
        framer->braces -= c == '}';
        framer->brackets -= c == ']';
        end_token(framer);
    } else if (is_letter(c) || qapi_is_digit(c) || c == '-') {
        framer->state = is_letter(c) ? QAPI_FRAMER_WORD
                        : c == '-'   ? QAPI_FRAMER_MINUS
                        : c == '0'   ? QAPI_FRAMER_ZERO
                                     : QAPI_FRAMER_WHOLE;
    } else if (!qapi_json_is_space(c)) {
        reject_byte(framer, c);
    }
}

/* This and continue_bare_token() take one step from a byte before the end, and return the next. */
static inline const unsigned char *continue_string(QapiFramer *framer, const unsigned char *at,
                                                   const unsigned char *end)
{
    unsigned char quote = framer->quote;
    bool is_escaped = framer->state == QAPI_FRAMER_ESCAPE;

    while (!is_escaped && *at != quote && *at != '\\' && !resets_parser(*at)) {
        if (++at == end) {
            return at;
        }
    }
    if (resets_parser(*at)) {
        reject_byte(framer, *at);
    } else if (is_escaped || *at == '\\') {
        framer->state = is_escaped ? QAPI_FRAMER_STRING : QAPI_FRAMER_ESCAPE;
    } else {
        end_token(framer);
    }
    return at + 1;
}

static const unsigned char *continue_bare_token(QapiFramer *framer, const unsigned char *at)
{
    framer->state = next_state(framer->state, *at);
    if (framer->state == QAPI_FRAMER_BETWEEN) {
        end_token(framer);
        return at;
    }
    if (framer->state == QAPI_FRAMER_RECOVERY) {
        reject_byte(framer, *at);
    }
    return at + 1;
}

static const unsigned char *scan_message(QapiFramer *framer, const unsigned char *at,
                                         const unsigned char *end)
{
    while (at < end && !framer->found) {
        if (framer->state == QAPI_FRAMER_BETWEEN) {
            start_token(framer, *at++);
        } else if (framer->state == QAPI_FRAMER_STRING || framer->state == QAPI_FRAMER_ESCAPE) {
            at = continue_string(framer, at, end);
        } else {
            at = continue_bare_token(framer, at);
        }
    }
    return at;
}

/* Passes what is part of no message: the bytes after a bad one, and white space. */
static const unsigned char *skip_to_message(QapiFramer *framer, const unsigned char *at,
                                            const unsigned char *end)
{
    while (at < end && framer->state == QAPI_FRAMER_RECOVERY) {
        if (is_punctuation(*at) || (resets_parser(*at) && *at != '\t')) {
            framer->state = QAPI_FRAMER_BETWEEN;
        } else {
            at++;
        }
    }
    while (at < end && is_between_messages(framer) && qapi_json_is_space(*at)) {
        at++;
    }
    return at;
}

/* Scans and keeps the bytes that the limit has room for, and one more to see it passed. */
static const unsigned char *collect_message(QapiFramer *framer, const unsigned char *start,
                                            const unsigned char *end)
{
    size_t room = framer->size_limit - framer->text.length;
    const unsigned char *at =
        scan_message(framer, start, (size_t)(end - start) > room ? start + room + 1 : end);

    if (framer->found == QAPI_FOUND_BAD_BYTE) {
        return at;
    }
    if (framer->found != QAPI_FOUND_TOO_DEEP && (size_t)(at - start) <= room) {
        qapi_buffer_append(&framer->text, (const char *)start, (size_t)(at - start));
        framer->text.data[framer->text.length] = '\0';
    } else {
        framer->is_refused = framer->found != QAPI_FOUND_MESSAGE;
        framer->found =
            framer->found == QAPI_FOUND_TOO_DEEP ? QAPI_FOUND_TOO_DEEP : QAPI_FOUND_TOO_LARGE;
    }
    return at;
}

size_t qapi_framer_read(QapiFramer *framer, const char *bytes, size_t size)
{
    const unsigned char *at = (const unsigned char *)bytes;
    const unsigned char *end = at + size;

    if (framer->is_refused) {
        at = scan_message(framer, at, end);
        framer->is_refused = !framer->found;
        framer->found = framer->found == QAPI_FOUND_MESSAGE ? QAPI_FOUND_NOTHING : framer->found;
    }
    if (!framer->found) {
        at = skip_to_message(framer, at, end);
        at = at < end ? collect_message(framer, at, end) : at;
    }
    return (size_t)((const char *)at - bytes);
}

void qapi_framer_next(QapiFramer *framer)
{
    framer->found = QAPI_FOUND_NOTHING;
    framer->text.length = 0;
    if (framer->text.capacity > KEPT_CAPACITY) {
        free(qapi_buffer_take(&framer->text));
    }
}

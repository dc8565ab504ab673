#include "framer.h"
#include "text.h"

static void reset(QapiFramer *framer, QapiFramerState state)
{
    free(framer->text.data);
    memset(&framer->text, 0, sizeof(framer->text));
    framer->state = state;
    framer->braces = framer->brackets = 0;
    framer->is_refused = false;
}

static void refuse(QapiFramer *framer, const char *what, uint64_t limit, const char *unit)
{
    Error *err = NULL;

    if (!framer->is_refused) {
        framer->is_refused = true;
        error_setg(&err, "The message's %s is past the limit of %" PRIu64 " %s", what, limit, unit);
        framer->deliver(framer->opaque, NULL, err);
    }
}

static void keep(QapiFramer *framer, unsigned char c)
{
    if (framer->text.length >= framer->size_limit) {
        refuse(framer, "size", framer->size_limit, "bytes");
    }
    if (!framer->is_refused) {
        qapi_buffer_put(&framer->text, (char)c);
    }
}

/* A message ends with the token that leaves nothing open, or that closes too much. */
static void end_token(QapiFramer *framer)
{
    framer->state = QAPI_FRAMER_BETWEEN;
    if (framer->braces >= 0 && framer->brackets >= 0 && framer->braces + framer->brackets > 0) {
        return;
    }
    if (!framer->is_refused) {
        char *text = qapi_buffer_take(&framer->text);
        Error *err = NULL;
        QObject *message = qobject_from_json(text, &err);

        free(text);
        framer->deliver(framer->opaque, message, err);
    }
    reset(framer, QAPI_FRAMER_BETWEEN);
}

static bool resets_parser(unsigned char c)
{
    return c < ' ' || c >= 0xFE;
}

static void reject_byte(QapiFramer *framer, unsigned char c)
{
    Error *err = NULL;

    error_setg(&err, "Invalid JSON: the byte 0x%02X cannot stand here", c);
    framer->deliver(framer->opaque, NULL, err);
    reset(framer, QAPI_FRAMER_RECOVERY);
}

static bool is_punctuation(unsigned char c)
{
    return c == '{' || c == '}' || c == '[' || c == ']' || c == ':' || c == ',';
}

static bool is_letter(unsigned char c)
{
    return c >= 'a' && c <= 'z';
}

static void start_token(QapiFramer *framer, unsigned char c)
{
    if (qapi_json_is_space(c)) {
        if (framer->text.length) {
            keep(framer, c);
        }
    } else if (is_punctuation(c)) {
        framer->braces += (c == '{') - (c == '}');
        framer->brackets += (c == '[') - (c == ']');
        if (framer->braces + framer->brackets > QAPI_MAX_NESTING) {
            refuse(framer, "nesting", QAPI_MAX_NESTING, "levels");
        }
        keep(framer, c);
        end_token(framer);
    } else if (c == '"' || c == '\'') {
        framer->state = QAPI_FRAMER_STRING;
        framer->quote = (char)c;
        keep(framer, c);
    } else if (is_letter(c) || qapi_is_digit(c) || c == '-') {
        framer->state = is_letter(c) ? QAPI_FRAMER_WORD
                        : c == '-'   ? QAPI_FRAMER_MINUS
                        : c == '0'   ? QAPI_FRAMER_ZERO
                                     : QAPI_FRAMER_WHOLE;
        keep(framer, c);
    } else {
        reject_byte(framer, c);
    }
}

static void continue_string(QapiFramer *framer, unsigned char c)
{
    if (resets_parser(c)) {
        reject_byte(framer, c);
        return;
    }
    keep(framer, c);
    if (framer->state == QAPI_FRAMER_ESCAPE) {
        framer->state = QAPI_FRAMER_STRING;
    } else if (c == '\\') {
        framer->state = QAPI_FRAMER_ESCAPE;
    } else if (c == (unsigned char)framer->quote) {
        end_token(framer);
    }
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

static void continue_bare_token(QapiFramer *framer, unsigned char c)
{
    QapiFramerState next = next_state(framer->state, c);

    if (next == QAPI_FRAMER_BETWEEN) {
        end_token(framer);
        start_token(framer, c);
    } else if (next == QAPI_FRAMER_RECOVERY) {
        reject_byte(framer, c);
    } else {
        framer->state = next;
        keep(framer, c);
    }
}

static void recover(QapiFramer *framer, unsigned char c)
{
    if (is_punctuation(c) || (resets_parser(c) && c != '\t')) {
        framer->state = QAPI_FRAMER_BETWEEN;
        start_token(framer, c);
    }
}

void qapi_framer_feed(QapiFramer *framer, const char *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        unsigned char c = (unsigned char)bytes[i];

        if (framer->state == QAPI_FRAMER_STRING || framer->state == QAPI_FRAMER_ESCAPE) {
            continue_string(framer, c);
        } else if (framer->state == QAPI_FRAMER_BETWEEN) {
            start_token(framer, c);
        } else if (framer->state == QAPI_FRAMER_RECOVERY) {
            recover(framer, c);
        } else {
            continue_bare_token(framer, c);
        }
    }
}

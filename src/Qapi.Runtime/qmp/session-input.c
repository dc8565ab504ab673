/*
 * Queues a session's input. A lane holds the text of each request. In place of one it may hold a
 * note: a control character, with which no message starts, and then a number.
 */
#include "../base/number.h"
#include "session-internal.h"

/* A note starts with a QapiFinding and has the bad byte, or with this and has a count. */
enum { NOTE_OF_REFUSALS = QAPI_FOUND_MESSAGE + 1 };

/* QEMU stops reading at as many requests. The bytes leave room for a message and a last feed. */
enum { ENOUGH_REQUESTS = 8, ENOUGH_BYTES = 256 * 1024 };

static bool is_note(const char *text)
{
    return (unsigned char)*text <= NOTE_OF_REFUSALS;
}

static void add_note(QapiLane *lane, int kind, uint64_t number)
{
    char note[24];
    int length = snprintf(note, sizeof(note), "%c%" PRIu64, kind, number);

    qapi_queue_add(&lane->waiting, note, (size_t)length);
}

static void note_refusals(QapiLane *lane)
{
    if (lane->refused_after) {
        add_note(lane, NOTE_OF_REFUSALS, lane->refused_after);
        lane->refused_after = 0;
    }
}

static bool has_member(const QapiToken *object, const char *name)
{
    const QapiToken *end = qapi_token_after(object);
    const QapiToken *key = object + 1;

    while (key < end && !qapi_token_is(key, name)) {
        key = qapi_token_after(key + 1);
    }
    return key < end;
}

static QapiLane *lane_for(QapiSession *session, const char *text)
{
    const QapiToken *request;
    QapiTape tape;
    bool is_oob;

    /* Few requests need to be parsed for this: the key is there as it is, or has such an escape. */
    if (!session->has_oob || *text != '{' ||
        (!strstr(text, "exec-oob") && !strstr(text, "\\u00"))) {
        return &session->in_band;
    }
    request = qapi_tape_read(&tape, text, qapi_session_limits(session), NULL);
    is_oob = request && has_member(request, "exec-oob") && !has_member(request, "execute");
    qapi_tape_clear(&tape);
    return is_oob ? &session->out_of_band : &session->in_band;
}

static void forget_found(QapiSession *session)
{
    qapi_framer_next(&session->framer);
    session->lane_of_found = NULL;
}

static bool queue_found(QapiSession *session)
{
    const QapiFramer *framer = &session->framer;
    bool is_message = framer->found == QAPI_FOUND_MESSAGE;
    size_t length = is_message ? framer->text.length : 0;
    QapiLane *lane = session->lane_of_found;

    if (!lane) {
        lane = is_message ? lane_for(session, framer->text.data) : &session->in_band;
        session->lane_of_found = lane;
    }
    if (lane->waiting.bytes + length > session->room) {
        return false;
    }
    note_refusals(lane);
    if (is_message) {
        qapi_queue_add(&lane->waiting, framer->text.data, length);
    } else {
        add_note(lane, (int)framer->found, framer->bad_byte);
    }
    forget_found(session);
    return true;
}

bool qapi_session_take_input(QapiSession *session)
{
    while (!session->framer.found || queue_found(session)) {
        size_t taken;

        if (!session->input_size) {
            return true;
        }
        taken = qapi_framer_read(&session->framer, session->input, session->input_size);
        session->input += taken;
        session->input_size -= taken;
    }
    return false;
}

void qapi_session_refuse_next(QapiSession *session)
{
    session->lane_of_found->refused_after++;
    forget_found(session);
}

void qapi_session_sort_waiting(QapiSession *session)
{
    QapiQueue unsorted = session->in_band.waiting;

    session->in_band.waiting = (QapiQueue){ 0 };
    session->lane_of_found = NULL;
    for (const char *text; (text = qapi_queue_first(&unsorted)) != NULL;) {
        qapi_queue_add(&lane_for(session, text)->waiting, text, strlen(text));
        qapi_queue_drop_first(&unsorted);
    }
}

static void read_note(const QapiSession *session, QapiLane *lane, const char *note, Error **errp)
{
    uint64_t number = 0;

    qapi_scan_digits(note + 1, 10, &number);
    if (*note == NOTE_OF_REFUSALS) {
        lane->refused_before = number;
    } else if (*note == QAPI_FOUND_BAD_BYTE) {
        error_setg(errp, "Invalid JSON: the byte 0x%02X cannot stand here", (unsigned)number);
    } else if (*note == QAPI_FOUND_TOO_LARGE) {
        error_setg(errp, "The message's size is past the limit of %" PRIu64 " bytes",
                   (uint64_t)session->options.max_message_size);
    } else {
        error_setg(errp, "The message's nesting is past the limit of %" PRIu64 " levels",
                   (uint64_t)session->options.max_depth);
    }
}

const char *qapi_lane_next(const QapiSession *session, QapiLane *lane, Error **errp)
{
    if (!lane->refused_before) {
        const char *text;

        if (!lane->waiting.count) {
            note_refusals(lane);
        }
        text = qapi_queue_first(&lane->waiting);
        if (!is_note(text)) {
            return text;
        }
        read_note(session, lane, text, errp);
        qapi_queue_drop_first(&lane->waiting);
    }
    if (lane->refused_before) {
        lane->refused_before--;
        error_setg(errp, "The request was not run, as too many were waiting before it");
    }
    return NULL;
}

static bool has_enough(const QapiLane *lane)
{
    return lane->waiting.count >= ENOUGH_REQUESTS || lane->waiting.bytes >= ENOUGH_BYTES ||
           lane->refused_before || lane->refused_after;
}

bool qapi_session_wants_input(const QapiSession *session)
{
    return !session->is_closed && !session->is_paused && !session->framer.found &&
           !has_enough(&session->in_band) && !has_enough(&session->out_of_band);
}

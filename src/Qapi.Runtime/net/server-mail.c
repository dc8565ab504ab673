/* What any thread may send to the loop: replies, events, calls and timers. */
#include "server-internal.h"

#include "../base/thread.h"

/* An event, or a function to call. */
struct QapiLetter {
    QapiLetter *next;
    QDict *event;
    void (*function)(void *);
    void *argument;
};

struct QapiTimer {
    int64_t due;
    uint64_t number;
    void (*function)(void *, bool);
    void *argument;
};

static q_thread_local QapiServer *server_of_thread;

QapiServer *qapi_server_current(void)
{
    return server_of_thread;
}

QapiServer *qapi_server_make_current(QapiServer *server)
{
    QapiServer *earlier = server_of_thread;

    server_of_thread = server;
    return earlier;
}

/* With the lock held. One byte stands for all mail, so the bell always has room for a stop. */
static void announce_mail(QapiMail *mail)
{
    if (!mail->has_rung) {
        mail->has_rung = true;
        qapi_bell_ring(mail->bell[1], QAPI_BELL_MAIL);
    }
}

static bool add_letter(QapiMail *mail, QapiLetter letter)
{
    bool is_open;

    qapi_lock_take(&mail->lock);
    is_open = !mail->is_closed;
    if (is_open) {
        *mail->end = qapi_memdup(&letter, sizeof letter);
        mail->end = &(*mail->end)->next;
        mail->events += letter.event != NULL;
        announce_mail(mail);
    }
    qapi_lock_release(&mail->lock);
    return is_open;
}

/* With the lock held. */
static QapiLetter *unlink_letter(QapiMail *mail, QapiLetter **link)
{
    QapiLetter *letter = *link;

    *link = letter->next;
    mail->end = letter->next ? mail->end : link;
    mail->events -= letter->event != NULL;
    letter->next = NULL;
    return letter;
}

static void read_letter(QapiServer *server, QapiLetter *letter)
{
    if (letter->event) {
        qapi_connections_send_event(server, letter->event);
        qobject_unref(letter->event);
    } else {
        qapi_server_begin_slice(server);
        letter->function(letter->argument);
    }
    free(letter);
}

static bool read_next_letter(QapiServer *server)
{
    QapiMail *mail = &server->mail;
    QapiLetter *letter;

    qapi_lock_take(&mail->lock);
    letter = mail->first ? unlink_letter(mail, &mail->first) : NULL;
    qapi_lock_release(&mail->lock);
    if (letter) {
        read_letter(server, letter);
    }
    return letter != NULL;
}

/* The other letters stay, as they would run handlers inside the one that is running. */
static void send_waiting_events(QapiServer *server)
{
    QapiMail *mail = &server->mail;
    QapiLetter *events = NULL;
    QapiLetter **end = &events;

    qapi_lock_take(&mail->lock);
    for (QapiLetter **link = &mail->first; mail->events && *link;) {
        if ((*link)->event) {
            *end = unlink_letter(mail, link);
            end = &(*end)->next;
        } else {
            link = &(*link)->next;
        }
    }
    qapi_lock_release(&mail->lock);
    while (events) {
        QapiLetter *letter = events;

        events = letter->next;
        read_letter(server, letter);
    }
}

void qapi_server_send_event(QapiServer *server, const QDict *event)
{
    QDict *copy;

    /* A handler's reply takes no detour, and must not overtake its events. */
    if (server == server_of_thread && qapi_session_current()) {
        send_waiting_events(server);
        qapi_connections_send_event(server, event);
        return;
    }
    copy = qobject_to(QDict, qobject_clone(QOBJECT(event)));
    if (!add_letter(&server->mail, (QapiLetter){ .event = copy })) {
        qobject_unref(copy);
    }
}

bool qapi_server_post(QapiServer *server, void (*function)(void *argument), void *argument)
{
    return add_letter(&server->mail, (QapiLetter){ .function = function, .argument = argument });
}

static void expect_in_mail(QapiMailbox *box)
{
    QapiMail *mail = (QapiMail *)box;

    qapi_lock_take(&mail->lock);
    mail->users++;
    qapi_lock_release(&mail->lock);
}

static void post_in_mail(QapiMailbox *box, void (*function)(void *), void *argument)
{
    QapiServer *server = (QapiServer *)box;

    if (!qapi_server_post(server, function, argument)) {
        function(argument);
    }
    qapi_mail_release(server);
}

static bool is_earlier_timer(const QapiTimer *one, const QapiTimer *other)
{
    return one->due != other->due ? one->due < other->due : one->number < other->number;
}

/* With the lock held. */
static void push_timer(QapiMail *mail, QapiTimer timer)
{
    size_t at = mail->timer_count++;

    mail->timers = qapi_make_room(mail->timers, at, &mail->timer_capacity, sizeof timer);
    for (; at > 0 && is_earlier_timer(&timer, &mail->timers[(at - 1) / 2]); at = (at - 1) / 2) {
        mail->timers[at] = mail->timers[(at - 1) / 2];
    }
    mail->timers[at] = timer;
}

/* With the lock held. */
static QapiTimer pop_timer(QapiMail *mail)
{
    QapiTimer *timers = mail->timers;
    QapiTimer earliest = timers[0];
    size_t last = --mail->timer_count;
    size_t at = 0;

    for (size_t child = 1; child < last; at = child, child = 2 * at + 1) {
        child += child + 1 < last && is_earlier_timer(&timers[child + 1], &timers[child]);
        if (!is_earlier_timer(&timers[child], &timers[last])) {
            break;
        }
        timers[at] = timers[child];
    }
    timers[at] = timers[last];
    return earliest;
}

bool qapi_server_after(QapiServer *server, uint32_t delay_ms,
                       void (*function)(void *argument, bool is_cancelled), void *argument)
{
    /* Part of this millisecond has passed. Rounding up also keeps a timer out of its own turn. */
    int64_t due = qapi_clock_ms() + delay_ms + 1;
    QapiMail *mail = &server->mail;
    bool is_open;

    qapi_lock_take(&mail->lock);
    is_open = !mail->is_closed;
    if (is_open) {
        push_timer(mail, (QapiTimer){ due, mail->timers_made++, function, argument });
        announce_mail(mail);
    }
    qapi_lock_release(&mail->lock);
    return is_open;
}

static void run_timers_until(QapiMail *mail, int64_t limit)
{
    for (;;) {
        QapiTimer timer = { 0 };

        qapi_lock_take(&mail->lock);
        if (mail->timer_count && mail->timers[0].due <= limit) {
            timer = pop_timer(mail);
        }
        qapi_lock_release(&mail->lock);
        if (!timer.function) {
            return;
        }
        timer.function(timer.argument, limit == q_never);
    }
}

bool qapi_mail_open(QapiMail *mail, Error **errp)
{
    if (!qapi_socket_pair(mail->bell)) {
        qapi_socket_fail(errp, qapi_socket_error(), "Cannot make the sockets of", "QapiServer");
        return false;
    }
    qapi_lock_init(&mail->lock);
    mail->box = (QapiMailbox){ expect_in_mail, post_in_mail };
    mail->end = &mail->first;
    mail->users = 1;
    return true;
}

void qapi_mail_watch(QapiServer *server)
{
    QapiMail *mail = &server->mail;

    qapi_waits_add(&server->waits, mail->bell[0], POLLIN, &server->bell_ready);
    qapi_lock_take(&mail->lock);
    if (mail->first || mail->timer_count) {
        qapi_waits_limit(&server->waits, mail->first ? 0 : mail->timers[0].due);
    }
    qapi_lock_release(&mail->lock);
}

bool qapi_mail_answer_bell(QapiMail *mail)
{
    char reasons[256];
    ptrdiff_t count = qapi_socket_receive(mail->bell[0], reasons, sizeof reasons);

    qapi_lock_take(&mail->lock);
    mail->has_rung = false;
    qapi_lock_release(&mail->lock);
    return count > 0 && memchr(reasons, QAPI_BELL_STOP, (size_t)count);
}

bool qapi_mail_deliver(QapiServer *server)
{
    enum { MOST_IN_A_TURN = 256 };

    run_timers_until(&server->mail, qapi_clock_ms());
    for (int i = 0; i < MOST_IN_A_TURN; i++) {
        if (!read_next_letter(server)) {
            return false;
        }
    }
    return true;
}

void qapi_mail_close(QapiServer *server)
{
    QapiMail *mail = &server->mail;

    qapi_lock_take(&mail->lock);
    mail->is_closed = true;
    qapi_lock_release(&mail->lock);
    while (read_next_letter(server)) {
    }
    run_timers_until(mail, q_never);
}

void qapi_mail_release(QapiServer *server)
{
    QapiMail *mail = &server->mail;
    bool is_last;

    qapi_lock_take(&mail->lock);
    is_last = --mail->users == 0;
    qapi_lock_release(&mail->lock);
    if (is_last) {
        qapi_socket_close(mail->bell[0]);
        qapi_socket_close(mail->bell[1]);
        qapi_lock_destroy(&mail->lock);
        free(mail->timers);
        free(server);
    }
}

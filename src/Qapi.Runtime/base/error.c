#include "buffer.h"

struct Error {
    char *error_class;
    char *message;
    char *hint;
};

/* Only their addresses matter. They stay NULL. */
Error *error_abort;
Error *error_fatal;

static void raise_error(Error **errp, const char *error_class, QapiBuffer *message)
{
    Error *err = qapi_malloc0(sizeof(*err));

    err->error_class = qapi_strdup(error_class);
    err->message = qapi_buffer_take(message);
    error_propagate(errp, err);
}

void error_setg(Error **errp, const char *format, ...)
{
    QapiBuffer message = { 0 };
    va_list arguments;

    va_start(arguments, format);
    qapi_buffer_vprintf(&message, format, arguments);
    va_end(arguments);
    raise_error(errp, "GenericError", &message);
}

void error_setg_errno(Error **errp, int os_error, const char *format, ...)
{
    QapiBuffer message = { 0 };
    va_list arguments;

    va_start(arguments, format);
    qapi_buffer_vprintf(&message, format, arguments);
    va_end(arguments);
    if (os_error) {
        qapi_buffer_printf(&message, ": %s", strerror(os_error));
    }
    raise_error(errp, "GenericError", &message);
}

void error_set(Error **errp, const char *error_class, const char *format, ...)
{
    QapiBuffer message = { 0 };
    va_list arguments;

    va_start(arguments, format);
    qapi_buffer_vprintf(&message, format, arguments);
    va_end(arguments);
    raise_error(errp, error_class, &message);
}

void error_propagate(Error **errp, Error *err)
{
    if (!err) {
        return;
    }
    if (errp == &error_abort) {
        qapi_panic(err->message);
    }
    if (errp == &error_fatal) {
        error_report_err(err);
        exit(EXIT_FAILURE);
    }
    if (errp && !*errp) {
        *errp = err;
    } else {
        error_free(err);
    }
}

void error_prepend(Error *const *errp, const char *format, ...)
{
    QapiBuffer message = { 0 };
    va_list arguments;

    if (!errp || !*errp) {
        return;
    }
    va_start(arguments, format);
    qapi_buffer_vprintf(&message, format, arguments);
    va_end(arguments);
    qapi_buffer_add(&message, (*errp)->message);
    free((*errp)->message);
    (*errp)->message = qapi_buffer_take(&message);
}

void error_append_hint(Error *const *errp, const char *format, ...)
{
    QapiBuffer hint = { 0 };
    va_list arguments;

    if (!errp || !*errp) {
        return;
    }
    qapi_buffer_add(&hint, (*errp)->hint ? (*errp)->hint : "");
    va_start(arguments, format);
    qapi_buffer_vprintf(&hint, format, arguments);
    va_end(arguments);
    free((*errp)->hint);
    (*errp)->hint = qapi_buffer_take(&hint);
}

const char *error_get_pretty(const Error *err)
{
    return err->message;
}

const char *error_get_class(const Error *err)
{
    return err->error_class;
}

Error *error_copy(const Error *err)
{
    Error *copy = qapi_malloc(sizeof(*copy));

    copy->error_class = qapi_strdup(err->error_class);
    copy->message = qapi_strdup(err->message);
    copy->hint = qapi_strdup(err->hint);
    return copy;
}

void error_free(Error *err)
{
    if (err) {
        free(err->error_class);
        free(err->message);
        free(err->hint);
        free(err);
    }
}

void error_free_or_abort(Error **errp)
{
    if (!errp || !*errp) {
        qapi_panic("an error was expected, and there is none");
    }
    error_free(*errp);
    *errp = NULL;
}

void error_report_err(Error *err)
{
    (void)fprintf(stderr, "%s\n%s", err->message, err->hint ? err->hint : "");
    error_free(err);
}

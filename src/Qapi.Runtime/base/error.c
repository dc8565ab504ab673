#include "buffer.h"

#include <errno.h>

struct Error {
    char *error_class;
    char *message;
    char *hint;
};

/* Only their addresses matter. They stay NULL. */
Error *error_abort;
Error *error_fatal;

const char ERROR_CLASS_GENERIC_ERROR[] = "GenericError";
const char ERROR_CLASS_COMMAND_NOT_FOUND[] = "CommandNotFound";
const char ERROR_CLASS_DEVICE_NOT_ACTIVE[] = "DeviceNotActive";
const char ERROR_CLASS_DEVICE_NOT_FOUND[] = "DeviceNotFound";
const char ERROR_CLASS_KVM_MISSING_CAP[] = "KVMMissingCap";

enum { KNOWN_CLASSES = 5 };

const char *qapi_error_class(int number)
{
    static const char *const classes[KNOWN_CLASSES] = {
        ERROR_CLASS_GENERIC_ERROR,    ERROR_CLASS_COMMAND_NOT_FOUND, ERROR_CLASS_DEVICE_NOT_ACTIVE,
        ERROR_CLASS_DEVICE_NOT_FOUND, ERROR_CLASS_KVM_MISSING_CAP,
    };

    return classes[number > 0 && number < KNOWN_CLASSES ? number : 0];
}

static void raise_error(Error **errp, const char *error_class, int os_error, const char *format,
                        va_list arguments) QAPI_PRINTF(4, 0);

static void raise_error(Error **errp, const char *error_class, int os_error, const char *format,
                        va_list arguments)
{
    int callers_errno = errno;
    QapiBuffer message = { 0 };
    Error *err;

    qapi_buffer_vprintf(&message, format, arguments);
    if (os_error) {
        qapi_buffer_printf(&message, ": %s", strerror(os_error));
    }
    err = qapi_malloc0(sizeof(*err));
    err->error_class = qapi_strdup(error_class ? error_class : ERROR_CLASS_GENERIC_ERROR);
    err->message = qapi_buffer_take(&message);
    error_propagate(errp, err);
    errno = callers_errno;
}

void qapi_error_vset(Error **errp, const char *error_class, const char *format, va_list arguments)
{
    raise_error(errp, error_class, 0, format, arguments);
}

void error_setg(Error **errp, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    raise_error(errp, NULL, 0, format, arguments);
    va_end(arguments);
}

void error_setg_errno(Error **errp, int os_error, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    raise_error(errp, NULL, os_error, format, arguments);
    va_end(arguments);
}

q_replaceable void error_setg_file_open(Error **errp, int os_error, const char *file_name)
{
    error_setg_errno(errp, os_error, "The file '%s' cannot be opened", file_name);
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

QAPI_PRINTF(2, 0)
static void prepend_to_error(Error *const *errp, const char *format, va_list arguments)
{
    QapiBuffer message = { 0 };

    if (errp && *errp) {
        qapi_buffer_vprintf(&message, format, arguments);
        qapi_buffer_add(&message, (*errp)->message);
        free((*errp)->message);
        (*errp)->message = qapi_buffer_take(&message);
    }
}

q_replaceable void error_vprepend(Error *const *errp, const char *format, va_list arguments)
{
    prepend_to_error(errp, format, arguments);
}

void error_prepend(Error *const *errp, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    prepend_to_error(errp, format, arguments);
    va_end(arguments);
}

q_replaceable void error_propagate_prepend(Error **errp, Error *err, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    prepend_to_error(&err, format, arguments);
    va_end(arguments);
    error_propagate(errp, err);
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

ErrorClass error_get_class(const Error *err)
{
    for (int number = 0; number < KNOWN_CLASSES; number++) {
        if (strcmp(err->error_class, qapi_error_class(number)) == 0) {
            return qapi_error_class(number);
        }
    }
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

/*
 * Errors. A function that can fail takes "Error **errp" last, and its caller passes one of:
 *
 *   &err          where err is NULL, to receive an error that the caller must free
 *   NULL          to ignore the error
 *   &error_abort  to print it and abort
 *   &error_fatal  to print it and exit with status 1
 *
 * If *errp is set already, the first error stays. Setting an error leaves errno as it was.
 */
#ifndef QAPI_RUNTIME_ERROR_H
#define QAPI_RUNTIME_ERROR_H

#include <stdarg.h>

#include "base.h"

QAPI_BEGIN_DECLS

extern q_api Error *error_abort;
extern q_api Error *error_fatal;

/* Sets an error of the class "GenericError". */
q_api void error_setg(Error **errp, const char *format, ...) QAPI_PRINTF(2, 3);

/* Likewise, with the text for an errno value after it. */
q_api void error_setg_errno(Error **errp, int os_error, const char *format, ...) QAPI_PRINTF(3, 4);

q_api void error_setg_file_open(Error **errp, int os_error, const char *file_name);

/* A class is its name on the wire. These five may be compared with ==, and others with strcmp(). */
typedef const char *ErrorClass;
extern q_api const char ERROR_CLASS_GENERIC_ERROR[];
extern q_api const char ERROR_CLASS_COMMAND_NOT_FOUND[];
extern q_api const char ERROR_CLASS_DEVICE_NOT_ACTIVE[];
extern q_api const char ERROR_CLASS_DEVICE_NOT_FOUND[];
extern q_api const char ERROR_CLASS_KVM_MISSING_CAP[];

/* The class that has this number in QEMU, or else the generic one. */
q_api const char *qapi_error_class(int number);

q_api void qapi_error_vset(Error **errp, const char *error_class, const char *format,
                           va_list arguments) QAPI_PRINTF(3, 0);

/* Sets an error of any class, given by its name or by QEMU's number for it. */
static inline void error_set(Error **errp, const char *error_class, const char *format, ...)
    QAPI_PRINTF(3, 4);

/* NOLINTNEXTLINE(cert-dcl50-cpp): it is a function of C too */
static inline void error_set(Error **errp, const char *error_class, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    qapi_error_vset(errp, error_class, format, arguments);
    va_end(arguments);
}

/* Moves err, which may be NULL, to errp. */
q_api void error_propagate(Error **errp, Error *err);

q_api void error_propagate_prepend(Error **errp, Error *err, const char *format, ...)
    QAPI_PRINTF(3, 4);

q_api void error_vprepend(Error *const *errp, const char *format, va_list arguments)
    QAPI_PRINTF(2, 0);
q_api void error_prepend(Error *const *errp, const char *format, ...) QAPI_PRINTF(2, 3);

/* Adds text that error_report_err() prints, and that is never sent to a client. */
q_api void error_append_hint(Error *const *errp, const char *format, ...) QAPI_PRINTF(2, 3);

q_api const char *error_get_pretty(const Error *err);
q_api ErrorClass error_get_class(const Error *err);
q_api Error *error_copy(const Error *err);
q_api void error_free(Error *err);

/* Frees an error that must be there, and clears *errp. */
q_api void error_free_or_abort(Error **errp);

/* Prints err to standard error, and frees it. */
q_api void error_report_err(Error *err);

QAPI_END_DECLS

static inline const char *q_class_by_name(const char *name)
{
    return name;
}

/* A schema may have taken the name of the function that this calls. */
static inline const char *q_class_by_number(int number)
{
    return qapi_error_class(number);
}

#ifdef __cplusplus
extern "C++" {
static inline const char *q_class_by_name(int number)
{
    return qapi_error_class(number);
}
}
#define q_class_name(given) q_class_by_name(given)
#else
/* clang-format off */
#define q_class_name(given) _Generic((given), \
    char *: q_class_by_name, const char *: q_class_by_name, default: q_class_by_number)(given)
/* clang-format on */
#endif
#define error_set(errp, error_class, ...) error_set(errp, q_class_name(error_class), __VA_ARGS__)

/*
 * ERRP_GUARD() at the start of a function lets it read *errp, and add to the error, whatever the
 * caller has passed as errp. The error moves on when the function returns.
 */
typedef struct q_error_guard {
    /* NOLINTBEGIN(misc-non-private-member-variables-in-classes): it is a struct of C too */
    Error *caught;
    Error **given;
    /* NOLINTEND(misc-non-private-member-variables-in-classes) */
#ifdef __cplusplus
    ~q_error_guard()
    {
        error_propagate(given, caught);
    }
#endif
} q_error_guard;

#define q_guard_errp(attribute) \
    attribute q_error_guard q_guard = { NULL, errp }; \
    errp = errp && errp != &error_fatal ? errp : &q_guard.caught

#if defined(__cplusplus)
#define ERRP_GUARD() q_guard_errp()
#elif defined(q_on_leaving)
static inline void q_end_guard(const q_error_guard *guard)
{
    error_propagate(guard->given, guard->caught);
}
#define ERRP_GUARD() q_guard_errp(q_on_leaving(q_end_guard))
#else
#define ERRP_GUARD() _Static_assert(0, "ERRP_GUARD needs GCC, Clang or C++; use error_propagate()")
#endif

#endif

/*
 * Errors. A function that can fail takes "Error **errp" last, and its caller passes one of:
 *
 *   &err          where err is NULL, to receive an error that the caller must free
 *   NULL          to ignore the error
 *   &error_abort  to print it and abort
 *   &error_fatal  to print it and exit with status 1
 *
 * If *errp is set already, the first error stays.
 */
#ifndef QAPI_RUNTIME_ERROR_H
#define QAPI_RUNTIME_ERROR_H

#include "base.h"

QAPI_BEGIN_DECLS

extern q_api Error *error_abort;
extern q_api Error *error_fatal;

/* Sets an error of the class "GenericError". */
q_api void error_setg(Error **errp, const char *format, ...) QAPI_PRINTF(2, 3);

/* Likewise, with the text for an errno value after it. */
q_api void error_setg_errno(Error **errp, int os_error, const char *format, ...) QAPI_PRINTF(3, 4);

/* The class is its name on the wire, such as "DeviceNotFound". */
q_api void error_set(Error **errp, const char *error_class, const char *format, ...)
    QAPI_PRINTF(3, 4);

/* Moves err, which may be NULL, to errp. */
q_api void error_propagate(Error **errp, Error *err);

q_api void error_prepend(Error *const *errp, const char *format, ...) QAPI_PRINTF(2, 3);

/* Adds text that error_report_err() prints, and that is never sent to a client. */
q_api void error_append_hint(Error *const *errp, const char *format, ...) QAPI_PRINTF(2, 3);

q_api const char *error_get_pretty(const Error *err);
q_api const char *error_get_class(const Error *err);
q_api Error *error_copy(const Error *err);
q_api void error_free(Error *err);

/* Frees an error that must be there, and clears *errp. */
q_api void error_free_or_abort(Error **errp);

/* Prints err to standard error, and frees it. */
q_api void error_report_err(Error *err);

QAPI_END_DECLS

#endif

#include "check.h"

#include <errno.h>

static void the_first_error_stays(void)
{
    Error *err = NULL;

    error_set(&err, "Special", "first %d", 1);
    error_setg(&err, "second");
    error_prepend(&err, "%s: ", "disk");
    CHECK(strcmp(error_get_class(err), "Special") == 0);
    CHECK_ERROR(&err, "disk: first 1");
}

static void a_class_is_a_name_or_QEMUs_constant_or_number(void)
{
    enum { FIRST, FOURTH = 3 };
    Error *err = NULL;

    error_set(&err, ERROR_CLASS_GENERIC_ERROR, "constant");
    CHECK(strcmp(error_get_class(err), "GenericError") == 0);
    CHECK_ERROR(&err, "constant");
    error_set(&err, "DeviceNotActive", "name");
    CHECK(error_get_class(err) == ERROR_CLASS_DEVICE_NOT_ACTIVE);
    CHECK_ERROR(&err, "name");
    error_set(&err, FIRST, "zero");
    CHECK(error_get_class(err) == ERROR_CLASS_GENERIC_ERROR);
    CHECK_ERROR(&err, "zero");
    error_set(&err, FOURTH, "number");
    CHECK(error_get_class(err) == ERROR_CLASS_DEVICE_NOT_FOUND);
    CHECK_ERROR(&err, "number");
}

/* Some C libraries' strerror() sets errno for a number that it does not know. */
static void errno_stays_as_it_was(void)
{
    Error *err = NULL;

    errno = EDOM;
    error_setg_errno(&err, 123456, "unheard of");
    error_setg_file_open(NULL, ERANGE, "a.txt");
    CHECK(errno == EDOM);
    CHECK_ERROR(&err, "unheard of: ");
}

static bool fails_behind_a_guard(Error **errp)
{
    ERRP_GUARD();

    error_setg(errp, "inner");
    error_prepend(errp, "outer: ");
    return *errp != NULL;
}

static void a_guard_lets_a_function_look_at_its_error(void)
{
    Error *inner = NULL;
    Error *err = NULL;

    CHECK(fails_behind_a_guard(NULL) && fails_behind_a_guard(&inner));
    error_propagate_prepend(&err, inner, "%s: ", "top");
    CHECK_ERROR(&err, "top: outer: inner");
}

void test_errors(void)
{
    the_first_error_stays();
    a_class_is_a_name_or_QEMUs_constant_or_number();
    errno_stays_as_it_was();
    a_guard_lets_a_function_look_at_its_error();
}

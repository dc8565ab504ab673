/* Runs the runtime's tests, in the locale that the argument names. Stops at the first failure. */
#include "check.h"

#include <locale.h>
#include <stdio.h>

static unsigned checks;

_Noreturn void check_failed(const char *file, int line, const char *what)
{
    (void)fprintf(stderr, "%s:%d: failed: %s\n", file, line, what);
    exit(1);
}

void check_text(const char *file, int line, char *actual, const char *expected)
{
    if (!actual || strcmp(actual, expected) != 0) {
        (void)fprintf(stderr, "expected: %s\n", expected);
        check_failed(file, line, actual ? actual : "no text");
    }
    checks++;
    free(actual);
}

void check_error(const char *file, int line, Error **errp, const char *part)
{
    if (!*errp || !strstr(error_get_pretty(*errp), part)) {
        (void)fprintf(stderr, "expected an error with: %s\n", part);
        check_failed(file, line, *errp ? error_get_pretty(*errp) : "no error");
    }
    checks++;
    error_free_or_abort(errp);
}

QObject *json(const char *text)
{
    return qobject_from_json(text, &error_abort);
}

char *text_of(QObject *value)
{
    char *text = qapi_json_format(value, false);

    for (char *quote = strchr(text, '"'); quote; quote = strchr(quote, '"')) {
        *quote = '\'';
    }
    qobject_unref(value);
    return text;
}

static char *append(char *at, const char *text)
{
    size_t length = strlen(text);

    memcpy(at, text, length + 1);
    return at + length;
}

char *repeat(const char *start, const char *middle, size_t times, const char *end)
{
    char *text = qapi_malloc(strlen(start) + strlen(middle) * times + strlen(end) + 1);
    char *at = append(text, start);

    while (times--) {
        at = append(at, middle);
    }
    append(at, end);
    return text;
}

int main(int argc, char **argv)
{
    CHECK(argc < 2 || (setlocale(LC_ALL, argv[1]) && *localeconv()->decimal_point == ','));
    test_errors();
    test_json();
    test_visitors();
    test_aliasing();
    test_typed();
    test_strings();
    test_sessions();
    test_replies();
    printf("%u results were as expected\n", checks);
    return 0;
}

/* The little that the runtime's tests need of a framework. */
#ifndef CHECK_H
#define CHECK_H

#include <stdlib.h>
#include <string.h>

#include "handlers.h"

#define CHECK(condition) ((condition) ? (void)0 : check_failed(__FILE__, __LINE__, #condition))

/* Both free their first argument. */
#define CHECK_TEXT(actual, expected) check_text(__FILE__, __LINE__, (actual), (expected))
#define CHECK_ERROR(errp, part) check_error(__FILE__, __LINE__, (errp), (part))

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

_Noreturn void check_failed(const char *file, int line, const char *what);
void check_text(const char *file, int line, char *actual, const char *expected);
void check_error(const char *file, int line, Error **errp, const char *part);

QObject *json(const char *text);

/* Frees the value. The text has single quotes, which spares the tests their backslashes. */
char *text_of(QObject *value);

/* The start, then the middle so many times, then the end. */
char *repeat(const char *start, const char *middle, size_t times, const char *end);

void test_errors(void);
void test_json(void);
void test_visitors(void);
void test_aliasing(void);
void test_typed(void);
void test_strings(void);
void test_sessions(void);
void test_replies(void);

#endif

/*
 * JSON from a format and arguments. A string is written into the text, as it may be a key. Any
 * other argument stands there as null, and takes that null's place once the text has been read.
 */
#include "tape.h"

typedef struct QapiFormat {
    const char *at;
    QapiBuffer text;
    QList *held; /* a value for each null of the text */
    va_list arguments;
} QapiFormat;

static bool skip_word(QapiFormat *format, const char *word)
{
    bool found = strncmp(format->at, word, strlen(word)) == 0;

    format->at += found ? strlen(word) : 0;
    return found;
}

static void copy_quoted(QapiFormat *format)
{
    char quote = *format->at;

    do {
        if (*format->at == '%' && *++format->at != '%') {
            qapi_panic("qobject_from_jsonf: a string in the format has a '%' that is not doubled");
        }
        if (*format->at == '\\' && format->at[1]) {
            qapi_buffer_put(&format->text, *format->at++);
        }
        qapi_buffer_put(&format->text, *format->at++);
    } while (*format->at && *format->at != quote);
    if (*format->at) {
        qapi_buffer_put(&format->text, *format->at++);
    }
}

/* NOLINTBEGIN(bugprone-branch-clone): the types of these arguments differ on some systems */
static QNum *take_integer(QapiFormat *format)
{
    if (skip_word(format, "d")) {
        return qnum_from_int(va_arg(format->arguments, int));
    }
    if (skip_word(format, "u")) {
        return qnum_from_uint(va_arg(format->arguments, unsigned));
    }
    if (skip_word(format, "ld")) {
        return qnum_from_int(va_arg(format->arguments, long));
    }
    if (skip_word(format, "lu")) {
        return qnum_from_uint(va_arg(format->arguments, unsigned long));
    }
    if (skip_word(format, "zd")) {
        return qnum_from_int(va_arg(format->arguments, ptrdiff_t));
    }
    if (skip_word(format, "zu")) {
        return qnum_from_uint(va_arg(format->arguments, size_t));
    }
    if (skip_word(format, "lld") || skip_word(format, "jd") || skip_word(format, "I64d")) {
        return qnum_from_int(va_arg(format->arguments, long long));
    }
    if (skip_word(format, "llu") || skip_word(format, "ju") || skip_word(format, "I64u")) {
        return qnum_from_uint(va_arg(format->arguments, unsigned long long));
    }
    qapi_panic("qobject_from_jsonf: the format has an unknown conversion");
}
/* NOLINTEND(bugprone-branch-clone) */

static void hold(QapiFormat *format, QObject *value)
{
    qlist_append_obj(format->held, value ? value : QOBJECT(qnull()));
    qapi_buffer_add(&format->text, "null");
}

static void expand(QapiFormat *format)
{
    if (*format->at == '"' || *format->at == '\'') {
        copy_quoted(format);
    } else if (skip_word(format, "null")) {
        hold(format, NULL);
    } else if (!skip_word(format, "%")) {
        qapi_buffer_put(&format->text, *format->at++);
    } else if (skip_word(format, "s")) {
        const char *text = va_arg(format->arguments, const char *);

        qapi_json_write_string(&format->text, text ? text : "");
    } else if (skip_word(format, "i")) {
        hold(format, QOBJECT(qbool_from_bool(va_arg(format->arguments, int) != 0)));
    } else if (skip_word(format, "f")) {
        hold(format, QOBJECT(qnum_from_double(va_arg(format->arguments, double))));
    } else if (skip_word(format, "p")) {
        hold(format, va_arg(format->arguments, void *));
    } else {
        hold(format, QOBJECT(take_integer(format)));
    }
}

/* This recurses as deep as the format is nested, which no input decides. */
static QObject *replace_nulls(QObject *value, QList *held)
{
    const QDict *dict = qobject_to(QDict, value);
    const QList *list = qobject_to(QList, value);

    for (QDictEntry *entry = dict ? dict->first : NULL; entry; entry = entry->next) {
        entry->value = replace_nulls(entry->value, held);
    }
    for (QListEntry *entry = list ? list->first : NULL; entry; entry = entry->next) {
        entry->value = replace_nulls(entry->value, held);
    }
    return qobject_to(QNull, value) ? qlist_pop(held) : value;
}

static QObject *read_format(const char *format, va_list arguments)
{
    QapiFormat state = { .at = format, .held = qlist_new() };
    QObject *value;
    char *text;

    va_copy(state.arguments, arguments);
    while (*state.at) {
        expand(&state);
    }
    va_end(state.arguments);
    text = qapi_buffer_take(&state.text);
    value = replace_nulls(qobject_from_json(text, &error_abort), state.held);
    qobject_unref(state.held);
    free(text);
    return value;
}

q_replaceable QObject *qobject_from_vjsonf_nofail(const char *format, va_list arguments)
{
    return read_format(format, arguments);
}

q_replaceable QObject *qobject_from_jsonf(const char *format, ...)
{
    va_list arguments;
    QObject *value;

    va_start(arguments, format);
    value = read_format(format, arguments);
    va_end(arguments);
    return value;
}

q_replaceable QDict *qdict_from_jsonf_nofail(const char *format, ...)
{
    va_list arguments;
    QDict *dict;

    va_start(arguments, format);
    dict = qobject_to(QDict, read_format(format, arguments));
    va_end(arguments);
    if (!dict) {
        qapi_panic("qdict_from_jsonf_nofail: the format is not an object");
    }
    return dict;
}

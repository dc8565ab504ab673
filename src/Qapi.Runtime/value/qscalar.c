/* Null, booleans, numbers and strings. */
#include "containers.h"
#include "../base/number.h"

QNull *qnull(void)
{
    static QNull only = { { QTYPE_QNULL, 1 } };

    return &only;
}

QBool *qbool_from_bool(bool value)
{
    QBool *result = qobject_allocate(QTYPE_QBOOL, sizeof(*result));

    result->value = value;
    return result;
}

bool qbool_get_bool(const QBool *value)
{
    return value->value;
}

static QNum *new_number(QNumKind kind)
{
    QNum *number = qobject_allocate(QTYPE_QNUM, sizeof(*number));

    number->kind = kind;
    return number;
}

QNum *qnum_from_int(int64_t value)
{
    QNum *number = new_number(QNUM_I64);

    number->u.i64 = value;
    return number;
}

QNum *qnum_from_uint(uint64_t value)
{
    QNum *number = new_number(value > INT64_MAX ? QNUM_U64 : QNUM_I64);

    number->u.u64 = value;
    return number;
}

QNum *qnum_from_double(double value)
{
    QNum *number = new_number(QNUM_DOUBLE);

    number->u.dbl = value;
    return number;
}

bool qnum_get_try_int(const QNum *number, int64_t *value)
{
    if (number->kind != QNUM_I64) {
        return false;
    }
    *value = number->u.i64;
    return true;
}

bool qnum_get_try_uint(const QNum *number, uint64_t *value)
{
    if (number->kind == QNUM_DOUBLE || (number->kind == QNUM_I64 && number->u.i64 < 0)) {
        return false;
    }
    *value = number->u.u64;
    return true;
}

int64_t qnum_get_int(const QNum *number)
{
    int64_t value;

    if (!qnum_get_try_int(number, &value)) {
        qapi_panic("qnum_get_int: the number is not an int64_t");
    }
    return value;
}

uint64_t qnum_get_uint(const QNum *number)
{
    uint64_t value;

    if (!qnum_get_try_uint(number, &value)) {
        qapi_panic("qnum_get_uint: the number is not a uint64_t");
    }
    return value;
}

double qnum_get_double(const QNum *number)
{
    if (number->kind == QNUM_DOUBLE) {
        return number->u.dbl;
    }
    return number->kind == QNUM_I64 ? (double)number->u.i64 : (double)number->u.u64;
}

void qapi_format_qnum(QapiBuffer *out, const QNum *number)
{
    if (number->kind == QNUM_I64) {
        qapi_format_int(out, number->u.i64);
    } else if (number->kind == QNUM_U64) {
        qapi_format_uint(out, number->u.u64);
    } else {
        qapi_format_double(out, number->u.dbl);
    }
}

char *qnum_to_string(const QNum *number)
{
    QapiBuffer text = { 0 };

    qapi_format_qnum(&text, number);
    return qapi_buffer_take(&text);
}

QString *qstring_new(void)
{
    return qstring_from_str("");
}

QString *qstring_from_str(const char *text)
{
    return qstring_from_substr(text, 0, strlen(text));
}

QString *qstring_from_substr(const char *text, size_t start, size_t end)
{
    size_t length = end - start;
    QString *string = qobject_allocate(QTYPE_QSTRING, sizeof(*string) + length + 1);
    char *bytes = (char *)(string + 1);

    memcpy(bytes, text + start, length);
    bytes[length] = '\0';
    string->string = bytes;
    return string;
}

const char *qstring_get_str(const QString *string)
{
    return string->string;
}

#include "number.h"

/* No double has an exponent near this, so a greater one need not be read exactly. */
#define HUGE_EXPONENT INT64_C(1000000000000)

/* A size's fraction is counted in units of 2^-60, one byte of an exbibyte. */
enum { FRACTION_BITS = 60, UNIT_BITS = 10 };

static const char size_units[] = "BKMGTPE";

const char *qapi_scan_digits(const char *text, unsigned base, uint64_t *value)
{
    const char *at = text;

    for (*value = 0; qapi_digit_value(*at) < base; at++) {
        unsigned digit = qapi_digit_value(*at);

        if (*value >> 60 && *value > (UINT64_MAX - digit) / base) {
            return NULL;
        }
        *value = *value * base + digit;
    }
    return at > text ? at : NULL;
}

static const char *skip_digits(const char *at)
{
    while (qapi_is_digit(*at)) {
        at++;
    }
    return at;
}

static const char *scan_exponent(const char *text, int64_t *exponent)
{
    const char *at;

    *exponent = 0;
    if (*text != 'e' && *text != 'E') {
        return text;
    }
    at = text + 1 + (text[1] == '-' || text[1] == '+');
    if (!qapi_is_digit(*at)) {
        return text;
    }
    for (; qapi_is_digit(*at); at++) {
        if (*exponent < HUGE_EXPONENT) {
            *exponent = *exponent * 10 + (*at - '0');
        }
    }
    *exponent = text[1] == '-' ? -*exponent : *exponent;
    return at;
}

/* strtod() wants the locale's decimal point, so it is given "314e-2" for "3.14". */
const char *qapi_scan_double(const char *text, double *value)
{
    const char *whole = text + (*text == '-' || *text == '+');
    const char *point = skip_digits(whole);
    const char *fraction = point + (*point == '.');
    const char *end = skip_digits(fraction);
    QapiBuffer plain = { 0 };
    int64_t exponent;
    int64_t places = end - fraction;

    if (point == whole && places == 0) {
        return NULL;
    }
    qapi_buffer_append(&plain, text, (size_t)(point - text));
    qapi_buffer_append(&plain, fraction, (size_t)places);
    end = scan_exponent(end, &exponent);
    qapi_buffer_put(&plain, 'e');
    qapi_format_int(&plain, exponent - places);
    qapi_buffer_put(&plain, '\0');
    *value = strtod(plain.data, NULL);
    free(plain.data);
    return qapi_is_finite(*value) ? end : NULL;
}

static uint64_t binary_fraction(const char *digits, const char *end)
{
    uint64_t fraction = 0;

    while (end > digits) {
        fraction = (((uint64_t)(*--end - '0') << FRACTION_BITS) + fraction) / 10;
    }
    return fraction;
}

const char *qapi_scan_size(const char *text, uint64_t *value)
{
    const char *at;
    const char *unit;
    uint64_t fraction = 0;
    unsigned shift;

    if (text[0] == '0' && (text[1] == 'x' || text[1] == 'X')) {
        return qapi_scan_digits(text + 2, 16, value);
    }
    *value = 0;
    at = text[0] == '.' && qapi_is_digit(text[1]) ? text : qapi_scan_digits(text, 10, value);
    if (!at) {
        return NULL;
    }
    if (*at == '.') {
        const char *digits = at + 1;

        at = skip_digits(digits);
        fraction = binary_fraction(digits, at);
    }
    unit = *at >= 'A' ? strchr(size_units, *at & ~0x20) : NULL;
    shift = unit ? UNIT_BITS * (unsigned)(unit - size_units) : 0;
    if (*value > UINT64_MAX >> shift || (fraction && !shift)) {
        return NULL;
    }
    *value <<= shift;
    fraction = ((fraction << 1 >> (FRACTION_BITS - shift)) + 1) >> 1;
    if (fraction > UINT64_MAX - *value) {
        return NULL;
    }
    *value += fraction;
    return unit ? at + 1 : at;
}

void qapi_format_uint(QapiBuffer *out, uint64_t value)
{
    char digits[20];
    size_t start = sizeof(digits);

    do {
        digits[--start] = (char)('0' + value % 10);
        value /= 10;
    } while (value);
    qapi_buffer_append(out, digits + start, sizeof(digits) - start);
}

void qapi_format_int(QapiBuffer *out, int64_t value)
{
    if (value < 0) {
        qapi_buffer_put(out, '-');
    }
    qapi_format_uint(out, value < 0 ? 0 - (uint64_t)value : (uint64_t)value);
}

/* Adds what printf wrote, with '.' for the locale's decimal point, which may be several bytes. */
static void add_with_point(QapiBuffer *out, const char *text)
{
    size_t whole = strspn(text, "-0123456789");
    size_t point = strcspn(text + whole, "e0123456789");

    qapi_buffer_append(out, text, whole);
    if (point) {
        qapi_buffer_put(out, '.');
    }
    qapi_buffer_add(out, text + whole + point);
}

void qapi_format_double(QapiBuffer *out, double value)
{
    char text[48];
    int digits = 15;

    if (!qapi_is_finite(value)) {
        qapi_buffer_add(out, value > 0 ? "inf" : value < 0 ? "-inf" : "nan");
        return;
    }
    do {
        (void)snprintf(text, sizeof(text), "%.*g", digits, value);
    } while (++digits <= 17 && strtod(text, NULL) != value);
    add_with_point(out, text);
}

void qapi_format_size(QapiBuffer *out, uint64_t size)
{
    const char *unit = size_units;
    double scaled = (double)size;
    char text[48];

    /* From here on, three digits would need an exponent. */
    while (scaled >= 999.5) {
        scaled /= 1 << UNIT_BITS;
        unit++;
    }
    (void)snprintf(text, sizeof(text), "%.3g", scaled);
    add_with_point(out, text);
    qapi_buffer_printf(out, " %c%s", *unit, unit == size_units ? "" : "iB");
}

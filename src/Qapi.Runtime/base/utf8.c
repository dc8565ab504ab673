#include "utf8.h"

bool qapi_is_character(uint32_t code)
{
    return code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF) &&
           (code < 0xFDD0 || code > 0xFDEF) && (code & 0xFFFE) != 0xFFFE;
}

uint32_t qapi_utf8_decode(const char **text)
{
    static const uint32_t smallest[] = { 0, 0x80, 0x800, 0x10000 };
    unsigned lead = (unsigned char)*(*text)++;
    unsigned more = lead >= 0xF0 ? 3 : lead >= 0xE0 ? 2 : 1;
    uint32_t code = lead & (0x3FU >> more);

    if (lead < 0xC0 || lead > 0xF7) {
        return QAPI_BAD_CHARACTER;
    }
    for (unsigned i = 0; i < more; i++) {
        if ((**text & 0xC0) != 0x80) {
            return QAPI_BAD_CHARACTER;
        }
        code = code << 6 | (uint32_t)(*(*text)++ & 0x3F);
    }
    if (code == 0 && more == 1) {
        return 0;
    }
    return code >= smallest[more] && qapi_is_character(code) ? code : QAPI_BAD_CHARACTER;
}

char *qapi_utf8_encode(char *out, uint32_t code)
{
    static const uint32_t leads[] = { 0, 0xC0, 0xE0, 0xF0 };
    unsigned more = code >= 0x10000 ? 3 : code >= 0x800 ? 2 : code >= 0x80 || code == 0 ? 1 : 0;

    *out++ = (char)(leads[more] | code >> 6 * more);
    while (more--) {
        *out++ = (char)(0x80 | (code >> 6 * more & 0x3F));
    }
    return out;
}

#include "check.h"
#include "rewrite.h"

typedef struct Case {
    const QapiType *type;
    const char *input;
    const char *output;
} Case;

static void text_is_read_and_written(void)
{
    static const Case cases[] = {
        { &q_type_int, "-0x10", "-16" },
        { &q_type_uint64, "18446744073709551615", "18446744073709551615" },
        { &q_type_size, "1.5k", "1536" },
        { &q_type_size, "15E", "17293822569102704640" },
        { &q_type_number, "-2.25", "-2.25" },
        { &q_type_bool, "on", "true" },
        { &q_type_Mood, "3rd", "3rd" },
        { &q_type_intList, "", "" },
        { &q_type_intList, "5,1-3,2,4,9", "1-5,9" },
        { &q_type_intList, "9223372036854775807,-9223372036854775808,-2--1",
          "-9223372036854775808,-2--1,9223372036854775807" },
        { &q_type_uint64List, "18446744073709551614-18446744073709551615,0",
          "0,18446744073709551614-18446744073709551615" },
        { &q_type_uint64List, "1-65536", "1-65536" },
    };

    for (size_t i = 0; i < COUNT(cases); i++) {
        CHECK_TEXT(rewrite(cases[i].input, cases[i].type, false, &error_abort), cases[i].output);
    }
    CHECK_TEXT(rewrite("1536", &q_type_size, true, &error_abort), "1536 (1.5 KiB)");
    CHECK_TEXT(rewrite("10-12", &q_type_intList, true, &error_abort), "10-12 (0xa-0xc)");
}

static void bad_text_is_refused_with_its_place(void)
{
    static const Case cases[] = {
        { &q_type_int, "9223372036854775808", "'value'" },
        { &q_type_int8, "128", "'value'" },
        { &q_type_uint64, "-1", "'value'" },
        { &q_type_size, "16E", "'value'" },
        { &q_type_number, "2,25", "'value'" },
        { &q_type_bool, "perhaps", "'value'" },
        { &q_type_intList, "1,3-2", "'value[1]'" },
        { &q_type_uint64List, "0-65536", "'value[0]'" },
        { &q_type_uint8List, "254-256", "'value[2]'" },
        { &q_type_Bundle, "a=1", "'value'" },
    };
    Error *err = NULL;

    for (size_t i = 0; i < COUNT(cases); i++) {
        CHECK(!rewrite(cases[i].input, cases[i].type, false, &err));
        CHECK_ERROR(&err, cases[i].output);
    }
}

void test_strings(void)
{
    text_is_read_and_written();
    bad_text_is_refused_with_its_place();
}

#include "check.h"

#include <inttypes.h>
#include <stdio.h>

static void text_is_read_and_written_as_ascii(void)
{
    static const char *const cases[][2] = {
        { " { \"a\" : [ 1 , true , null , 'b' ] , 'c':{} } ",
          "{'a': [1, true, null, 'b'], 'c': {}}" },
        { "'\xC3\xA9 \xF0\x9F\x98\x80 \\ud83d\\ude00'", "'\\u00E9 \\uD83D\\uDE00 \\uD83D\\uDE00'" },
        { "'a\\u0000b\\n\\/\x7F'", "'a\\u0000b\\n/\\u007F'" },
        { "[-9223372036854775808, 18446744073709551615]",
          "[-9223372036854775808, 18446744073709551615]" },
        { "[18446744073709551616, 0.1, -1.5e-7, 1E2]",
          "[1.8446744073709552e+19, 0.1, -1.5e-07, 100]" },
    };

    for (size_t i = 0; i < COUNT(cases); i++) {
        CHECK_TEXT(text_of(json(cases[i][0])), cases[i][1]);
    }
    CHECK_TEXT(text_of(QOBJECT(qstring_from_str("a\xFF"))), "'a\\uFFFD'");
}

static void pretty_text_has_a_line_for_each_item(void)
{
    QObject *value = json("{'a': [1, {}]}");

    CHECK_TEXT(qapi_json_format(value, true), "{\n    \"a\": [\n        1,\n        {}\n    ]\n}");
    qobject_unref(value);
}

static void malformed_text_is_refused_at_its_byte(void)
{
    static const char *const cases[][2] = {
        { "", "byte 1" },           { "[1,]", "byte 4" },          { "{'a' 1}", "byte 6" },
        { "{'a':1,'a':2}", "key" }, { "01", "malformed" },         { "1.", "malformed" },
        { "1e999", "too large" },   { "'\\ud800'", "escape" },     { "'\xC0\xAF'", "UTF-8" },
        { "'a\nb'", "control" },    { "'abc", "not closed" },      { "{} {}", "nothing more" },
        { "nul", "a value" },       { "'\xED\xA0\x80'", "UTF-8" }, { "'\\", "escape" },
    };
    Error *err = NULL;

    for (size_t i = 0; i < COUNT(cases); i++) {
        CHECK(!qobject_from_json(cases[i][0], &err));
        CHECK_ERROR(&err, cases[i][1]);
    }
}

static void nesting_has_a_limit(void)
{
    char *open = repeat("", "[", QAPI_MAX_NESTING, "");
    char *deepest = repeat(open, "]", QAPI_MAX_NESTING, "");
    char *endless = repeat("", "[", 100000, "");
    Error *err = NULL;

    CHECK_TEXT(text_of(json(deepest)), deepest);
    CHECK(!qobject_from_json(endless, &err));
    CHECK_ERROR(&err, "1024 levels");
    free(open);
    free(deepest);
    free(endless);
}

/* Keys in order are the worst case of a tree, and a quadratic object would not finish. */
static void an_object_takes_very_many_keys(void)
{
    enum { KEYS = 200000 };
    QDict *dict = qdict_new();
    char key[16];

    for (int i = 0; i < KEYS; i++) {
        (void)snprintf(key, sizeof(key), "%08d", i);
        qdict_put_int(dict, key, i);
    }
    for (int i = 1; i < KEYS - 1; i++) {
        (void)snprintf(key, sizeof(key), "%08d", i);
        CHECK(qdict_get_int(dict, key) == i);
        qdict_del(dict, key);
    }
    qdict_put_null(dict, "00000000");
    CHECK_TEXT(text_of(QOBJECT(dict)), "{'00000000': null, '00199999': 199999}");
}

static void a_clone_is_equal_and_shares_nothing(void)
{
    QObject *value = json("{'a': [1, 1.5, 'x'], 'b': true}");
    QObject *reordered = json("{'b': true, 'a': [1, 1.5, 'x']}");
    QObject *copy = qobject_clone(value);

    CHECK(qobject_is_equal(copy, reordered));
    qlist_append_null(qdict_get_qlist(qobject_to(QDict, copy), "a"));
    CHECK(!qobject_is_equal(copy, value) && qobject_is_equal(value, reordered));
    qobject_unref(copy);
    qobject_unref(reordered);
    qobject_unref(value);
}

static void a_format_takes_each_kind_of_argument_as_a_value(void)
{
    QDict *dict = qdict_from_jsonf_nofail(
        "{%s: [%d, null, %" PRIu64 ", %i], '100%% null\\'': %p, 'f': %f, 's': %s}", "key", -1,
        UINT64_MAX, 7, (void *)json("[null]"), 2.0, "\", null]");
    int64_t integer;

    CHECK(!qnum_get_try_int(qobject_to(QNum, qdict_get(dict, "f")), &integer));
    CHECK_TEXT(text_of(QOBJECT(dict)), "{'key': [-1, null, 18446744073709551615, true], "
                                       "'100% null'': [null], 'f': 2, 's': '\\', null]'}");
    CHECK_TEXT(text_of(qobject_from_jsonf("%zu", sizeof(int32_t))), "4");
}

static void pretty_text_stops_indenting_at_some_depth(void)
{
    char *open = repeat("", "[", 1000, "1, 2");
    char *deep = repeat(open, "]", 1000, "");
    QObject *value = json(deep);
    char *text = qapi_json_format(value, true);

    CHECK(strlen(text) < 3 * strlen(deep) && strstr(text, "[[1, 2]]"));
    free(text);
    qobject_unref(value);
    free(deep);
    free(open);
}

void test_json(void)
{
    text_is_read_and_written_as_ascii();
    pretty_text_has_a_line_for_each_item();
    malformed_text_is_refused_at_its_byte();
    nesting_has_a_limit();
    an_object_takes_very_many_keys();
    a_clone_is_equal_and_shares_nothing();
    a_format_takes_each_kind_of_argument_as_a_value();
    pretty_text_stops_indenting_at_some_depth();
}

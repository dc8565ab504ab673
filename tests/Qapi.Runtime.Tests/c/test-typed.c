#include "agree.h"
#include "check.h"

#include <stdio.h>

static void text_becomes_a_value_and_back(void)
{
    Shape *shape =
        QAPI_FROM_JSON(Shape, "{'radius': 7, 'label': 'a\\n', 'form': 'circle'}", &error_abort);
    intList *numbers = QAPI_FROM_JSON(intList, "[1, -2]", &error_abort);

    CHECK(shape->form == FORM_CIRCLE && shape->u.circle.radius == 7 && numbers->next->value == -2);
    CHECK_TEXT(QAPI_TO_JSON(Shape, shape),
               "{\"label\": \"a\\n\", \"form\": \"circle\", \"radius\": 7}");
    CHECK_TEXT(QAPI_TO_JSON(intList, numbers), "[1, -2]");
    CHECK_TEXT(QAPI_TO_JSON(intList, NULL), "[]");
    qapi_free_Shape(shape);
    qapi_free_intList(numbers);
}

static void a_faulty_text_or_value_gives_null(void)
{
    Shape wrong = { .form = FORM__MAX };
    Error *err = NULL;

    CHECK(!QAPI_FROM_JSON(Shape, "{'form': 'group', 'shapes': [{'form': 'cube'}]}", &err));
    CHECK_ERROR(&err, "'shapes[0].form' cannot be 'cube'");
    CHECK(!QAPI_FROM_JSON(Shape, "{'form': 'dot', 'form': 'dot'}", &err));
    CHECK_ERROR(&err, "'form' twice");
    CHECK(!QAPI_TO_JSON(Shape, &wrong) && !QAPI_TO_JSON(Shape, NULL));
}

static void every_value_in_every_place_gives_what_the_visitors_give(void)
{
    static const char *const places[] = {
        "{'scalars': {'text': %s}}",
        "{'scalars': {'real': %s}}",
        "{'scalars': {'flag': %s}}",
        "{'scalars': {'mood': %s}}",
        "{'scalars': {'none': %s}}",
        "{'scalars': {'whatever': %s}}",
        "{'scalars': {'i8': %s}}",
        "{'scalars': {'i16': %s}}",
        "{'scalars': {'i32': %s}}",
        "{'scalars': {'i64': %s}}",
        "{'scalars': {'u8': %s}}",
        "{'scalars': {'u16': %s}}",
        "{'scalars': {'u32': %s}}",
        "{'scalars': {'u64': %s}}",
        "{'scalars': {'size': %s}}",
        "{'ref': %s}",
        "{'amount': %s}",
        "{'shape': %s, 'old': 1}",
        "{'refs': [%s, null]}",
        "{'numbers': %s}",
        "{'empty': %s}",
        "{'payload': {'data': %s, 'type': 'count'}}",
    };
    static const char *const values[] = {
        "null",
        "true",
        "0",
        "-1",
        "127",
        "128",
        "-129",
        "256",
        "32768",
        "65536",
        "-2147483649",
        "4294967295",
        "4294967296",
        "9223372036854775808",
        "-9223372036854775808",
        "1.5",
        "1e30",
        "''",
        "'calm'",
        "'cal'",
        "'calmer'",
        "'\\u0063alm'",
        "'\\u0000'",
        "[]",
        "[1, 2]",
        "[1, 'a']",
        "{}",
        "{'a': 1, 'a': 2}",
        "{'form': 'dot', 'radius': 1}",
        "{'form': 'circle'}",
        "{'tint': 'wild', 'material': 'glass', 'form': 'solid', 'label': ''}",
    };
    char text[200];

    for (size_t i = 0; i < COUNT(places) * COUNT(values); i++) {
        char *expected;

        (void)snprintf(text, sizeof(text), places[i / COUNT(values)], values[i % COUNT(values)]);
        expected = through_visitors(text);
        CHECK_TEXT(the_quick_way(text), expected);
        free(expected);
    }
}

void test_typed(void)
{
    text_becomes_a_value_and_back();
    a_faulty_text_or_value_gives_null();
    every_value_in_every_place_gives_what_the_visitors_give();
}

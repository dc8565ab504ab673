#include "check.h"

#include "qapi/visitor-impl.h"

static Bundle *read_bundle(const char *text, Error **errp)
{
    QObject *value = json(text);
    Visitor *v = qobject_input_visitor_new(value);
    Bundle *bundle = NULL;

    CHECK(visit_type_Bundle(v, NULL, &bundle, errp) == (bundle != NULL));
    visit_free(v);
    qobject_unref(value);
    return bundle;
}

/* Frees the bundle. */
static char *write_bundle(Bundle *bundle, Error **errp)
{
    QObject *value;
    Visitor *v = qobject_output_visitor_new(&value);

    if (visit_type_Bundle(v, NULL, &bundle, errp)) {
        visit_complete(v, &value);
    }
    visit_free(v);
    qapi_free_Bundle(bundle);
    return value ? text_of(value) : NULL;
}

static void round_trip_through_a_clone(const char *text)
{
    Bundle *bundle = read_bundle(text, &error_abort);
    Bundle *copy = QAPI_CLONE(Bundle, bundle);

    qapi_free_Bundle(bundle);
    CHECK_TEXT(write_bundle(copy, &error_abort), text);
}

static void every_kind_of_value_comes_back(void)
{
    round_trip_through_a_clone("{}");
    round_trip_through_a_clone(
        "{'scalars': {'text': 't', 'real': 0.5, 'flag': false, 'mood': '3rd', 'whatever': {'a': "
        "[null]}, "
        "'none': null, 'i8': -128, 'i16': 32767, 'u32': 4294967295, 'u64': 18446744073709551615, "
        "'kind': 'qdict'}}");
    round_trip_through_a_clone(
        "{'shape': {'label': 'l', 'form': 'group', 'shapes': [{'form': 'dot'}, "
        "{'form': 'solid', 'material': 'glass', 'tint': 'wild'}]}}");
    round_trip_through_a_clone(
        "{'refs': ['n', {'form': 'circle', 'radius': 1}, [1, 2], [], null, true]}");
    round_trip_through_a_clone(
        "{'payload': {'type': 'words', 'data': ['w']}, 'empty': {}, 'numbers': []}");
    round_trip_through_a_clone(
        "{'awkward': {'default': 1, 'interface': 2, '__org.example_extra': 3}}");
}

static void fields_hold_what_the_json_said(void)
{
    Bundle *bundle =
        read_bundle("{'shape': {'radius': 7, 'form': 'circle'}, 'ref': 'r', 'amount': 127, "
                    "'inner': {'amount': 128}, 'moods': ['wild', 'calm']}",
                    &error_abort);

    CHECK(bundle->shape->form == FORM_CIRCLE && bundle->shape->u.circle.radius == 7);
    CHECK(!bundle->shape->label && !bundle->has_numbers && !bundle->scalars);
    CHECK(bundle->ref->type == QTYPE_QSTRING && strcmp(bundle->ref->u.name, "r") == 0);
    CHECK(!bundle->amount->is_number && bundle->amount->u.whole == 127);
    CHECK(bundle->inner->amount->is_number && bundle->inner->amount->u.fraction == 128);
    CHECK(QAPI_LIST_LENGTH(bundle->moods) == 2 && bundle->moods->value == MOOD_WILD);
    qapi_free_Bundle(bundle);
}

/* The leak checker sees to it that each of these frees what it has built. */
static void an_error_names_the_full_path(void)
{
    static const char *const cases[][2] = {
        { "{'inner': {'scalars': {'text': 't', 'u8': 256}}}",
          "'inner.scalars.u8' must be from 0 to 255" },
        { "{'scalars': {'i64': 1.5}}", "'scalars.i64' must be an integer" },
        { "{'moods': ['calm', 'sad']}", "'moods[1]' cannot be 'sad'" },
        { "{'moods': ['secret']}", "'moods[0]' cannot be 'secret'" },
        { "{'shape': {'form': 'group', 'shapes': [{'form': 'dot'}, {'form': 'circle'}]}}",
          "'shape.shapes[1].radius' must be given" },
        { "{'shape': {'label': 'l', 'form': 'dot', 'radius': 1}}", "'shape.radius' is not known" },
        { "{'refs': ['r', 5]}", "'refs[1]' is a number" },
        { "{'refs': [[1, 'two']]}", "'refs[0][1]' is a string" },
        { "{'ref': {'label': 'l'}}", "'ref.form' must be given" },
        { "{'anything': [{}], 'hidden': 1}", "'hidden' is not known" },
        { "{'inner': null}", "'inner' is null" },
    };
    Error *err = NULL;
    Bundle *bundle = read_bundle("{'inner': {'moods': ['calm', 'calm']}}", &error_abort);

    for (size_t i = 0; i < COUNT(cases); i++) {
        CHECK(!read_bundle(cases[i][0], &err));
        CHECK_ERROR(&err, cases[i][1]);
    }
    bundle->inner->moods->next->value = MOOD__MAX;
    CHECK(!write_bundle(bundle, &err));
    CHECK_ERROR(&err, "'inner.moods[1]'");
}

static void long_lists_and_deep_values_fit_the_stack(void)
{
    char *list = repeat("{'numbers': [", "1, ", 300000, "2]}");
    char *open = repeat("", "{'inner': ", QAPI_MAX_NESTING - 1, "{}");
    char *deep = repeat(open, "}", QAPI_MAX_NESTING - 1, "");

    round_trip_through_a_clone(list);
    round_trip_through_a_clone(deep);
    free(list);
    free(open);
    free(deep);
}

typedef struct Adder {
    Visitor visitor;
    uint64_t sum;
} Adder;

static bool enter(Visitor *v, const char *name, void **obj, size_t size, Error **errp)
{
    (void)v, (void)name, (void)obj, (void)size, (void)errp;
    return true;
}

static bool add(Visitor *v, const char *name, uint64_t *obj, Error **errp)
{
    (void)name, (void)errp;
    ((Adder *)v)->sum += *obj;
    return true;
}

static void a_users_visitor_needs_only_its_own_callbacks(void)
{
    Adder adder = { .visitor = {
                        .type = VISITOR_OUTPUT, .start_struct = enter, .type_uint64 = add } };
    Bundle *bundle = read_bundle("{'scalars': {'u8': 1, 'u32': 20, 'size': 300}}", &error_abort);
    Error *err = NULL;

    CHECK(visit_type_Bundle(&adder.visitor, NULL, &bundle, &error_abort) && adder.sum == 321);
    bundle->scalars->has_flag = true;
    CHECK(!visit_type_Bundle(&adder.visitor, NULL, &bundle, &err));
    CHECK_ERROR(&err, "'flag'");
    qapi_free_Bundle(bundle);
}

void test_visitors(void)
{
    every_kind_of_value_comes_back();
    fields_hold_what_the_json_said();
    an_error_names_the_full_path();
    long_lists_and_deep_values_fit_the_stack();
    a_users_visitor_needs_only_its_own_callbacks();
}

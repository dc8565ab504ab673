/* Each of these gave a wrong value once an optimiser saw both sides of a cast. */
#include "check.h"

static void a_list_keeps_what_is_prepended(void)
{
    intList *list = NULL;
    int64_t sum = 0;

    QAPI_LIST_PREPEND(list, 1);
    QAPI_LIST_PREPEND(list, 2);
    QAPI_LIST_PREPEND(list, 3);
    for (const intList *node = list; node; node = node->next) {
        sum += node->value;
    }
    CHECK(sum == 6 && QAPI_LIST_LENGTH(list) == 3);
    qapi_free_intList(list);
}

static void an_element_sees_the_list_as_it_was(void)
{
    int8List *list = NULL;
    numberList *halves = NULL;
    numberList **tail = &halves;
    MoodList *moods = NULL;
    strList *names = NULL;

    for (int i = 0; i < 3; i++) {
        QAPI_LIST_PREPEND(list, (int8_t)(list ? list->value * 2 : -1));
        QAPI_LIST_APPEND(tail, (double)QAPI_LIST_LENGTH(halves) / 2);
    }
    QAPI_LIST_PREPEND(moods, MOOD_WILD);
    QAPI_LIST_PREPEND(names, qapi_strdup(names ? "second" : "first"));
    CHECK(list->value == -4 && list->next->value == -2 && list->next->next->value == -1);
    CHECK(halves->value == 0 && halves->next->next->value == 1 && !halves->next->next->next);
    CHECK(moods->value == MOOD_WILD && strcmp(names->value, "first") == 0);
    qapi_free_int8List(list);
    qapi_free_numberList(halves);
    qapi_free_MoodList(moods);
    qapi_free_strList(names);
}

static Form set_through_both(Shape *shape, ShapeBase *base)
{
    shape->form = FORM_CIRCLE;
    base->form = FORM_GROUP;
    return shape->form;
}

static void a_struct_and_its_base_are_the_same_memory(void)
{
    Form (*volatile unseen)(Shape *, ShapeBase *) = set_through_both;
    Shape shape = { 0 };

    CHECK(unseen(&shape, qapi_Shape_base(&shape)) == FORM_GROUP);
}

static void a_list_can_be_walked_by_hand(void)
{
    Visitor *v = string_input_visitor_new("4-6");
    intList *list = NULL;

    visit_start_list(v, NULL, (GenericList **)&list, sizeof(*list), &error_abort);
    for (intList *node = list; node;
         node = (intList *)visit_next_list(v, (GenericList *)node, sizeof(*node))) {
        visit_type_int(v, NULL, &node->value, &error_abort);
    }
    visit_end_list(v, (void **)&list);
    CHECK(list && list->value == 4 && list->next && list->next->next->value == 6);
    visit_free(v);
    qapi_free_intList(list);
}

static void a_null_string_clones_to_an_empty_one(void)
{
    strList only = { NULL, NULL };
    strList *copy = QAPI_CLONE(strList, &only);

    CHECK(copy->value && !*copy->value);
    qapi_free_strList(copy);
}

void test_aliasing(void)
{
    a_list_keeps_what_is_prepended();
    an_element_sees_the_list_as_it_was();
    a_struct_and_its_base_are_the_same_memory();
    a_list_can_be_walked_by_hand();
    a_null_string_clones_to_an_empty_one();
}

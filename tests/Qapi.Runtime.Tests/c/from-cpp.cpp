// The headers and their macros serve C++, also after windows.h.
#ifdef _WIN32
#include <windows.h>
#endif

#include "qapi-commands.h"
#include "qapi-visit.h"
#include "qapi/visitor-impl.h"

int main()
{
    Awkward awkward{};
    intList *list = nullptr;
    intList **tail = &list;
    QDict *dict = qdict_new();
    QDict *again = qobject_ref(dict);

    awkward.has_interface = awkward.has_export = awkward.q_export = true;
    awkward.interface = 1;
    QAPI_LIST_APPEND(tail, 2);
    QAPI_LIST_PREPEND(list, 3);
    qdict_put(again, "none", qnull());

    Awkward *copy = QAPI_CLONE(Awkward, &awkward);
    bool is_right =
        copy->interface == 1 && copy->q_export && list->next->value == 2 && qdict_size(dict) == 1;

    qapi_free_Awkward(copy);
    qapi_free_intList(list);
    qobject_unref(again);
    qobject_unref(dict);
    return is_right ? 0 : 1;
}

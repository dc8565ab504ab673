#include "slot.h"

const char *qapi_enum_lookup(const QEnumLookup *lookup, int value)
{
    return value >= 0 && value < lookup->size ? lookup->array[value] : NULL;
}

int qapi_enum_parse(const QEnumLookup *lookup, const char *name, int fallback, Error **errp)
{
    if (!name) {
        return fallback;
    }
    for (int value = 0; value < lookup->size; value++) {
        if (lookup->array[value][0] == name[0] && strcmp(lookup->array[value], name) == 0) {
            return value;
        }
    }
    error_setg(errp, "'%.200s' is not one of the allowed values", name);
    return fallback;
}

bool qapi_bool_parse(const char *name, const char *text, bool *value, Error **errp)
{
    static const char *const words[] = { "off", "on", "no", "yes", "false", "true", "n", "y" };
    static const QEnumLookup lookup = { words, NULL, (int)(sizeof(words) / sizeof(words[0])) };
    int index = qapi_enum_parse(&lookup, text, -1, NULL);

    if (index < 0) {
        error_setg(errp, "Parameter '%s' must be 'on' or 'off'", name ? name : "");
        return false;
    }
    *value = index % 2 != 0;
    return true;
}

size_t qapi_list_length(const void *list)
{
    size_t length = 0;

    for (const void *node = list; node; node = qapi_pointer_in(node)) {
        length++;
    }
    return length;
}

void *qapi_list_node(size_t size, void *next)
{
    void *node = qapi_malloc0(size);

    qapi_put_pointer(node, next);
    return node;
}

/* Prints as JSON the introspection data and the type information that subject.h names. */
#include "qemu/osdep.h"

#include <stdio.h>

#include "subject.h"

static void print_literal(const QLitObject *literal)
{
    if (literal->type == QTYPE_QDICT) {
        printf("{");
        for (const QLitDictEntry *entry = literal->value.qdict; entry->key; entry++) {
            printf("%s\"%s\":", entry == literal->value.qdict ? "" : ",", entry->key);
            print_literal(&entry->value);
        }
        printf("}");
    } else if (literal->type == QTYPE_QLIST) {
        printf("[");
        for (const QLitObject *item = literal->value.qlist; item->type != QTYPE_NONE; item++) {
            printf("%s", item == literal->value.qlist ? "" : ",");
            print_literal(item);
        }
        printf("]");
    } else {
        printf(literal->type == QTYPE_QSTRING ? "\"%s\"" : "%s", literal->value.text);
    }
}

static void print_info(const QAPITypeInfo *info)
{
    printf("{\"Name\":\"%s\",\"Masked\":\"%s\"", info->name, info->masked_name);
    if (info->lookup) {
        printf(",\"Values\":[");
        for (int i = 0; i < info->lookup->size; i++) {
            printf("%s\"%s\"", i ? "," : "", info->lookup->array[i]);
        }
        printf("]");
    }
    printf("}");
}

int main(void)
{
    printf("{\"Entries\":");
    print_literal(introspection);
    printf(",\"Infos\":[");
    for (size_t i = 0; i < sizeof infos / sizeof infos[0]; i++) {
        printf("%s", i ? "," : "");
        print_info(infos[i]);
    }
    printf("]}");
    return 0;
}

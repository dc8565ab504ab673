/* JSON objects: how their entries are stored. */
#include "containers.h"

static int height(const QDictEntry *node)
{
    return node ? node->height : 0;
}

static void update_height(QDictEntry *node)
{
    int left = height(node->child[0]);
    int right = height(node->child[1]);

    node->height = (left > right ? left : right) + 1;
}

/* Makes the child on one side the root of this subtree. */
static QDictEntry *lift(QDictEntry *node, int side)
{
    QDictEntry *child = node->child[side];

    node->child[side] = child->child[!side];
    child->child[!side] = node;
    update_height(node);
    update_height(child);
    return child;
}

static QDictEntry *balance(QDictEntry *node)
{
    int side = height(node->child[1]) > height(node->child[0]);
    QDictEntry *taller = node->child[side];

    if (!taller || taller->height - height(node->child[!side]) < 2) {
        update_height(node);
        return node;
    }
    if (taller->child[!side] && taller->child[!side]->height > height(taller->child[side])) {
        node->child[side] = lift(taller, !side);
    }
    return lift(node, side);
}

/* Most keys differ in their first byte, which saves the call. */
static int compare(const char *key, const QDictEntry *entry)
{
    int order = (unsigned char)key[0] - (unsigned char)entry->key[0];

    return order ? order : strcmp(key, entry->key);
}

/* Leaves the tree as it is, and sets *found, if it has the key already. */
static QDictEntry *tree_insert(QDictEntry *node, QDictEntry *entry, QDictEntry **found)
{
    int order;

    if (!node) {
        return entry;
    }
    order = compare(entry->key, node);
    if (order == 0) {
        *found = node;
        return node;
    }
    node->child[order > 0] = tree_insert(node->child[order > 0], entry, found);
    return balance(node);
}

static QDictEntry *tree_remove(QDictEntry *node, const QDictEntry *entry)
{
    QDictEntry *heir;

    if (!node) {
        return NULL;
    }
    if (node != entry) {
        int side = compare(entry->key, node) > 0;

        node->child[side] = tree_remove(node->child[side], entry);
        return balance(node);
    }
    if (!node->child[1]) {
        return node->child[0];
    }
    heir = node->child[1];
    while (heir->child[0]) {
        heir = heir->child[0];
    }
    heir->child[1] = tree_remove(node->child[1], heir);
    heir->child[0] = node->child[0];
    return balance(heir);
}

QDict *qdict_new(void)
{
    QDict *dict = qobject_allocate(QTYPE_QDICT, sizeof(*dict));

    dict->size = dict->next_ordinal = 0;
    dict->root = dict->first = dict->last = NULL;
    return dict;
}

QDictEntry *qdict_find(const QDict *dict, const char *key)
{
    QDictEntry *node = dict->root;

    while (node) {
        int order = compare(key, node);

        if (order == 0) {
            break;
        }
        node = node->child[order > 0];
    }
    return node;
}

QDictEntry *qdict_enter(QDict *dict, const char *key, size_t length)
{
    QDictEntry *entry = qapi_malloc(sizeof(*entry) + length + 1);
    QDictEntry *found = NULL;

    memcpy(entry->key, key, length);
    entry->key[length] = '\0';
    entry->next = entry->child[0] = entry->child[1] = NULL;
    entry->value = NULL;
    entry->height = 1;
    dict->root = tree_insert(dict->root, entry, &found);
    if (found) {
        free(entry);
        return found;
    }
    entry->ordinal = dict->next_ordinal++;
    entry->previous = dict->last;
    *(dict->last ? &dict->last->next : &dict->first) = entry;
    dict->last = entry;
    dict->size++;
    return entry;
}

void qdict_del(QDict *dict, const char *key)
{
    QDictEntry *entry = qdict_find(dict, key);

    if (entry) {
        dict->root = tree_remove(dict->root, entry);
        *(entry->previous ? &entry->previous->next : &dict->first) = entry->next;
        *(entry->next ? &entry->next->previous : &dict->last) = entry->previous;
        dict->size--;
        qobject_unref(entry->value);
        free(entry);
    }
}

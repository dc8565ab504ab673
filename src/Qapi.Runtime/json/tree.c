/* Builds JSON values from tokens. */
#include "tape.h"

/* A container, and the token at which it is full. */
typedef struct QapiFilling {
    QObject *container;
    const QapiToken *end;
} QapiFilling;

/* A container comes empty. */
static QObject *value_of_token(const QapiToken *token)
{
    switch (token->type) {
    case QTYPE_QDICT:
        return QOBJECT(qdict_new());
    case QTYPE_QLIST:
        return QOBJECT(qlist_new());
    case QTYPE_QSTRING:
        return QOBJECT(qstring_from_substr(token->u.text, 0, token->size));
    case QTYPE_QBOOL:
        return QOBJECT(qbool_from_bool(token->u.flag));
    case QTYPE_QNUM:
        return token->kind == QNUM_DOUBLE ? QOBJECT(qnum_from_double(token->u.dbl))
               : token->kind == QNUM_U64  ? QOBJECT(qnum_from_uint(token->u.u64))
                                          : QOBJECT(qnum_from_int(token->u.i64));
    default:
        return QOBJECT(qnull());
    }
}

static QObject *start_building(const QapiToken *token, QapiStack *open)
{
    QObject *value = value_of_token(token);

    if (qtype_is_container(value->base.type)) {
        *QAPI_PUSH(open, QapiFilling) = (QapiFilling){ value, qapi_token_after(token) };
    }
    return value;
}

QObject *qapi_token_value(const QapiToken *token, Error **errp)
{
    QapiFilling first[QAPI_FIRST_ITEMS];
    QapiStack open = QAPI_STACK_IN(first);
    QObject *root = start_building(token++, &open);

    while (root && open.count) {
        QapiFilling filling = *QAPI_TOP(&open, QapiFilling);
        QDictEntry *entry;

        if (token == filling.end) {
            open.count--;
        } else if (filling.container->base.type == QTYPE_QLIST) {
            qlist_append_obj((QList *)filling.container, start_building(token++, &open));
        } else if (entry = qdict_enter((QDict *)filling.container, token->u.text, token->size),
                   !entry->value) {
            entry->value = start_building(token + 1, &open);
            token += 2;
        } else {
            error_setg(errp, "Invalid JSON: an object has the key '%.200s' twice", entry->key);
            qobject_unref(root);
            root = NULL;
        }
    }
    qapi_stack_free(&open);
    return root;
}

QObject *qapi_json_read(const char *text, QapiJsonLimits limits, Error **errp)
{
    QapiTape tape;
    const QapiToken *token = qapi_tape_read(&tape, text, limits, errp);
    QObject *value = token ? qapi_token_value(token, errp) : NULL;

    qapi_tape_clear(&tape);
    return value;
}

QObject *qobject_from_json(const char *text, Error **errp)
{
    return qapi_json_read(text, QAPI_USUAL_LIMITS, errp);
}

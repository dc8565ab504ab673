/* Prints a schema's introspection data. */
#include <stdio.h>
#include <stdlib.h>

#include "qapi-introspect.h"

int main(void)
{
    QObject *schema = qobject_from_qlit(&qmp_schema_qlit);
    char *text = qapi_json_format(schema, false);
    int status = puts(text) < 0;

    free(text);
    qobject_unref(schema);
    return status;
}

/* Prints the microseconds that it takes to read JSON text into a C value, and to write that back.
 */
#ifdef WITH_QEMU
#include "qemu/osdep.h"

#include "qapi/error.h"
#include "qapi/qapi-visit-block-core.h"
#include "qapi/qobject-input-visitor.h"
#include "qapi/qobject-output-visitor.h"
#include "qobject/qjson.h"
#include "qobject/qobject.h"
#define FORMAT(value) g_string_free(qobject_to_json(value), false)
#else
#include "qapi-visit-block-core.h"
#define FORMAT(value) qapi_json_format(value, false)
#endif

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { ROUNDS = 20000 };

static const char text[] = "{\"driver\": \"qcow2\", \"node-name\": \"disk0\", \"read-only\": "
                           "false, \"cache\": {\"direct\": true}, "
                           "\"l2-cache-size\": 1048576, \"file\": {\"driver\": \"file\", "
                           "\"filename\": \"/images/disk0.qcow2\", "
                           "\"aio\": \"threads\"}}";

static size_t round_trip(void)
{
    QObject *input = qobject_from_json(text, &error_abort);
    Visitor *reader = qobject_input_visitor_new(input);
    QObject *output;
    Visitor *writer = qobject_output_visitor_new(&output);
    BlockdevOptions *options;
    char *result;
    size_t length;

    visit_type_BlockdevOptions(reader, NULL, &options, &error_abort);
    visit_type_BlockdevOptions(writer, NULL, &options, &error_abort);
    visit_complete(writer, &output);
    result = FORMAT(output);
    length = strlen(result);

    free(result);
    qapi_free_BlockdevOptions(options);
    visit_free(writer);
    visit_free(reader);
    qobject_unref(output);
    qobject_unref(input);
    return length;
}

int main(void)
{
    clock_t start = clock();

    for (int i = 0; i < ROUNDS; i++) {
        if (round_trip() != sizeof(text) - 1) {
            return 1;
        }
    }
    printf("%f\n", (double)(clock() - start) * 1e6 / CLOCKS_PER_SEC / ROUNDS);
    return 0;
}

/*
 * Usage: small|large ours|cjson|rapidjson
 * Prints the microseconds that it takes to read a JSON text, write it back and free all of it.
 */
#include <cjson/cJSON.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "qapi-types-block-core.h"

/* In rapid.cpp. */
size_t through_rapidjson(const char *text);

enum { SMALL_ROUNDS = 100000, LARGE_ROUNDS = 20, LARGE_BYTES = 1000000 };

static const char small[] =
    "{\"driver\": \"qcow2\", \"node-name\": \"disk0\", \"read-only\": false, "
    "\"cache\": {\"direct\": true}, \"l2-cache-size\": 1048576, \"file\": {\"driver\": \"file\", "
    "\"filename\": \"/images/disk0.qcow2\", \"aio\": \"threads\"}}";

/* The small text so many times, as a list. */
static char *large(void)
{
    char *text = qapi_malloc(LARGE_BYTES + 2 * sizeof(small));
    size_t length = 0;

    while (length < LARGE_BYTES) {
        length += (size_t)sprintf(text + length, "%s%s", length ? ", " : "[", small);
    }
    memcpy(text + length, "]", 2);
    return text;
}

static size_t measure_and_free(char *text)
{
    size_t length = strlen(text);

    free(text);
    return length;
}

static size_t through_ours(const char *text)
{
    char *result;

    if (*text == '[') {
        BlockdevOptionsList *list = QAPI_FROM_JSON(BlockdevOptionsList, text, &error_abort);

        result = QAPI_TO_JSON(BlockdevOptionsList, list);
        qapi_free_BlockdevOptionsList(list);
    } else {
        BlockdevOptions *options = QAPI_FROM_JSON(BlockdevOptions, text, &error_abort);

        result = QAPI_TO_JSON(BlockdevOptions, options);
        qapi_free_BlockdevOptions(options);
    }
    return measure_and_free(result);
}

static size_t through_cjson(const char *text)
{
    cJSON *value = cJSON_Parse(text);
    char *result = cJSON_PrintUnformatted(value);

    cJSON_Delete(value);
    return measure_and_free(result);
}

int main(int argc, char **argv)
{
    bool is_small = argc == 3 && strcmp(argv[1], "small") == 0;
    char *text = is_small ? qapi_strdup(small) : large();
    int rounds = is_small ? SMALL_ROUNDS : LARGE_ROUNDS;
    size_t (*round_trip)(const char *) = strcmp(argv[argc - 1], "ours") == 0    ? through_ours
                                         : strcmp(argv[argc - 1], "cjson") == 0 ? through_cjson
                                                                                : through_rapidjson;
    size_t written = 0;
    clock_t start = clock();

    for (int i = 0; i < rounds; i++) {
        written = round_trip(text);
    }
    printf("%f\n", (double)(clock() - start) * 1e6 / CLOCKS_PER_SEC / rounds);

    /* The peers write no spaces, which are less than a tenth of the text. */
    return written < measure_and_free(text) / 10 * 9;
}

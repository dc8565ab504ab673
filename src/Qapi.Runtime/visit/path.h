/* Builds a member's path, such as "drives[2].cache". */
#ifndef QAPI_RUNTIME_PATH_H
#define QAPI_RUNTIME_PATH_H

#include "../base/buffer.h"

static inline void qapi_path_add_name(QapiBuffer *path, const char *name)
{
    if (name) {
        qapi_buffer_printf(path, "%s%.500s", path->length ? "." : "", name);
    }
}

static inline void qapi_path_add_index(QapiBuffer *path, size_t index)
{
    qapi_buffer_printf(path, "[%" PRIu64 "]", (uint64_t)index);
}

#endif

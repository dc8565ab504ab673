/* Makes pretty text of JSON that the runtime has written on one line. */
#ifndef QAPI_RUNTIME_INDENT_H
#define QAPI_RUNTIME_INDENT_H

#include "../base/buffer.h"

/* Gives the lines of qapi_json_format(), unless those would add more than so many bytes. */
q_private void qapi_json_indent(QapiBuffer *text, size_t most_added);

#endif

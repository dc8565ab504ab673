// The server ends its lines with "\r\n", to which Windows would add another '\r'.
#include "pch.h"

#ifdef _WIN32
static const int previous_mode = _setmode(_fileno(stdout), _O_BINARY);
#endif

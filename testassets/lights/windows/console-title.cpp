// A source in C++, which uses the precompiled header as the generated C cannot.
#include "pch.h"

#ifdef _WIN32
static const BOOL has_title = SetConsoleTitleW(L"Lights");
#endif

// The precompiled header of the project's C++ sources.
#pragma once

#include <cstdio>

#ifdef _WIN32
#include <windows.h>
#endif

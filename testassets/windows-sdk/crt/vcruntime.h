/* Stands in for MSVC's header, with as much as the SDK's headers need. */
#pragma once

#include <sal.h>
#include <stddef.h>
#include <vadefs.h>

#ifdef __cplusplus
#define _CRT_BEGIN_C_HEADER extern "C" {
#define _CRT_END_C_HEADER }
#else
#define _CRT_BEGIN_C_HEADER
#define _CRT_END_C_HEADER
#endif

#define _CRT_DEPRECATE_TEXT(text) __declspec(deprecated(text))
#ifdef _CRT_SECURE_NO_WARNINGS
#define _CRT_INSECURE_DEPRECATE(other)
#else
#define _CRT_INSECURE_DEPRECATE(other) _CRT_DEPRECATE_TEXT("consider " #other)
#endif
#define _CRT_INSECURE_DEPRECATE_MEMORY(other)

#define _CRT_STRINGIZE_(text) #text
#define _CRT_STRINGIZE(text) _CRT_STRINGIZE_(text)
#define _CRT_WIDE_(text) L##text
#define _CRT_WIDE(text) _CRT_WIDE_(text)
#define _CRT_CONCATENATE_(first, second) first##second
#define _CRT_CONCATENATE(first, second) _CRT_CONCATENATE_(first, second)
#define _CRT_UNPARENTHESIZE_(...) __VA_ARGS__
#define _CRT_UNPARENTHESIZE(...) _CRT_UNPARENTHESIZE_ __VA_ARGS__
#define __crt_countof(array) (sizeof(array) / sizeof((array)[0]))

#define _VCRTIMP
#define _CRTIMP
#define _UNALIGNED __unaligned
#define __CLR_OR_THIS_CALL
#define __CLRCALL_OR_CDECL __cdecl
#define __CLRCALL_PURE_OR_CDECL __cdecl
#define __CRTDECL __cdecl

typedef __int64 intptr_t;

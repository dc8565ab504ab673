/* Stands in for MSVC's header. */
#pragma once

#define _CRT_PACKING 8
#define __crt_va_start(list, last) __builtin_va_start(list, last)
#define __crt_va_arg(list, type) __builtin_va_arg(list, type)
#define __crt_va_end(list) __builtin_va_end(list)

typedef unsigned __int64 uintptr_t;
typedef __builtin_va_list va_list;

/*
 * The headers in this folder mark the functions for which Microsoft's C library gives warning
 * C4996. As there, a macro turns the warning off only if it is defined before the first header.
 */
#include_next <features.h>

#ifndef DEPRECATED
#define DEPRECATED(name) extern __typeof__(name) name __attribute__((deprecated("C4996")))

#ifdef _CRT_SECURE_NO_WARNINGS
#define INSECURE(name)
#else
#define INSECURE DEPRECATED
#endif

#ifdef _CRT_NONSTDC_NO_WARNINGS
#define NOT_STANDARD(name)
#else
#define NOT_STANDARD DEPRECATED
#endif
#endif

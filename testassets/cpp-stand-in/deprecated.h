/* Marks the functions for which Microsoft's C library gives warning C4996, unless the usual macros turn that off. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#ifdef __cplusplus
#define C4996(name) extern "C" __typeof__(name) name __attribute__((deprecated("C4996")))
#else
#define C4996(name) __typeof__(name) name __attribute__((deprecated("C4996")))
#endif

#ifndef _CRT_SECURE_NO_WARNINGS
C4996(asctime);
C4996(ctime);
C4996(fopen);
C4996(freopen);
C4996(fscanf);
C4996(getenv);
C4996(gmtime);
C4996(localtime);
C4996(mbstowcs);
C4996(scanf);
C4996(setbuf);
C4996(sprintf);
C4996(sscanf);
C4996(strcat);
C4996(strcpy);
C4996(strerror);
C4996(strncat);
C4996(strncpy);
C4996(strtok);
C4996(tmpfile);
C4996(tmpnam);
C4996(vsprintf);
C4996(wcstombs);
C4996(wctomb);
#endif

#ifndef _CRT_NONSTDC_NO_WARNINGS
C4996(fdopen);
C4996(fileno);
C4996(putenv);
C4996(strdup);
#endif
